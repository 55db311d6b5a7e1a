/** Finds an option that adds kinds to a call's errors, where the compiler cannot see it. */
import type ts from "typescript";
import { resultOf } from "../result-types.js";
import { type Call, type Node, originsOf } from "../syntax.js";
import { isIntrinsic, membersOf, type TypedFile } from "../typed-file.js";

export interface HiddenOption {
  readonly node: Node;
  readonly option: string;
  /** What the option adds to the errors. */
  readonly adds: string;
  /** Whether the option is known to be there. If not, the options have no type that would show it. */
  readonly isCertain: boolean;
}

/** Each option that changes the errors, with a test for the types of value that make it do so. */
const options = [
  {
    option: "signal",
    adds: "Aborted and TimedOut",
    fits: (type: ts.Type) => type.getProperty("aborted") !== undefined,
  },
  {
    option: "exclusive",
    adds: "AlreadyExists",
    fits: (type: ts.Type) => isIntrinsic(type, "true"),
  },
  {
    option: "maxBytes",
    adds: "TooLarge",
    fits: (type: ts.Type) => isIntrinsic(type, "number") || type.isNumberLiteral(),
  },
];

/** The types of the objects that options are made of, where `follow` leads from an expression to its objects. */
function typesIn(file: TypedFile, options: Node, follow: (node: Node) => Node[]): ts.Type[] {
  return follow(options).flatMap((node) => [
    ...membersOf(file.typeOf(node)),
    ...(node.type === "ObjectExpression" ? node.properties : []).flatMap((property) =>
      property.type === "SpreadElement" ? typesIn(file, property.argument, follow) : [],
    ),
  ]);
}

/** Whether an object literal sets an option after all its spreads, so that nothing can replace it. */
function setsLast(file: TypedFile, node: Node, option: string): boolean {
  const properties = node.type === "ObjectExpression" ? node.properties : [];
  const lastSpread = properties.findLastIndex(({ type }) => type === "SpreadElement");
  return properties
    .slice(lastSpread + 1)
    .some(
      (one) =>
        one.type === "Property" &&
        file.source.getText(one.key) === option &&
        !isIntrinsic(file.typeOf(one.value), "any"),
    );
}

/** The first hidden option in a call of one of kindfs's functions. */
export function hiddenOptionIn(file: TypedFile, call: Call): HiddenOption | undefined {
  const node = call.arguments.at(-1);
  const parameter = file.signatureOf(call)?.parameters[call.arguments.length - 1];
  if (!node || parameter?.name !== "options") return undefined;
  const accepted = membersOf(file.checker.getTypeOfSymbol(parameter));
  // A call of kindfs/sync takes no signal.
  const isSync =
    resultOf(file, file.typeOf(call))?.name === "Result" ||
    file.typeOf(call).getSymbol()?.name === "Iterable";

  for (const { option, adds, fits } of options) {
    // An option that the compiler did not see has a type argument that allows no such value.
    const seen = accepted.flatMap((type) => membersOf(file.propertyType(type, option)));
    const isUnseen =
      seen.length > 0 && seen.every((type) => isIntrinsic(type, "undefined", "false"));
    if (!isUnseen || (isSync && option === "signal") || setsLast(file, node, option)) continue;

    const mayFit = (type: ts.Type | undefined): boolean =>
      membersOf(type).some((member) => fits(member) || isIntrinsic(member, "any", "unknown"));
    const followed = new Set<Node>();
    const origins = typesIn(file, node, (one) => originsOf(file.source, one, followed));
    if (origins.some((type) => mayFit(file.propertyType(type, option))))
      return { node, option, adds, isCertain: true };
    // Names and assertions are not followed here, since their types say what an untyped value holds.
    const declared = typesIn(file, node, (one) => [one]);
    if (declared.some((type) => isIntrinsic(type, "any") || mayFit(type.getStringIndexType())))
      return { node, option, adds, isCertain: false };
  }
  return undefined;
}

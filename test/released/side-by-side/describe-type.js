// Writes a type in a form that two releases can be compared by. The compiler's own text will not do:
// it keeps the names of aliases, and orders a union by when it first met each member.
import ts from "typescript";

const maxDepth = 6;

/**
 * Unions and properties are sorted, and aliases are expanded. An interface or class of a package is
 * written as its name and type arguments, since types.test.ts compares the members of those.
 */
export function describeType(checker, type, depth = 0) {
  if (depth > maxDepth) return "...";
  const describe = (inner) => describeType(checker, inner, depth + 1);
  const sorted = (types) =>
    [...new Set(types.map((one) => describeType(checker, one, depth)))].sort();

  if (type.isUnion()) return joinUnion(sorted(type.types));
  if (type.isIntersection()) return `(${sorted(type.types).join(" & ")})`;
  if (!(type.flags & ts.TypeFlags.Object)) return checker.typeToString(type);

  const isReference = type.objectFlags & ts.ObjectFlags.Reference;
  const typeArguments = isReference ? checker.getTypeArguments(type) : [];
  if (checker.isTupleType(type)) return `[${typeArguments.map(describe).join(", ")}]`;
  if (isNamedByPackage(type)) {
    // The last argument of a reference may be the type of `this`.
    const stated = typeArguments.slice(0, type.target?.typeParameters?.length ?? 0);
    return type.symbol.name + (stated.length > 0 ? `<${stated.map(describe).join(", ")}>` : "");
  }

  const describeMember = (symbol) => {
    // The compiler's name for a key that is a symbol ends in a serial number.
    const name = symbol.name.replace(/@\d+$/, "");
    const optional = symbol.flags & ts.SymbolFlags.Optional ? "?" : "";
    return `${name}${optional}: ${describe(checker.getTypeOfSymbol(symbol))}`;
  };
  const describeCall = (signature) => {
    // Its types are not worked out until it is called, so a program must call it.
    if (signature.typeParameters) return "a generic function";
    const parameters = signature.parameters.map((one) => describe(checker.getTypeOfSymbol(one)));
    return `(${parameters.join(", ")}) => ${describe(signature.getReturnType())}`;
  };
  const members = [
    ...new Set(type.getCallSignatures().map(describeCall)),
    ...checker
      .getIndexInfosOfType(type)
      .map((one) => `[${describe(one.keyType)}]: ${describe(one.type)}`),
    ...type.getProperties().map(describeMember).sort(),
  ];
  return `{ ${members.join("; ")} }`;
}

function isNamedByPackage({ symbol }) {
  if (!(symbol?.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class))) return false;
  return symbol.declarations[0].getSourceFile().fileName.includes("/node_modules/");
}

/** Puts back two names that keep a union short: `boolean`, and `Result` for an `Err` with its `Ok`. */
function joinUnion(members) {
  const [first, second] = members;
  if (members.length === 2 && first.startsWith("Err<") && second === first.replace("Err", "Ok"))
    return first.replace("Err", "Result");
  return members.join(" | ").replace("false | true", "boolean");
}

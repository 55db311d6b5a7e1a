// Finds each operation in the source, by parsing it: the file that defines it, and its doc comment.
import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";

const sources = readdirSync("src", { recursive: true })
  .map((name) => `src/${name.replaceAll("\\", "/")}`)
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".generated.ts"))
  .sort()
  .map((path) =>
    ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true),
  );

const statements = sources.flatMap((source) => source.statements);
const firstParameterType = (node) => node.parameters[0]?.type?.getText();

/** An operation's definition is an exported function whose first parameter is a `FileCall`. */
const definitions = statements.filter(
  (node) =>
    ts.isFunctionDeclaration(node) &&
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export &&
    firstParameterType(node) === "FileCall",
);

/** An operation's signature is a method of an interface whose first parameter is `this: void`. */
const signatures = statements
  .filter(ts.isInterfaceDeclaration)
  .flatMap((node) => node.members)
  .filter((node) => ts.isMethodSignature(node) && firstParameterType(node) === "void");

function commentOf(node) {
  const comment = ts.getJSDocCommentsAndTags(node).at(-1)?.comment;
  return (ts.getTextOfJSDocComment(comment) ?? "").split("\n").join(" ");
}

function firstSentence(text) {
  const end = text.indexOf(". ");
  return end < 0 ? text : text.slice(0, end + 1);
}

/** The file that defines an operation, and the first sentence of its contract. */
export function findOperation(name) {
  const isNamed = (node) => node.name?.text === name;
  const definition = definitions.find(isNamed);
  if (!definition) {
    throw new Error(
      `${name} has a row and no definition. Export a function ${name}(call: FileCall, ...) from src.`,
    );
  }
  // Of several overloads, the one that says most is the plain call.
  const [contract] = signatures
    .filter(isNamed)
    .map(commentOf)
    .sort((a, b) => b.length - a.length);
  if (!contract) {
    throw new Error(
      `${name} has no documented signature. Add ${name}(this: void, ...) to an interface, with a doc comment.`,
    );
  }
  return { path: definition.getSourceFile().fileName, summary: firstSentence(contract) };
}

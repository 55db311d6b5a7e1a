import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";

const printer = ts.createPrinter({ removeComments: true });

/** The public entry points, each with its exports, as the built declarations have them. */
export function publicApi() {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.entries(exports)
    .filter(([, { require }]) => require)
    .map(([subpath, { default: imported }]) => [subpath, imported]);
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: ["node"] };
  const program = ts.createProgram(
    entries.map(([, { types }]) => resolve(types)),
    options,
  );
  const checker = program.getTypeChecker();
  const real = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const modules = entries.map(([subpath, { types }]) => {
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(resolve(types))))
      .sort(byName);
    return {
      name: `kindfs${subpath.slice(1)}`,
      names: exported.map((symbol) => symbol.name),
      symbols: exported.map(real),
    };
  });
  return { checker, real, modules };
}

const byName = (a, b) => (a.name < b.name ? -1 : 1);

/** A declaration of ours that stands at the top of its file. */
function isOwn(node) {
  const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const atTop =
    statement.parent && (ts.isSourceFile(statement.parent) || ts.isModuleBlock(statement.parent));
  return atTop && node.getSourceFile().fileName.startsWith(resolve("dist"));
}

/** Every public declaration, and every declaration that those lead to, without comments. */
export function declarations() {
  const { checker, real, modules } = publicApi();
  const reached = new Set(modules.flatMap(({ symbols }) => symbols));
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    // A module that kindfs augments has a declaration of ours, but not as its first.
    const first = symbol && real(symbol).declarations?.[0];
    if (first && isOwn(first)) reached.add(real(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) symbol.declarations.forEach(visit);

  const shown = new Set();
  const show = (symbol) => {
    // The rows have a table of their own.
    if (shown.has(symbol) || /^(rows|\w+Rows)$/.test(symbol.name)) return [];
    shown.add(symbol);
    return symbol.declarations.map((node) =>
      printer
        .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
        .replace(/^(export )?(declare )?/, "")
        .replace(/import\("\.[^"]*"\)\./g, ""),
    );
  };
  const section = (title, intro, symbols) =>
    `## ${title}\n\n${intro}\n\n\`\`\`ts\n${symbols.flatMap(show).join("\n")}\n\`\`\`\n`;
  return [
    ...modules.map(({ name, names, symbols }) =>
      section(name, `Exports: ${names.join(", ")}`, symbols),
    ),
    section("Not exported", "The public types are made of these.", [...reached].sort(byName)),
  ].join("\n");
}

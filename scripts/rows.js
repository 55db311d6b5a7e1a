// The table of rows, for the scripts that derive things from it.
import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";

const { code } = transformSync(readFileSync("src/errors/rows.ts", "utf8"), { loader: "ts" });

export const tables = await import(`data:text/javascript,${encodeURIComponent(code)}`);

const variableOf = (op) => `${op.replace(".", "_")}Row`;

/** Each row as a constant of its own, and the tables as plain literals of those. */
function rowsModule() {
  const constants = Object.entries(tables.rows).map(
    ([op, row]) => `export const ${variableOf(op)} = ${JSON.stringify(row)};`,
  );
  const entry = (op) => `${JSON.stringify(op)}: ${variableOf(op)}`;
  const literals = Object.entries(tables).map(
    ([name, table]) => `export const ${name} = { ${Object.keys(table).map(entry).join()} };`,
  );
  return [...constants, ...literals].join("\n");
}

/**
 * An esbuild plugin that lets a user's bundler drop the rows that a program does not use. No spread keeps
 * the tables alive, and a top-level function refers to its own row and not to a table.
 */
export const separateRows = {
  name: "separate-rows",
  setup({ onLoad }) {
    onLoad({ filter: /errors[\\/]rows\.ts$/ }, () => ({ contents: rowsModule() }));
    onLoad({ filter: /host\.generated\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8")
        .replace("import { fileSystemRows }", "import * as rows")
        .replace(/fileSystemRows\.(\w+)/g, (_, op) => `rows.${variableOf(op)}`),
      loader: "ts",
    }));
  },
};

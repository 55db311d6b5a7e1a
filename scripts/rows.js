// The table of rows, for the scripts that derive things from it.
import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";

const { code } = transformSync(readFileSync("src/errors/rows.ts", "utf8"), { loader: "ts" });

export const tables = await import(`data:text/javascript,${encodeURIComponent(code)}`);

/**
 * An esbuild plugin that lets a user's bundler drop the rows that a program does not use. The tables
 * become plain literals, with no spread to keep them alive, and a top-level function has its row inline.
 */
export const inlineRows = {
  name: "inline-rows",
  setup({ onLoad }) {
    const literal = (table) =>
      `{\n${Object.entries(table)
        .map(([op, row]) => `${JSON.stringify(op)}: ${JSON.stringify(row)},\n`)
        .join("")}}`;
    onLoad({ filter: /errors[\\/]rows\.ts$/ }, () => ({
      contents: Object.entries(tables)
        .map(([name, table]) => `export const ${name} = ${literal(table)};`)
        .join("\n"),
    }));
    onLoad({ filter: /host\.generated\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/fileSystemRows\.(\w+)/g, (_, op) =>
        JSON.stringify(tables.fileSystemRows[op]),
      ),
      loader: "ts",
    }));
  },
};

// The table of rows, for the scripts that derive things from it. It is read from the source, since the
// generated lists are needed before anything can be built.
import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";

const { code } = transformSync(readFileSync("src/errors/rows.ts", "utf8"), { loader: "ts" });

export const tables = await import(`data:text/javascript,${encodeURIComponent(code)}`);

// Reads the commands, the configuration and the tables of docs/reference/eslint.md.
import fs from "node:fs";
import { repository } from "./children.js";

const page = fs.readFileSync(`${repository}docs/reference/eslint.md`, "utf8");

export const eslintConfig = /^```js\n([^]*?)^```/m.exec(page)![1];

/** The arguments that follow `npm install` in each of the page's commands. */
export const installArguments = [...page.matchAll(/^npm install (.*)/gm)].map(([, rest]) =>
  rest.split(" "),
);

/** The code in one column of the table under a heading. */
export function statementsUnder(heading: string, column = 0): string[] {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(heading)) ?? "";
  const rows = section.split("\n").filter((line) => line.startsWith("|"));
  return rows.flatMap((row) => /^ `([^`]+)` *$/.exec(row.split("|")[column + 1])?.[1] ?? []);
}

// Compiles every TypeScript block in the manual. One that is followed by an `output` block is run in
// an empty folder; one that is followed by an `error` block must fail to compile with those words.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import goApi from "../reference/go-api.json" with { type: "json" };
import { repository } from "../support/children.js";
import { compile } from "../support/compiler.js";
import { examplesIn, runExample } from "../support/manual.js";

const inDocs = fs.readdirSync(`${repository}docs`, { recursive: true, encoding: "utf8" });
const pages = [
  ...["README.md", "CONTRIBUTING.md", "ARCHITECTURE.md"],
  ...inDocs
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name.replaceAll("\\", "/")}`),
];
const textOf = (page: string) => fs.readFileSync(repository + page, "utf8");

const blocks = pages.flatMap((page) => examplesIn(page, textOf(page)));
const program = compile(Object.fromEntries(blocks.map(({ name, code }) => [name, code])));

test.each(blocks)("$name", async ({ name, code, sort, shown }) => {
  if (sort === "error") {
    for (const piece of shown.trim().split(" ... "))
      expect(program.messages(name).join("\n")).toContain(piece);
    return;
  }
  expect(program.messages(name)).toEqual([]);
  if (sort !== "output") return;
  expect(await runExample(code)).toEqual({ status: 0, stdout: shown, stderr: "" });
});

test("the operation that CONTRIBUTING.md shows is in the source as it stands there", () => {
  const squeezed = (text: string) => text.replace(/\s+/g, "").replaceAll(",)", ")");
  const files = [
    "src/errors/rows.ts",
    "src/driver/driver.ts",
    "src/driver/node/node-driver.ts",
    "src/driver/root/root-driver.ts",
    "src/driver/windows/windows-driver.ts",
    "src/files/inspect.ts",
    "test/support/operations.ts",
    "test/rows/provoke-files.ts",
  ];
  const source = squeezed(files.map(textOf).join(""));
  const shown = [...textOf("CONTRIBUTING.md").matchAll(/```text\n([^]*?)```/g)].flatMap(
    ([, code]) => code.split("\n"),
  );
  expect(shown.length, "the lines of the worked example").toBeGreaterThan(10);
  expect(shown.filter((line) => !source.includes(squeezed(line)))).toEqual([]);
});

test("the page for Go's users has every name of Go's", () => {
  expect(goApi.names.length).toBeGreaterThan(300);
  expect(
    goApi.names.filter((name) => !textOf("docs/reference/from-go.md").includes(`\`${name}\``)),
  ).toEqual([]);
});

test("every link between pages leads somewhere", () => {
  const targets = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(targets.length).toBeGreaterThan(10);
  expect(targets.filter((target) => !fs.existsSync(repository + target))).toEqual([]);
});

test("every link to a heading finds it", () => {
  const anchorsOf = (page: string) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)/g)].map(([, target, anchor]) => [
      target ? join(dirname(page), target) : page,
      anchor,
    ]),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter(([page, anchor]) => !anchorsOf(page).includes(anchor))).toEqual([]);
});

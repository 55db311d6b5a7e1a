// Ways in which a program can use any exported name. Not every way suits every name, so the rule is
// that a line which compiles against a release, with its declaration, must still do so.
import type { Release } from "./frozen.js";
import { argumentsOf } from "./type-arguments.js";

/** `it` is the value. */
const ofValue = {
  "held in an object": "{ it }",
  spread: "{ ...it }",
  called: "(...args: Parameters<typeof it>) => it(...args)",
  "wrapped in its own type": "((...args) => it(...args)) satisfies typeof it",
  "wrapped by a generic function": "logged(it) satisfies typeof it",
  "given to an array's map": "(all: Parameters<typeof it>[0][]) => all.map(it)",
  "given to a Map's forEach":
    "(all: Map<Parameters<typeof it>[1], Parameters<typeof it>[0]>) => all.forEach(it)",
};

/** `It` is the type, with its arguments. */
const ofType = {
  spread: "(value: It) => ({ ...value })",
  "a constraint": "<T extends It>(value: T): It => value",
  "mapped over": "(value: { [K in keyof It]: It[K] }): It => value",
};

const prelude = `import type { ResultAsync } from "neverthrow";
  type Own = { kind: "A" } | { kind: "B" };
  declare function logged<A extends unknown[], R>(fn: (...args: A) => R): (...args: A) => R;`;

function module(entry: string, name: string, opening: string, uses: Record<string, string>) {
  const head = `${prelude}\n${opening}`;
  const lines = Object.values(uses).map((use, at) => `export const use${at} = ${use};`);
  const first = head.split("\n").length;
  return {
    name: `use-${entry.replace("/", "-")}-${name}`,
    code: [head, ...lines].join("\n"),
    /** What a line tries, counting from 0. */
    useAt: (line: number) => `${entry} ${name}, ${Object.keys(uses)[line - first] ?? "imported"}`,
  };
}

/** One module for each name of a release, with one use on each line. */
export function usesOf(release: Release) {
  return release.entryPoints.flatMap(({ entry, values, types }) => [
    ...values.map((name) =>
      module(entry, name, `import { ${name} as it } from "${entry}";`, ofValue),
    ),
    ...types.map((name) => {
      const type = `import("${entry}").${name}${argumentsOf(release, name)[0]}`;
      return module(entry, `type-${name}`, `type It = ${type};`, ofType);
    }),
  ]);
}

// An editor shows a program's errors as plain object types, with none of the machinery that made them.
import { expect, test } from "vitest";
import { compile } from "../support/compiler.js";

const prelude = `import * as t from "io-ts";
  import { defineErrors, definePolicy, exists, keep, partition } from "kindfs";
  const Errors = defineErrors({ NoTask: { fields: { path: t.string }, message: "" } });
  const policy = definePolicy({ InvalidPath: Errors.NoTask, Io: keep });
  const check = (path: string) =>
    exists(path).mapErr(policy({ PermissionDenied: () => ({ kind: "Hidden" }), Io: Errors.NoTask }));`;

const noTask = `{ readonly kind: "NoTask"; readonly message: string; readonly cause?: unknown; readonly path: string; }`;
const errors = `${noTask} | { kind: "Hidden"; }`;

const hovers = {
  Errors: `DeclaredErrors<${noTask}>`,
  "Errors.NoTask": `(fields: { readonly path: string; }) => ${noTask}`,
  policy: `Policy<{ InvalidPath: ${noTask}; Io: FsErrorOf<"Io">; }>`,
  'check("a")': `ResultAsync<boolean, ${errors}>`,
  'partition(["a"], check)': `ResultAsync<{ values: boolean[]; failures: { item: string; error: ${errors}; }[]; }, never>`,
};

const cases = Object.entries(hovers);
const program = compile(
  Object.fromEntries(cases.map(([code], at) => [`hover-${at}`, `${prelude}\nconst it = ${code};`])),
);

test.each(cases.map((one, at) => [...one, at]))("of %s", (_, shown, at) => {
  expect(program.hover(`hover-${at}`)).toBe(shown);
});

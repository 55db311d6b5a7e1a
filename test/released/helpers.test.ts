// The generic helpers for each release compile on every supported version of TypeScript.
import { beforeAll, describe, expect, test } from "vitest";
import { compileAsUser, compilers } from "../support/compilers.js";
import { helpers } from "./helpers.js";

const all = Object.values(helpers).flat();

const imports = `import { match, readText, symlink } from "kindfs";
  import * as sync from "kindfs/sync";
  const status = match({ Missing: () => 404 });`;

/** Mistakes that the types must go on refusing, with the words that say what is wrong. */
const mistakes = [
  {
    name: "a forgotten kind",
    code: `(error: { kind: "Missing" } | { kind: "Broken" }) => status(error)`,
    says: "Broken",
  },
  {
    name: "a forgotten kind of a generic error",
    code: `<E extends { kind: "Missing" } | { kind: "Broken" }>(error: E) => status(error)`,
    says: "Broken",
  },
  {
    name: "a widened kind",
    code: `(error: { kind: "Missing" } | { kind: string }) => status(error)`,
    says: "A kind has widened to string",
  },
  {
    name: "a misspelt option of symlink",
    code: `symlink("a", "b", { createParent: true })`,
    says: "'createParent' does not exist",
  },
  {
    name: "node:fs's third argument to symlink",
    code: `symlink("a", "b", "junction")`,
    says: "ParentOptions",
  },
  {
    name: "a signal in a blocking call",
    code: `sync.readText("a", { signal: AbortSignal.abort() })`,
    says: "'AbortSignal' is not assignable to type 'undefined'",
  },
  {
    name: "a callback in a blocking write",
    code: `sync.writeFileAtomic("a", () => readText("b"))`,
    says: "is not assignable to parameter of type 'string | Uint8Array",
  },
].map((mistake) => ({ ...mistake, code: `${imports}\nvoid (${mistake.code});` }));

describe.each(compilers)("on %s", (compiler) => {
  const compile = (modules: { name: string; code: string }[], options?: object) =>
    compileAsUser(
      compiler,
      Object.fromEntries(modules.map((one) => [one.name, one.code])),
      options,
    );
  let messages: Record<string, string[]>;

  // TypeScript 5.4 writes no declarations for a program that has errors, so there are two runs.
  beforeAll(async () => {
    const declared = await compile(all, { declaration: true, emitDeclarationOnly: true });
    messages = { ...declared, ...(await compile(mistakes)) };
  }, 240_000);

  test.each(all)("$name compiles", ({ name }) => {
    expect(messages[name]).toEqual([]);
  });

  test.each(mistakes)("$name is refused", ({ name, says }) => {
    expect(messages[name].join("\n")).toContain(says);
  });
});

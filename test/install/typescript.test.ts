// TypeScript projects that are CommonJS have types for every entry point, and what they emit runs.
import fs from "node:fs";
import { expect, test } from "vitest";
import { repository } from "../support/children.js";
import { tsc } from "../support/compilers.js";
import { node, workspace } from "./projects.js";

const project = workspace("fp-ts", "io-ts", "@types/node@20.19");

const main = `import { exists, host, match, readText } from "kindfs";
  import { hasKind } from "kindfs/errors";
  import * as fp from "kindfs/fp-ts";
  import { requireEnv } from "kindfs/os";
  import "kindfs/strict";
  import * as sync from "kindfs/sync";
  import { useHost, withFaults } from "kindfs/testing";

  export function refused(widened: { kind: string }) {
    // @ts-expect-error PermissionDenied has no case.
    void exists("a").match(String, match({ InvalidPath: () => "", Io: () => "" }));
    // @ts-expect-error kindfs/strict is in force.
    match({ Io: () => "" })(widened);
  }
  export async function main() {
    using _ = useHost(withFaults(host, [{ op: "readText", kind: "Io" }]));
    const results = [await readText("a"), sync.readText("a"), fp.fromEither(await fp.readText("a")())];
    console.log(results.every((one) => one.isErr() && hasKind(one.error, "Io")), requireEnv("PATH").isOk());
  }
  void main();`;

const common = {
  strict: true,
  target: "es2021",
  declaration: true,
  types: ["node"],
  outDir: "out",
};
const config = (options: object) =>
  JSON.stringify({ compilerOptions: { ...common, lib: ["es2022", "dom"], ...options } });
const consumer = fs.readFileSync(`${repository}test/runtimes/consumer.mts`, "utf8");

test.each([
  ["typescript-5.4", { module: "commonjs" }],
  ["typescript", { module: "commonjs" }],
  ["typescript", { module: "commonjs", moduleResolution: "node10", ignoreDeprecations: "6.0" }],
  ["typescript-5.4", { module: "node16" }],
  ["typescript", { module: "node16" }],
  ["typescript-7", { module: "node16" }],
])("%s with %j", async (compiler, options) => {
  const { dir } = project({
    "tsconfig.json": config(options),
    "main.ts": main,
    "consumer.ts": consumer,
  });
  expect(await tsc(compiler, dir)).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(await node(dir, "out/main.js")).toBe("true true\n");
});

test("an ES module and a CommonJS one have the same types, and kindfs/strict holds for both", async () => {
  const { dir } = project({
    "tsconfig.json": config({ module: "node16" }),
    "library.cts": `import { type File, match } from "kindfs";
      export const take = (file: File) => file;
      // @ts-expect-error kindfs/strict is in force.
      export const refused = (widened: { kind: string }) => match({ Io: () => "" })(widened);`,
    "main.mts": `import { create } from "kindfs"; import "kindfs/strict"; import { take } from "./library.cjs";
      export const made = create("a").map(take);`,
    "consumer.mts": consumer,
  });
  expect(await tsc("typescript", dir)).toEqual({ status: 0, stdout: "", stderr: "" });
});

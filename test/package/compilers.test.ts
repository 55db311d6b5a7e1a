// The package's types hold on every supported version of TypeScript.
import fs from "node:fs";
import { buildSync, transformSync } from "esbuild";
import { expect, test } from "vitest";
import { execute, repository } from "../support/children.js";
import { compileAsUser, compilers, tsc } from "../support/compilers.js";

// esbuild starts a helper on first use and keeps it, which must not be taken for a leak.
transformSync("");

// vitest itself checks them with the package named typescript.
test.each(compilers.filter((name) => name !== "typescript"))(
  "the type tests pass on %s",
  async (compiler) => {
    expect(await tsc(compiler, `${repository}test/types`)).toEqual({
      status: 0,
      stdout: "",
      stderr: "",
    });
  },
);

test.each(compilers)("%s can write the declarations of a user's module", async (compiler) => {
  const consumer = fs.readFileSync(`${repository}test/runtimes/consumer.mts`, "utf8");
  const options = { lib: ["es2022", "dom"], declaration: true, emitDeclarationOnly: true };
  expect(await compileAsUser(compiler, { consumer }, options)).toEqual({ consumer: [] });
});

test("kindfs/strict loads by import and by require, and bundles to nothing without a warning", async () => {
  const script = `require("kindfs/strict"); import("kindfs/strict").then((all) => console.log(Object.keys(all)))`;
  expect(await execute(process.execPath, ["-e", script])).toMatchObject({
    status: 0,
    stdout: "[]\n",
  });
  const { warnings, outputFiles } = buildSync({
    stdin: { contents: 'import "kindfs/strict";', resolveDir: repository },
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
  });
  expect([warnings, outputFiles[0].text]).toEqual([[], ""]);
});

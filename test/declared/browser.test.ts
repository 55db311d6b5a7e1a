// kindfs/errors, bundled for a browser, and run where there is nothing but the language itself.
import { runInNewContext } from "node:vm";
import { buildSync, transformSync } from "esbuild";
import { expect, test } from "vitest";
import { repository } from "../support/children.js";
import { needs } from "../support/needs.js";

needs("the built package");
// esbuild starts a helper on first use and keeps it, which must not be taken for a leak.
transformSync("");

function bundle(contents: string) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: repository },
    ...{ bundle: true, minify: true, write: false, format: "iife", platform: "browser" },
  });
  return outputFiles[0].text;
}

test.each([
  ["io-ts", 'import * as t from "io-ts"; const text = t.string;'],
  ["zod", 'import { z } from "zod"; const text = z.string();'],
])("a client declares, translates, sends and matches errors, with %s", (_, schemas) => {
  const code = bundle(`${schemas}
    import { defineErrors, definePolicy, forKinds, fromNodeError, kindGroups, match } from "kindfs/errors";
    const Errors = defineErrors({ Gone: { fields: { path: text }, message: (e) => "no " + e.path } });
    const policy = definePolicy(forKinds(kindGroups.badPath, Errors.Gone));
    const error = policy({})(fromNodeError({ code: "ENOENT", path: "a" }));
    const sent = JSON.stringify(Errors.encode(error));
    const show = (data) => Errors.decode(data).match(match({ Gone: (e) => e.message }), (e) => e.kind);
    print(sent, Errors.is(error), show(JSON.parse(sent)), show({ kind: "Gone", message: "", path: 1 }));`);
  const printed: unknown[] = [];
  runInNewContext(code, { print: (...values) => printed.push(...values) });
  expect(printed).toEqual([
    '{"kind":"Gone","message":"no a","path":"a"}',
    true,
    "no a",
    "InvalidShape",
  ]);
});

test("a client that only matches gets none of the code for declarations, schemas or policies", () => {
  const code = bundle(`import { match } from "kindfs/errors"; print(match);`);
  expect(code).toContain("match has no case");
  expect(code).not.toMatch(/defineErrors|~standard|RefinementType|badContent|exitCode/);
});

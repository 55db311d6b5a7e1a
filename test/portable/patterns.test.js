// Patterns always have slashes, whereas the paths that they meet are spelled as the system spells them.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { scratch, value } from "./support/checks.js";
import { bothForms } from "./support/forms.js";
import { isWindows, onWindows } from "./support/system.js";

const layout = {
  "app/a.ts": "",
  "app/b.js": "",
  "app/index.ts": "",
  "app/out/c.ts": "",
  "lib/d.ts": "",
};

/** The pattern that matches one absolute path. */
const patternOf = (path) =>
  (isWindows ? path.replaceAll("\\", "/") : path).replace(/[\\*?[\]{}()|]/g, "\\$&");

for (const [entry, k] of bothForms) {
  const pathsOf = async (...args) =>
    (await value(k.glob(...args).toArray())).map(({ path }) => path);

  describe(entry, () => {
    test("groups match in relative and in absolute patterns", async (t) => {
      const { dir, at } = scratch(t, layout);
      const expected = ["app/a.ts", "lib/d.ts"].map(at);
      assert.deepEqual(await pathsOf("@(app|lib)/!(index).ts", { cwd: dir }), expected);
      assert.deepEqual(await pathsOf(`${patternOf(dir)}/{app,lib}/+([a-d]).ts`), expected);
    });

    test("ignore goes by where an entry is, however each pattern is spelled", async (t) => {
      const { dir, at } = scratch(t, layout);
      const starts = ["", "../app/", `${patternOf(dir)}/app/`];
      for (const wanted of starts) {
        for (const ignored of starts) {
          const options = { cwd: at("app"), ignore: [`${ignored}out`, `${ignored}!(a).ts`] };
          const expected = at(wanted === "../app/" ? "app/../app/a.ts" : "app/a.ts");
          const found = await pathsOf(`${wanted}**/*.ts`, options);
          assert.deepEqual(found, [expected], `${wanted} without ${ignored} gave ${found}`);
        }
      }
    });

    test("an absolute ignore applies to a cwd that has slashes, or is relative", async (t) => {
      const [before, { dir }] = [process.cwd(), scratch(t, layout)];
      const ignore = `${patternOf(dir)}/app/*.ts`;
      process.chdir(dir);
      try {
        for (const cwd of ["app", "lib/../app", `${dir}/app`])
          assert.deepEqual(await pathsOf("*.ts", { cwd, ignore }), [], cwd);
      } finally {
        process.chdir(before);
      }
    });

    test("the case of a drive's letter does not matter to ignore", onWindows, async (t) => {
      const { dir, at } = scratch(t, layout);
      const lower = (path) => path[0].toLowerCase() + path.slice(1);
      const ignore = `${patternOf(dir)}/app`;
      assert.deepEqual(await pathsOf("*", { cwd: dir, ignore: lower(ignore) }), [at("lib")]);
      assert.deepEqual(await pathsOf("*", { cwd: lower(dir), ignore }), [lower(at("lib"))]);
    });
  });
}

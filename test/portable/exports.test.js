// Runs every case in cases/, and fails if any entry point exports something that has none.
//
// To add a case, give the default export of a file in cases/ one more property. Its key lists the
// exports that it tests, and its value is `async (k, scratch, t) => { ... }`. It runs once for each
// entry point that has one of those exports, with that entry point's form of them in `k`.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { scratch } from "./support/checks.js";
import { entries, form } from "./support/forms.js";

const cases = [];
for (const file of fs.readdirSync(new URL("cases", import.meta.url))) {
  const { default: own } = await import(`./cases/${file}`);
  cases.push(...Object.entries(own).map(([key, run]) => [key.split(" "), run]));
}

for (const [entry, exported] of Object.entries(entries)) {
  test(`every export of ${entry} has a portable case`, () => {
    const covered = new Set(cases.flatMap(([names]) => names));
    assert.deepEqual(
      Object.keys(exported).filter((name) => !covered.has(name)),
      [],
    );
  });

  for (const [all, run] of cases) {
    const names = all.filter((name) => name in exported);
    if (names.length === 0) continue;
    test(`${entry}: ${names.join(", ")}`, { timeout: 120_000 }, async (t) => {
      const unused = new Set(names);
      const watched = new Proxy(form(entry), { get: (k, name) => (unused.delete(name), k[name]) });
      let skipped = false;
      const skip = (reason) => ((skipped = true), t.skip(reason));
      await run(watched, (layout) => scratch(t, layout), { entry, skip });
      if (!skipped) assert.deepEqual([...unused], [], "the case never uses what it names");
    });
  }
}

test("every case names something that is exported", () => {
  const known = new Set(Object.values(entries).flatMap(Object.keys));
  assert.deepEqual(
    cases.flatMap(([names]) => names).filter((name) => !known.has(name)),
    [],
  );
});

import { type Cases, saying } from "./case.js";

const inSafeTry = (body: string) => `return safeTry(async function* () { ${body} });`;

export default {
  rule: "no-resource-in-safe-try",
  reported: [
    ...saying(
      "Use `scoped` from kindfs, with `yield* own(...)`",
      ...[
        `const f = [|yield* open(a)|]; return readAll(f);`,
        `const f = [|yield* open(a).safeUnwrap()|]; yield* readAll(f); return f.close();`,
        `const f = [|yield* open(a)|]; try { return ok(yield* readAll(f)); } finally { void f.close(); }`,
        `await using f = [|yield* k.tempFile()|]; return ok(yield* readText(f.path));`,
        `return readAll([|yield* open(a)|]);`,
        `[|yield* k.lock(a)|]; return remove(a);`,
        `const f = [|yield* open(a)|]; yield* f.stat(); return ok(f);`,
        `const opened = [|await open(a)|]; yield* remove(b); return opened.isOk() ? opened.value.close() : opened;`,
        `const w = [|k.bufferedWriter(k.stdout)|]; yield* w.write("a"); return w.close();`,
        `using held = [|{ [Symbol.dispose]() {} }|]; yield* remove(a); return ok();`,
      ].map(inSafeTry),
      `async function* body() { return readAll([|yield* open(a)|]); } return [safeTry(body), safeTry(body)];`,
      `const attempt = safeTry; return attempt(async function* () { return readAll([|yield* open(a)|]); }.bind(null));`,
    ),
    ...saying(
      "skips this `finally` block",
      inSafeTry(`try { yield* remove(a); yield* remove(b); } [|finally|] { use(); } return ok();`),
    ),
  ],
  correct: [
    ...[
      `return ok(yield* readText(a));`,
      `return ok(yield* bracket(open(a), (f) => readAll(f)));`,
      `const f = yield* open(a); return ok(yield* bracket(f, (same) => readAll(same)));`,
      `yield* remove(b); return ok(yield* open(a));`,
      `const f = yield* open(a); return ok({ f });`,
      `const f = yield* open(a); return ok(k.bufferedReader(f));`,
      `const f = yield* open(a); const bytes = await readAll(f); yield* f.close(); return bytes;`,
      `await using f = yield* open(a); return await readAll(f);`,
      `return ok(yield* scoped(async function* (own) { return readAll(yield* own(open(a))); }));`,
      `try { use(); } finally { use(); } return ok(yield* readText(a));`,
    ].map(inSafeTry),
    `return bracket(open(a), (f) => safeTry(async function* () { return ok(yield* readAll(f)); }));`,
    `return scoped(async function* (own) { const f = yield* own(open(a)); try { yield* readAll(f); } finally { use(); } });`,
    `const safeTry = (body: unknown) => body; ${inSafeTry(`return readAll(yield* open(a));`)}`,
  ],
} satisfies Cases;

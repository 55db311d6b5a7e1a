// Web frameworks put brackets and parentheses in file names, and users write them without escapes.
import { describe, expect, test } from "vitest";
import { forms } from "../../support/forms.js";
import { needs } from "../../support/needs.js";
import { value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("POSIX paths");

/** A pattern, the files that it matches, and files that it does not match. */
const cases = [
  ["pages/[id].*", "pages/[id].tsx pages/i.tsx", "pages/[di].tsx pages/[id pages/id.tsx"],
  ["*[id].tsx", "[id].tsx a-[id].tsx ai.tsx", ".[id].tsx [id]x.tsx"],
  ["*.[ch]", "a.[ch] a.c", "a.[c] a.ch"],
  ["[a]-[b].*", "[a]-[b].vue [a]-b.vue a-[b].vue a-b.vue", "[b]-[a].vue"],
  ["[id=integer]*/+page.*", "[id=integer]/+page.svelte", "[id]/+page.svelte"],
  ["**/[post_id].@(ts|vue)", "a/[post_id].vue", "a/[post_id].js"],
  ["{[id],index}.*", "[id].ts index.ts", "id.ts"],
  ["@([id]|index).ts", "[id].ts d.ts index.ts", "id.ts"],
  ["+([id]).ts", "[id][id].ts [id]d.ts", "[id]x.ts"],
  ["!([id]).ts", "[slug].ts index.ts", "[id].ts i.ts"],
  ["[año😀]?", "[año😀]x 😀x", "[año😀]"],
  ["[id]/page.*", "[id]/page.tsx d/page.tsx", "id/page.tsx"],
  ["[lang]-[id].*", "[lang]-[id].tsx a-i.tsx", "[lang]-[slug].tsx"],
  ["[...slug].*", "[...slug].tsx s.tsx", "[slug].tsx"],
  ["[[...slug]].*", "[[...slug]].tsx s].tsx", "[...slug].tsx"],
  ["[[lang]]*/+page.*", "[[lang]]/+page.svelte", "[lang]/+page.svelte"],
  ["[user-id].*", "[user-id].ts u.ts", "k.ts"],
  ["*[2024]*", "a[2024].txt", "a[1].txt"],
  // These sets are not plain.
  ["[a-zA-Z_]*", "a", "[a-zA-Z_]x"],
  ["[^a]?", "bx", "[^a]x"],
  ["a[*]?", "a*b", "a[*]b"],
  ["[[]id[]].*", "[id].ts", "[[]id[]].ts"],
  ["*[0-9].txt", "a1.txt", "a[0-9].txt"],
  ["[!a]?", "bx", "[!a]x"],
  ["[[:digit:]]*", "1x", "[[:digit:]]x"],
  ["a[.]*", "a.b", "a[.]b"],
  ["\\[...slug].*", "[...slug].tsx", "s.tsx"],
  // The whole of a name matches itself.
  ["+page@(app).svelte", "+page@(app).svelte +pageapp.svelte", "+page@.svelte"],
  ["C++(1).pdf", "C++(1).pdf C+1.pdf", "C++(2).pdf"],
  ["(a|b)/*", "(a|b)/x a/x", "(b|a)/x"],
  ["\\*?", "*a", "\\*?"],
];

describe.each(forms)("$name", ({ host }) => {
  async function filesAmong(names: string[], pattern: string, options?: object) {
    const { dir } = scratch(Object.fromEntries(names.map((name) => [name, ""])));
    const found = await value(host.glob(pattern, { cwd: dir, ...options }).toArray());
    const files = found.filter(({ type }) => type === "file");
    return files.map(({ path }) => path.slice(dir.length + 1)).join(" ");
  }

  test.each(cases)("%j matches %j and not %j", async (pattern, matching, others) => {
    expect(await filesAmong(`${matching} ${others}`.split(" "), pattern)).toBe(matching);
  });

  test.each(cases)("ignoring %j leaves out %j and not %j", async (ignore, matching, others) => {
    const kept = others.split(" ").filter((name) => !name.startsWith("."));
    const found = await filesAmong([...matching.split(" "), ...kept], "**", { ignore });
    expect(found.split(" ").sort()).toEqual(kept.sort());
  });
});

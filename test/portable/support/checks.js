// What the portable tests share: scratch folders, and ways to look at a Result.
import assert from "node:assert/strict";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { formatError } from "kindfs";

/** Makes files in a folder. A name that ends in a slash is an empty directory. */
function build(dir, layout) {
  for (const [name, content] of Object.entries(layout)) {
    const path = join(dir, name);
    fs.mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (!name.endsWith("/")) fs.writeFileSync(path, content);
  }
}

/** What a folder holds, in the form that `build` takes. */
function layoutOf(dir, prefix = "") {
  const entries = fs.readdirSync(dir, { withFileTypes: true });
  if (entries.length === 0 && prefix) return { [prefix]: "" };
  const parts = entries.map((entry) => {
    const path = join(dir, entry.name);
    if (entry.isDirectory()) return layoutOf(path, `${prefix}${entry.name}/`);
    return { [prefix + entry.name]: entry.isFile() ? fs.readFileSync(path, "utf8") : "link" };
  });
  return Object.assign({}, ...parts);
}

/** Removes a scratch folder, read-only files and all. */
export function wipe(dir) {
  for (const entry of fs.readdirSync(dir, { withFileTypes: true })) {
    const path = join(dir, entry.name);
    if (entry.isDirectory()) wipe(path);
    else if (entry.isFile()) fs.chmodSync(path, 0o666);
  }
  fs.rmSync(dir, { recursive: true, maxRetries: 10 });
}

export const newFolder = () => fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), "kindfs-")));

/** A folder that goes when the test ends. `at` gives a path in it, with the name spelled as given. */
export function scratch(context, layout = {}) {
  const dir = newFolder();
  context.after(() => wipe(dir));
  build(dir, layout);
  const at = (name) =>
    join(dir, "/") + (process.platform === "win32" ? name.replaceAll("/", "\\") : name);
  return { dir, at, holds: (expected) => assert.deepEqual(layoutOf(dir), expected) };
}

/** The value of an outcome that must be Ok. */
export async function value(outcome) {
  const result = await outcome;
  return result.isOk() ? result.value : assert.fail(formatError(result.error));
}

/** Checks that an outcome is Ok of a value. */
export async function gives(outcome, expected) {
  assert.deepEqual(await value(outcome), expected);
}

/** Checks that an outcome is an error of a kind, with the given fields, and gives that error. */
export async function fails(outcome, kind, fields = {}) {
  const result = await outcome;
  assert.ok(result.isErr(), `expected ${kind}, but it was Ok`);
  for (const [key, expected] of Object.entries({ kind, ...fields }))
    assert.deepEqual(result.error[key], expected, `${key} of ${formatError(result.error)}`);
  return result.error;
}

/** Waits until a condition holds, and fails if it has not within half a minute. */
export async function eventually(condition) {
  for (let tries = 0; !condition(); tries++) {
    assert.ok(tries < 1500, `never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

// The manual's lines for pino and vitest show the place, in the real pino and the real vitest.
import fs from "node:fs";
import { expect, test } from "vitest";
import { execute, repository } from "../../support/children.js";
import { asUser } from "../../support/user.js";

const manual = fs.readFileSync(`${repository}docs/reference/tracing.md`, "utf8");
const blocks = manual.match(/(?<=^```ts\n)[^]*?(?=^```)/gm)!;
const exampleWith = (name: string) => blocks.find((code) => code.includes(`from "${name}"`))!;

/** The line and column at which a piece of code starts. */
function placeOf(piece: string, code: string) {
  const before = code.slice(0, code.indexOf(piece)).split("\n");
  return `${before.length}:${before.at(-1)!.length + 1}`;
}

const settings = [
  ["1", "readText("],
  ["0", "toError("],
];

test.each(settings)("with KINDFS_TRACE=%s, pino's stack starts at %s", async (on, call) => {
  const code = exampleWith("pino");
  const { dir } = asUser({ "main.js": code });
  const env = { KINDFS_TRACE: on };
  const { err } = JSON.parse(
    (await execute(process.execPath, ["main.js"], { cwd: dir, env })).stdout,
  );
  expect(err).toMatchObject({ kind: "NotFound", path: "app.json" });
  expect(err.stack.split("\n").slice(0, 2)).toEqual([
    "NotFound: readText app.json: no such file or directory",
    expect.stringContaining(`/main.js:${placeOf(call, code)}`),
  ]);
});

test("pino logs an error that has no message, with the fields of its cause", async () => {
  const code = exampleWith("pino").replace(
    'readText("app.json")',
    '$&.mapErr((cause) => ({ kind: "NoConfig", cause }))',
  );
  const { dir } = asUser({ "main.js": code });
  const { stdout } = await execute(process.execPath, ["main.js"], { cwd: dir });
  expect(JSON.parse(stdout).err).toMatchObject({
    message: "NoConfig",
    cause: { code: "ENOENT", op: "readText", path: "app.json" },
  });
});

test.each(settings)("with KINDFS_TRACE=%s, vitest points to %s", async (on, call) => {
  const code = exampleWith("vitest");
  const { dir } = asUser({
    "main.test.ts": code,
    // kindfs is linked here, and vitest would otherwise not load it as it does an installed package.
    "vitest.config.js": `export default { cacheDir: "cache", test: { server: { deps: { external: [/dist/] } } } };`,
  });
  const { status, stderr } = await execute(
    process.execPath,
    [`${repository}node_modules/vitest/vitest.mjs`, "run", "--configLoader=native"],
    { cwd: dir, env: { KINDFS_TRACE: on, NO_COLOR: "1" } },
  );
  expect(status).toBe(1);
  expect(stderr).toContain(
    `NotFound: readText app.json: no such file or directory\n ❯ main.test.ts:${placeOf(call, code)}\n`,
  );
});

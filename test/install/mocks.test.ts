// kindfs follows Vitest's mocks and mock-fs, and leaves the real disk alone.
import fs from "node:fs";
import { expect, test } from "vitest";
import { mockedJob, mockedJobGives } from "./mocked-job.js";
import { job, jobGives, node, succeed, workspace } from "./projects.js";

const project = workspace("vitest@4", "memfs@4", "mock-fs@5", "fp-ts", "io-ts");

const imported = `import * as fp from "kindfs/fp-ts"; import * as k from "kindfs"; import * as sync from "kindfs/sync";`;

const mocking = (how: string) => `import { expect, test, vi } from "vitest";
  import { vol } from "memfs"; ${imported}
  ${how};
  ${mockedJob}
  test("writes to the mock", async () => {
    const dir = process.cwd() + "/real";
    vol.fromJSON({ [dir + "/in"]: "mocked" });
    expect(await mockedJob(k, sync, fp, dir)).toBe("${mockedJobGives}");
    expect(vol.readFileSync(dir + "/moved/b", "utf8")).toBe("2\\n");
  });`;

test.each(["test", "production"])("vi.mock, with kindfs inlined and NODE_ENV=%s", async (mode) => {
  const memory = `(await import("memfs")).fs`;
  const { dir, at, modules } = project({
    real: "dir 755",
    "vitest.config.mjs": `export default { cacheDir: ".cache", test: { server: { deps: { inline: ["kindfs"] } } } };`,
    "named.test.mjs": mocking(`vi.mock("node:fs", async () => ({ ...${memory} }))`),
    "default.test.mjs": mocking(`vi.mock("fs", async () => ({ default: ${memory} }))`),
    "over.test.mjs": mocking(
      `vi.mock("node:fs", async (real) => ({ ...(await real()), ...${memory} }))`,
    ),
    "__mocks__/fs.cjs": `module.exports = require("memfs").fs;`,
    "folder.test.mjs": mocking(`vi.mock("node:fs")`),
    "unmocked.test.mjs": `import { expect, test } from "vitest"; import fs from "node:fs"; ${imported} ${job}
      test("the job", async () => expect(await job(k, sync, fs.mkdtempSync("job"))).toBe(${JSON.stringify(jobGives)}));`,
  });
  const args = [`${modules}/vitest/vitest.mjs`, "run", "--reporter=json"];
  const report = await succeed(dir, process.execPath, args, { NODE_ENV: mode });
  expect([JSON.parse(report).numPassedTests, fs.readdirSync(at("real"))]).toEqual([5, []]);
});

test("mock-fs", async () => {
  const { dir, at } = project({
    real: "dir 755",
    "main.mjs": `import mock from "mock-fs"; ${imported} ${mockedJob}
      const dir = process.cwd() + "/real";
      mock({ [dir]: { in: "mocked" }, "../node_modules": mock.load("../node_modules") });
      const given = await mockedJob(k, sync, fp, dir).finally(mock.restore);
      console.log(given);`,
  });
  expect(await node(dir, "main.mjs")).toBe(`${mockedJobGives}\n`);
  expect(fs.readdirSync(at("real"))).toEqual([]);
});

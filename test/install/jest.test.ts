// Jest loads kindfs with no set-up, and kindfs follows its mocks.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { nodeBinary } from "../../scripts/node-binary.js";
import { repository } from "../support/children.js";
import { jsdomSuite, jsdomTests } from "./jsdom-suite.js";
import { mockedJob, mockedJobGives } from "./mocked-job.js";
import { job, jobGives, succeed, workspace } from "./projects.js";

const required = `const k = require("kindfs"), sync = require("kindfs/sync"), fp = require("kindfs/fp-ts");`;

const mocking = (how: string) => `${how}; ${required} ${mockedJob}
  test("writes to the mock", async () => {
    const { vol } = require("memfs"), dir = __dirname + "/real";
    vol.fromJSON({ [dir + "/in"]: "mocked" });
    expect(await mockedJob(k, sync, fp, dir)).toBe("${mockedJobGives}");
    expect(vol.readFileSync(dir + "/moved/b", "utf8")).toBe("2\\n");
  });`;

const suite = {
  real: "dir 755",
  "__mocks__/fs.js": `module.exports = require("memfs").fs;`,
  "prefixed.test.js": mocking(`jest.mock("node:fs", () => require("memfs").fs)`),
  "bare.test.js": mocking(`jest.mock("fs", () => require("memfs"))`),
  "folder.test.js": mocking(`jest.mock("fs")`),
  "plain.test.js": `${required} ${job}
    const { sweepFaults } = require("kindfs/testing");
    const memory = () => k.fileSystem(require("memfs").memfs().fs);
    test("the job", async () => {
      expect(await job(k, sync, require("fs").mkdtempSync("job"))).toBe(${JSON.stringify(jobGives)});
    });
    test("useHost holds for a copy that is loaded after resetModules", async () => {
      const { useHost } = require("kindfs/testing");
      jest.resetModules();
      const [k2, sync2, path] = [require("kindfs"), require("kindfs/sync"), __dirname + "/real/a"];
      const undo = useHost(memory());
      await k2.writeFile(path, "a", { createParents: true });
      sync2.appendFile(path, "b");
      expect([k2 === k, (await k.readText(path)).value, [...sync2.walk(__dirname)].length]).toEqual([false, "ab", 2]);
      undo();
      expect(sync2.exists(path).value).toBe(false);
    });
    test("a process", async () => {
      expect(String((await require("kindfs/os").run("echo", ["a"])).value.stdout)).toBe("a\\n");
    });
    test("a trace starts in the test", async () => {
      k.traceCalls(true);
      for (const { error } of [await k.readText("no"), sync.readText("no")])
        expect(k.toError(error).stack.match(/ at .*/)[0]).toContain("plain.test.js");
    });
    test("Node's errors are errors, though they come from another realm", async () => {
      const error = await require("fs").promises.stat("no").catch((thrown) => thrown);
      expect(k.toError(error)).toBe(error);
      expect((await memory().writeJson("/a", { error })).error.code).toBe("EINVAL");
      const sweep = sweepFaults(memory, () => k.stat("/"), () => require("assert").fail("no"), { useHost: true });
      await expect(Promise.resolve(sweep)).rejects.toThrow("no (under no fault)");
    });`,
};

const typed = {
  "jest.config.js": `module.exports = { preset: "ts-jest" };`,
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      ...{ strict: true, module: "commonjs", target: "es2022", types: ["node", "jest"] },
      ...{ esModuleInterop: true, skipLibCheck: true },
    },
  }),
  "a.test.ts": `import * as k from "kindfs"; import * as sync from "kindfs/sync";
    import { useHost, withFaults } from "kindfs/testing";
    ${job.replace("k, sync, dir", "k: any, sync: any, dir: string").replace("(result)", "(result: any)")}
    test("the job", async () => expect(await job(k, sync, ".")).toBe(${JSON.stringify(jobGives)}));
    test("useHost", () => {
      {
        using _ = useHost(withFaults(k.host, [{ op: "stat", kind: "Io" }]));
        expect(sync.stat(".").isErr()).toBe(true);
      }
      expect(sync.stat(".").isOk()).toBe(true);
    });`,
};

/** The manual's lines, without which Jest 29 runs no `using` of anything. */
const forUsing = {
  "jest.config.js": `module.exports = { preset: "ts-jest", setupFiles: ["./symbols.js"] };`,
  "symbols.js": /^Symbol\.dispose[^`]*/m.exec(
    fs.readFileSync(`${repository}docs/setup.md`, "utf8"),
  )![0],
};

describe.each([
  ["29", "5.4"],
  ["30", "6"],
])("Jest %s", (version, typescript) => {
  const project = workspace(
    ...[`jest@${version}`, `@types/jest@${version}`, "ts-jest@29", `typescript@${typescript}`],
    ...["@types/node@20.19", "memfs@4", "fp-ts", "io-ts", `jest-environment-jsdom@${version}`],
  );

  async function passed({ dir, modules }, binary = process.execPath, ...flags: string[]) {
    const args = [`${modules}/jest/bin/jest.js`, "--json", "-i", `--cacheDirectory=${dir}/.cache`];
    return JSON.parse(await succeed(dir, binary, [...flags, ...args])).numPassedTests;
  }

  test.each([
    ["as it comes", process.execPath, []],
    // Here Jest 30 can require an ES module.
    ["on Node 26, with ES modules turned on", nodeBinary("26"), ["--experimental-vm-modules"]],
  ])("%s runs the job, and a mock keeps it off the disk", async (_, binary, flags) => {
    const made = project(suite);
    expect(await passed(made, binary, ...flags)).toBe(8);
    expect(fs.readdirSync(made.at("real"))).toEqual([]);
  });

  test("with jsdom, whose globals are a browser's", async () => {
    const made = project({
      "jest.config.js": `module.exports = { testEnvironment: "jsdom", testTimeout: 120000 };`,
      "a.test.js": `${required} const os = require("kindfs/os"), t = require("io-ts");
        const fs = require("fs"), runner = jest; ${jsdomSuite}`,
    });
    expect(await passed(made)).toBe(jsdomTests);
  });

  test(`with ts-jest and TypeScript ${typescript}`, async () => {
    expect(await passed(project({ ...typed, ...(version === "29" && forUsing) }))).toBe(2);
  });
});

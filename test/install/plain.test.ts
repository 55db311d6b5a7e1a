// A project with kindfs and zod, and nothing else.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { tsc } from "../support/compilers.js";
import { job, jobGives, node, nodes, succeed, workspace } from "./projects.js";

const project = workspace("zod@4", "@types/node@20.19");
const entries = JSON.stringify(["", "/errors", "/os", "/sync", "/testing", "/strict"]);

test("a zod user gets neither fp-ts nor io-ts, and needs neither to compile or to run", async () => {
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: ["node"] };
  const { dir, modules } = project({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "a.json": '{ "name": "a" }',
    "main.mts": `${JSON.parse(entries)
      .map((entry) => `import "kindfs${entry}";`)
      .join("")}
      import { readJson } from "kindfs"; import { z } from "zod";
      console.log(await readJson("a.json", z.object({ name: z.string() })).match((a) => a.name, String));`,
  });
  const installed = fs.readdirSync(modules);
  expect(installed.filter((name) => /^(fp-ts|io-ts|neverthrow)$/.test(name))).toEqual([
    "neverthrow",
  ]);
  expect(await tsc("typescript", dir)).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(await node(dir, "main.mjs")).toBe("a\n");
});

describe.each(nodes)("on Node %s", (_, binary) => {
  test.each([[[]], [["--conditions=development"]]])(
    "import and require load one copy, with the flags %j",
    async (flags) => {
      const { dir } = project({
        "main.cjs": `(async () => {
          const differing = [];
          for (const entry of ${entries}) {
            const [required, imported] = [require("kindfs" + entry), await import("kindfs" + entry)];
            const names = new Set([...Object.keys(required), ...Object.keys(imported)]);
            differing.push(...[...names].filter((name) => required[name] !== imported[name]));
          }
          console.log(differing, typeof require("kindfs").readText);
        })()`,
      });
      expect(await succeed(dir, binary, [...flags, "main.cjs"])).toBe("[] function\n");
    },
  );

  test("where require cannot load an ES module, it gets the CommonJS build", async () => {
    const { dir } = project({
      "main.cjs": `${job} job(require("kindfs"), require("kindfs/sync"), ".").then(console.log)`,
    });
    const args = ["--no-experimental-require-module", "main.cjs"];
    expect(await succeed(dir, binary, args)).toBe(`${jobGives}\n`);
  });
});

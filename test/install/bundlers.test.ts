// Each bundler makes one file with no setting for kindfs's sake, and it runs with nothing beside it.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/scratch.js";
import { job, jobGives, node, succeed, workspace } from "./projects.js";

const project = workspace("esbuild@0.28", "webpack@5", "webpack-cli@7", "@vercel/ncc@0.45");

const run = `${job} job(k, sync, ".").then((given) => console.log(given, "require" in globalThis));`;
const sources = {
  "main.mjs": `import * as k from "kindfs"; import * as sync from "kindfs/sync"; ${run}`,
  "main.cjs": `const k = require("kindfs"), sync = require("kindfs/sync"); ${run}`,
};

describe.each(Object.keys(sources))("%s", (entry) => {
  test.each([
    `esbuild ${entry} --bundle --platform=node --format=esm --outfile=out/main.mjs`,
    `esbuild ${entry} --bundle --platform=node --format=cjs --minify --outfile=out/main.cjs`,
    `webpack ./${entry} --target=node --mode=production --output-path=out`,
    `ncc build ${entry} --no-cache --out out`,
  ])("%s", async (line) => {
    const { dir, at, modules } = project(sources);
    const [command, ...args] = line.split(" ");
    await succeed(dir, `${modules}/.bin/${command}`, args);
    const [made, ...others] = fs.readdirSync(at("out")).filter((name) => /\.[cm]?js$/.test(name));
    expect(others).toEqual([]);
    const elsewhere = scratch({ [made]: fs.readFileSync(at(`out/${made}`), "utf8") });
    expect(await node(elsewhere.dir, made)).toBe(`${jobGives} false\n`);
  });
});

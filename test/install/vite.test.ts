// Vite's development server and its build for a server run kindfs, with the manual's configuration.
import fs from "node:fs";
import { expect, test } from "vitest";
import { repository } from "../support/children.js";
import { scratch } from "../support/scratch.js";
import { job, jobGives, node, workspace } from "./projects.js";

const project = workspace("vite@8");

const manual = fs.readFileSync(`${repository}docs/setup.md`, "utf8");
const [, configuration] = /^\/\/ vite\.config\.js\n([^`]*)/m.exec(manual)!;

const files = (noExternal: string) => ({
  "vite.config.mjs": configuration.replace("noExternal: true", `noExternal: ${noExternal}`),
  "main.mjs": `import * as k from "kindfs"; import * as sync from "kindfs/sync"; import { Ok } from "neverthrow";
    ${job} console.log(await job(k, sync, "."), sync.stat(".") instanceof Ok);`,
  "serve.mjs": `import { createServer } from "vite";
    const server = await createServer({ logLevel: "error", server: { middlewareMode: true, ws: false, watch: null } });
    await server.ssrLoadModule("/main.mjs").finally(() => server.close());`,
});

test.each(["true", '["kindfs"]'])("the development server, with noExternal: %s", async (given) => {
  const { dir } = project(files(given));
  expect(await node(dir, "serve.mjs")).toBe(`${jobGives} true\n`);
});

test("the build is one file, which runs with nothing beside it", async () => {
  const { dir, at, modules } = project(files("true"));
  await node(dir, `${modules}/vite/bin/vite.js`, "build", "--ssr", "main.mjs");
  const elsewhere = scratch({ "main.mjs": fs.readFileSync(at("dist/main.mjs"), "utf8") });
  expect(await node(elsewhere.dir, "main.mjs")).toBe(`${jobGives} true\n`);
});

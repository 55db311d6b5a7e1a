// Makes users' projects, with the packed package installed in them by npm.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { nodeBinary } from "../../scripts/node-binary.js";
import { execute } from "../support/children.js";
import { type Layout, scratch, wipe } from "../support/scratch.js";
import { nodeVersions } from "./pack.js";

export const tarball = () => process.env.KINDFS_TARBALL!;

/** Each Node to run on, as its version and its path. */
export const nodes = [
  [process.versions.node, process.execPath],
  ...nodeVersions.map((version) => [version, nodeBinary(version)]),
];

/** Runs a program that must succeed, and gives what it printed. */
export async function succeed(cwd: string, command: string, args: string[], env: object = {}) {
  // A user's tools do not inherit what this test runner has set for itself.
  const own = Object.keys(process.env).filter((name) => /^(VITEST|NODE_ENV$)/.test(name));
  const { status, stdout, stderr } = await execute(command, args, {
    cwd,
    env: { ...Object.fromEntries(own.map((name) => [name, undefined])), NO_COLOR: "1", ...env },
    timeout: 590_000,
  });
  if (status !== 0) throw new Error(`${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export const node = (cwd: string, ...args: string[]) => succeed(cwd, process.execPath, args);
export const npm = (cwd: string, ...args: string[]) => succeed(cwd, "npm", args);
export const install = (cwd: string, ...packages: string[]) =>
  npm(cwd, "install", "--prefer-offline", "--no-audit", ...packages);

/**
 * Installs the tarball and some packages, once for the tests of a file or a `describe`. Gives a function
 * that makes a project below them, as in a workspace, with a package.json of its own.
 */
export function workspace(...packages: string[]) {
  let top: string;
  beforeAll(async () => {
    top = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "kindfs-test-")));
    fs.writeFileSync(join(top, "package.json"), "{}");
    await install(top, tarball(), ...packages);
  });
  afterAll(() => wipe(top));
  return (files: Layout) => ({
    ...scratch({ "package.json": "{}", ...files }, top),
    modules: join(top, "node_modules"),
  });
}

/**
 * An async function `job(k, sync, dir)` that uses what is loaded late or comes from Node: two code
 * pages, a watch, JSON and the blocking calls. It is valid JavaScript, and gives {@link jobGives}.
 */
export const job = `async function job(k, sync, dir) {
  const must = (result) => { if (result.isErr()) throw k.toError(result.error); return result.value; };
  must(await k.writeFile(dir + "/western", Uint8Array.of(0x63, 0x61, 0x66, 0xe9)));
  must(await k.writeFile(dir + "/japanese", Uint8Array.of(0x93, 0xfa)));
  const seen = [
    must(await k.readText(dir + "/western", { encoding: "windows-1252" })),
    must(sync.readText(dir + "/japanese", { encoding: "shift_jis" })),
  ];
  for await (const event of k.watch(dir, { onReady: () => void k.mkdir(dir + "/new") })) {
    seen.push(must(event).kind);
    break;
  }
  must(await k.writeJson(dir + "/a.json", { list: [1] }, { indent: 0 }));
  seen.push(must(sync.readText(dir + "/a.json")).trim(), (await k.stat(dir + "/no")).error.kind);
  return seen.join(" ");
}`;

export const jobGives = 'café 日 created {"list":[1]} NotFound';

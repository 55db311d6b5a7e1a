// Whole programs, each written with kindfs and without it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import fsp from "node:fs/promises";
import { Agent, request } from "node:http";
import { buffer } from "node:stream/consumers";
import * as t from "io-ts";
import * as k from "kindfs";
import { glob } from "tinyglobby";
import { emptyOut, inFlight, must, repository, usualWidth } from "../harness.js";
import { Entry, writeJsonFiles } from "../inputs.js";

const Entries = t.array(Entry);

const pageOf = (entries) => entries.map(({ message }) => `<p>${message}</p>\n`).join("");
const pagePath = (out, source) => `${out}/${source.slice(source.lastIndexOf("/") + 1)}.html`;

/** Writes a page in `out` for each JSON file below `cwd`, and gives their number. */
export const builders = {
  async kindfs(cwd, out) {
    const build = ({ path }) =>
      k
        .readJson(path, Entries)
        .andThen((entries) => k.writeFile(pagePath(out, path), pageOf(entries)));
    const sources = must(await k.glob("**/*.json", { cwd }).toArray());
    return must(await k.traverse(sources, build, { concurrency: usualWidth })).length;
  },
  async "fs/promises"(cwd, out) {
    const sources = await glob("**/*.json", { cwd, expandDirectories: false });
    await inFlight(usualWidth, sources.length, async (n) => {
      const checked = Entries.decode(
        JSON.parse(await fsp.readFile(`${cwd}/${sources[n]}`, "utf8")),
      );
      await fsp.writeFile(pagePath(out, sources[n]), pageOf(checked.right));
    });
    return sources.length;
  },
};

const servers = {
  kindfs: `${repository}build/examples/file-service/main.js`,
  "node:fs": `${repository}benchmarks/plain-service.js`,
};
const upload = Buffer.alloc(20 * 1024, "a");
const uploads = 160;
const downloadsPerUpload = 9;

/** Starts a server on a free port of loopback. It gives the function that runs the clients. */
async function serve(script, dir, stops) {
  const child = spawn(process.execPath, [script, dir, "0"], { stdio: ["ignore", "pipe", 2] });
  const agent = new Agent({ keepAlive: true });
  stops.push(() => [agent.destroy(), child.kill()]);
  const url = String(await once(child.stdout, "data")).trim();

  async function send(method, name, body) {
    const [response] = await once(
      request(`${url}/${name}`, { method, agent }).end(body),
      "response",
    );
    if (response.statusCode >= 300) throw new Error(`${method} gave ${response.statusCode}`);
    return (await buffer(response)).length;
  }

  return async () => {
    let received = 0;
    await inFlight(usualWidth, uploads, async (n) => {
      await send("PUT", `files/${n}`, upload);
      for (let left = downloadsPerUpload; left > 0; left--) {
        const length = await send("GET", `files/${n}`);
        received += length;
      }
    });
    return received;
  };
}

export const cases = {
  "Glob 2,000 JSON files, check each, and write a file for each": {
    rounds: 31,
    prepare: (dir) => writeJsonFiles(`${dir}/in`, 2000),
    set: (dir) => ({
      before: () => emptyOut(dir),
      contestants: Object.fromEntries(
        Object.entries(builders).map(([name, build]) => [
          name,
          () => build(`${dir}/in`, `${dir}/out`),
        ]),
      ),
    }),
    floors: { "fs/promises": { 24: 0.9, 26: 0.55 } },
  },
  "The file service, 16 clients, nine downloads for each upload": {
    rounds: 7,
    prepare: (dir) => fs.mkdirSync(`${dir}/files`),
    async set(dir) {
      const stops = [];
      const contestants = {};
      for (const [name, script] of Object.entries(servers))
        contestants[name] = await serve(script, dir, stops);
      return { contestants, after: () => stops.forEach((stop) => stop()) };
    },
  },
};

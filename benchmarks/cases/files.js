import fs from "node:fs";
import fsp from "node:fs/promises";
import { isRight } from "fp-ts/lib/Either.js";
import * as t from "io-ts";
import * as k from "kindfs";
import { inFlight, must } from "../harness.js";
import { Entry, smallJson } from "../inputs.js";

const kib = Buffer.alloc(1024, "a");
const Entries = t.array(Entry);
const fill = (content) => (dir) => {
  for (let n = 0; n < 64; n++) fs.writeFileSync(`${dir}/${n}`, content);
};
const byCallback = (call, ...args) =>
  new Promise((resolve, reject) =>
    call(...args, (error, value) => (error ? reject(error) : resolve(value))),
  );

/** The peers are loaded on first use, so that one's memory is not counted against another. */
function lazily(load) {
  let loaded;
  return async (...args) => (loaded ??= await load())(...args);
}
const fsExtra = (name) => lazily(async () => (await import("fs-extra")).default[name]);
const effect = (name) =>
  lazily(async () => {
    const [{ Effect }, { FileSystem }, { layer }] = await Promise.all([
      import("effect"),
      import("@effect/platform/FileSystem"),
      import("@effect/platform-node/NodeFileSystem"),
    ]);
    const service = await Effect.runPromise(Effect.provide(FileSystem, layer));
    return (...args) => Effect.runPromise(service[name](...args));
  });

/** A case in which each contestant is one call on a path, made many times. */
const repeated = (width, count, calls, expectedCode) => (dir) => {
  const paths = Array.from({ length: 64 }, (_, n) => `${dir}/${n}`);
  const run = (call) => () =>
    inFlight(width, count, async (n) => {
      const answer = await call(paths[n % 64]);
      if (answer?.error?.code !== expectedCode && answer?.isErr)
        throw new Error("not the expected outcome");
    });
  return {
    contestants: Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, run(call)])),
  };
};

/** The same call of each library. */
function everyone(name, ...args) {
  const [extra, ofEffect] = [fsExtra(name), effect(name)];
  return {
    kindfs: (path) => k[name](path, ...args),
    "fs/promises": (path) => fsp[name](path, ...args),
    "callback API": (path) => byCallback(fs[name], path, ...args),
    "fs-extra": (path) => extra(path, ...args),
    Effect: (path) => ofEffect(path, ...args),
  };
}

function decoded(value) {
  const checked = Entries.decode(value);
  if (!isRight(checked)) throw new Error("not decoded");
  return checked.right;
}
const extraJson = fsExtra("readJson");

const oneAtATime = { "fs/promises": { 24: 0.95, 26: 0.5 } };
const manyAtOnce = { "fs/promises": { 24: 1.8, 26: 0.6 } };
const text = {
  kindfs: (path) => k.readText(path),
  "fs/promises": (path) => fsp.readFile(path, "utf8"),
  "callback API": (path) => byCallback(fs.readFile, path, "utf8"),
};

export const cases = {
  "readFile, 1 KiB, one at a time": {
    rounds: 41,
    prepare: fill(kib),
    set: repeated(1, 1000, everyone("readFile")),
    floors: oneAtATime,
  },
  "readText, 1 KiB, one at a time": {
    rounds: 41,
    prepare: fill(kib),
    set: repeated(1, 1000, text),
    floors: oneAtATime,
  },
  "readFile, 1 KiB, 64 in flight": {
    rounds: 15,
    prepare: fill(kib),
    set: repeated(64, 10_000, everyone("readFile")),
    floors: manyAtOnce,
  },
  "readText, 1 KiB, 64 in flight": {
    rounds: 15,
    prepare: fill(kib),
    set: repeated(64, 10_000, text),
    floors: manyAtOnce,
  },
  "writeFile, 1 KiB, one at a time": {
    rounds: 41,
    prepare: fill(kib),
    set: repeated(1, 300, everyone("writeFile", kib)),
    floors: { "fs/promises": { 24: 0.95, 26: 0.9 } },
  },
  "stat, one at a time": {
    rounds: 15,
    prepare: fill(kib),
    set: repeated(1, 2000, everyone("stat")),
  },
  "readJson with a codec, 1 KiB, 64 in flight": {
    rounds: 11,
    prepare: fill(smallJson),
    set: repeated(64, 6000, {
      kindfs: (path) => k.readJson(path, Entries),
      "fs/promises": async (path) => decoded(JSON.parse(await fsp.readFile(path, "utf8"))),
      "fs-extra": async (path) => decoded(await extraJson(path)),
    }),
  },
  "A missing file, 64 in flight": {
    set: repeated(
      64,
      15_000,
      {
        kindfs: (path) => k.readFile(path),
        "fs/promises": (path) => fsp.readFile(path).catch((error) => error),
        "callback API": (path) => new Promise((resolve) => fs.readFile(path, resolve)),
      },
      "ENOENT",
    ),
  },
  "readFile, 100 MB": {
    prepare: (dir) => fs.writeFileSync(`${dir}/big`, Buffer.alloc(1e8, "a")),
    set: (dir) => ({
      contestants: {
        kindfs: async () => must(await k.readFile(`${dir}/big`)).length,
        "fs/promises": async () => (await fsp.readFile(`${dir}/big`)).length,
      },
    }),
    memory: true,
  },
};

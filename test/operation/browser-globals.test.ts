// In jsdom and in Electron's windows, the globals are a browser's. test/install runs jsdom itself.
import fs from "node:fs";
import { expect, test } from "vitest";
import { execute, inChild, scriptArgs } from "../support/children.js";
import { needs } from "../support/needs.js";
import { scratch } from "../support/scratch.js";

/** Makes timers give numbers, and takes away the globals that such a host may lack. */
const asInBrowser = `
  for (const name of ["setTimeout", "setInterval"]) {
    const real = globalThis[name];
    globalThis[name] = (...given) => Number(real(...given));
  }
  for (const name of ["setImmediate", "clearImmediate", "ReadableStream", "WritableStream", "SharedArrayBuffer"])
    delete globalThis[name];`;

test("many calls at once all succeed", async () => {
  const names = [..."abcdefghijkl"];
  const { dir } = scratch(Object.fromEntries(names.map((name) => [name, ""])));
  const script = `${asInBrowser}
    say((await Promise.all(args.map((path) => k.remove(path)))).map(kind));`;
  const paths = names.map((name) => `${dir}/${name}`);
  expect(await inChild(script, paths)).toEqual(names.map(() => "ok"));
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("a program that leaves a child holding its pipes gives its output", async () => {
  needs("sh");
  const script = `${asInBrowser}
    const ran = await os.run("sh", ["-c", "sleep 60 & echo a"], { graceMs: 0, killTree: true });
    say(ran.match(({ stdout }) => String(stdout), (error) => error.message));`;
  expect(await inChild(script)).toBe("a\n");
});

test("the output of a stopped program ends, though its child holds the pipe", async () => {
  needs("sh");
  const script = `${asInBrowser}
    const stop = new AbortController();
    const { value: child } = await os.startProcess("sh", ["-c", "sleep 60 & echo $!; wait"], stop);
    const buffer = Buffer.alloc(32);
    const { value: count } = await child.stdout.read(buffer);
    stop.abort();
    await child.stdout.read(Buffer.alloc(1));
    say(process.kill(Number(buffer.subarray(0, count))));
    await child.close();`;
  expect(await inChild(script)).toBe(true);
});

test("a program that gets a second SIGINT dies of it", async () => {
  needs("sh");
  const script = `${asInBrowser}
    await os.runMain(() => new Promise(() => {
      setInterval(() => undefined, 1000);
      process.emit("SIGINT");
      process.emit("SIGINT");
    }));`;
  const { status, stderr } = await execute(process.execPath, scriptArgs(script));
  expect(stderr).toBe("");
  expect(status).toBe("SIGINT");
});

test("the adapters make web streams", async () => {
  const script = `${asInBrowser}
    const out = k.bytesWriter();
    await k.toWebReadable(k.bytesReader(Buffer.from("a"))).pipeTo(k.toWebWritable(out));
    say(String(out.bytes()));`;
  expect(await inChild(script)).toBe("a");
});

test("a synchronous call can wait before it tries again", async () => {
  needs("POSIX devices");
  const script = `${asInBrowser}
    const sync = await import("kindfs/sync"), fs = process.getBuiltinModule("fs"), real = fs.readSync;
    let refusals = 0;
    fs.readSync = (...given) => {
      if (refusals++ < 5) throw Object.assign(new Error(), { code: "EAGAIN" });
      return real(...given);
    };
    say(sync.readText("/dev/null", { maxBytes: 1 }).match(() => refusals, (error) => error.message));`;
  expect(await inChild(script)).toBeGreaterThan(5);
});

// What a call has taken is released, whatever is thrown before the caller gets it.
import childProcess from "node:child_process";
import { EventEmitter, getEventListeners } from "node:events";
import fs from "node:fs";
import * as t from "io-ts";
import { expect, test, vi } from "vitest";
import * as k from "kindfs";
import { run, startProcess } from "kindfs/os";
import { failing } from "../support/faulty.js";
import { kindOf, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const throwing = (): never => {
  throw new RangeError("refused");
};

/** It passes for a signal, and throws once a call has to wait. */
const brokenSignal = { aborted: false, addEventListener: throwing } as unknown as AbortSignal;

test.each([
  ["run", run],
  ["startProcess", startProcess],
])("%s leaves no child running if it cannot listen to its signal", async (_, start: any) => {
  using spawning = vi.spyOn(childProcess, "spawn");
  const args = ["-e", "setTimeout(() => {}, 60_000)"];
  expect(await kindOf(start(process.execPath, args, { signal: brokenSignal }))).toBe("Io");
  const child = spawning.mock.results[0].value;
  expect(child.kill(), "it was still running").toBe(false);
});

test("a wait for a slot that fails takes no slot later", async () => {
  const path = fileWith("a");
  let opens = 0;
  const open = (...args) => (opens++, (fs.open as any)(...args));
  const files = k.fileSystem({ ...fs, open });
  const readMany = (options?) => Array.from({ length: 100 }, () => files.readFile(path, options));
  const first = readMany();
  const slots = opens;
  void (await Promise.all([...first, ...readMany({ signal: brokenSignal })]));
  opens = 0;
  const later = readMany();
  expect(opens).toBe(slots);
  void (await Promise.all(later));
});

test("a file's own signal keeps no listener after a read that could not listen to another", async () => {
  const { signal } = new AbortController();
  const file = await value(k.open(fileWith("a"), { signal }));
  expect(await kindOf(file.read(Buffer.alloc(1), { signal: brokenSignal }))).toBe("Io");
  expect(getEventListeners(signal, "abort")).toEqual([]);
  await value(file.close());
});

test("a signal that cannot remove a listener does not fail a call that has waited", async () => {
  const signal = { aborted: false, addEventListener() {} } as unknown as AbortSignal;
  const { reader, writer } = k.pipe();
  const reading = reader.read(Buffer.alloc(1), { signal });
  await value(writer.write("a"));
  expect(await value(reading)).toBe(1);
});

test("a polyfill's signal ends a wait, though its listeners get another `this`", async () => {
  const events = new EventEmitter();
  const signal: any = {
    aborted: false,
    addEventListener: events.on.bind(events),
    removeEventListener: events.off.bind(events),
  };
  const { reader, writer } = k.pipe();
  const reading = reader.read(Buffer.alloc(1), { signal });
  signal.aborted = true;
  events.emit("abort");
  await value(writer.close());
  expect(await kindOf(reading)).toBe("Aborted");
});

// The check for leaked descriptors, which follows every test, is the other half of this one.
test.each([
  ["readLines", (path) => k.readLines(path)],
  ["readJsonLines", (path) => k.readJsonLines(path, t.number)],
])("%s closes its file if there is no memory for its buffers", async (_, read: any) => {
  const path = fileWith("1\n");
  using allocating = vi.spyOn(Buffer, "allocUnsafeSlow").mockImplementation(throwing);
  expect(await kindOf(read(path).toArray())).toBe("Io");
  expect(allocating).toHaveBeenCalled();
});

test.each<[string, (files: k.FileSystem, dir: string) => any]>([
  ["createTemp", (files, dir) => files.createTemp({ dir })],
  ["tempFile", (files, dir) => files.tempFile({ dir })],
  ["an exclusive create", (files, dir) => files.create(`${dir}/a`, { exclusive: true })],
])("%s leaves no file if it fails after making one", async (_, make) => {
  const { dir } = scratch();
  expect(await kindOf(make(failing("fstat", "EIO"), dir))).toBe("Io");
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("an open that fails at the same point removes no file that was there", async () => {
  const path = fileWith("a");
  const opening = failing("fstat", "EIO").openFile(path, { write: true, create: true });
  expect(await kindOf(opening)).toBe("Io");
  expect(fs.readFileSync(path, "utf8")).toBe("a");
});

// How to provoke each kind of the stream functions and of kindfs/os.
import childProcess from "node:child_process";
import fs from "node:fs";
import nodeOs from "node:os";
import { PassThrough } from "node:stream";
import * as t from "io-ts";
import { okAsync } from "neverthrow";
import * as k from "kindfs";
import * as os from "kindfs/os";
import { inChild } from "../support/children.js";
import { systemError } from "../support/faulty.js";
import { replacing, withEnv } from "../support/machine.js";
import { value } from "../support/results.js";
import { asOrdinaryUser, scratch } from "../support/scratch.js";
import { errnoFor, signals } from "./provoke-files.js";

type Provoker = (kind: string, options?: any) => any;

const stalled = { read: () => okAsync(0) };
const short = { write: () => okAsync(0) };
const one = () => Buffer.alloc(1);
const contents = { InvalidEncoding: Buffer.of(0xff), InvalidJson: "{", InvalidShape: "[]" };
const source = (kind: string) => (kind === "Io" ? stalled : k.bytesReader(contents[kind] ?? "11"));
const limited = (kind: string, options) =>
  kind === "TooLarge" ? { maxBytes: 1, maxLineBytes: 1 } : options;

/** Calls `use` on a resource, which is closed first if the kind is Closed. */
const after = async (kind: string, resource, use) => (
  kind === "Closed" && (await resource.close()),
  use(resource)
);
const buffered =
  (use): Provoker =>
  (kind, options) =>
    after(kind, k.bufferedReader(source(kind), limited(kind, {})), (reader) =>
      use(reader, kind === "InvalidArgument" ? -1 : 1, options),
    );
const writing =
  (use): Provoker =>
  (kind) =>
    after(kind, k.bufferedWriter(kind === "Io" ? short : k.discard, { size: 1 }), (writer) =>
      kind === "Io" ? writer.write("a").andThen(() => use(writer)) : use(writer),
    );
const foreign =
  (adapt, use): Provoker =>
  (kind, options) => {
    const stream = new PassThrough();
    const adapted = adapt(stream);
    if (kind !== "Closed" && !options)
      stream.destroy(
        kind === "Io" || kind === "NoSpace" ? systemError(errnoFor(kind), "write") : undefined,
      );
    return after(kind, adapted, (held) => use(held, options));
  };
const section = () => k.sectionReader(k.bytesReader("a"), 0, 1);

export const streamProvokers: Record<string, Provoker> = {
  copy: (kind, options) => k.copy(source(kind), k.discard, limited(kind, options)),
  readAll: (kind, options) => k.readAll(source(kind), limited(kind, options)),
  readFull: (kind, options) => k.readFull(source(kind), Buffer.alloc(9), options),
  scan: (kind, options) => k.scan(source(kind), k.splitLines, limited(kind, options)).toArray(),
  lines: (kind, options) => k.lines(source(kind), limited(kind, options)).toArray(),
  jsonLines: (kind, options) =>
    k.jsonLines(source(kind), t.number, limited(kind, options)).toArray(),
  writeJsonLines: (kind, options) =>
    k.writeJsonLines(
      short,
      [
        { InvalidArgument: NaN, TooLarge: JSON.parse("[".repeat(1e5) + "]".repeat(1e5)) }[kind] ??
          1,
      ],
      options,
    ),
  retry: (_, options) => k.retry(() => okAsync(), { kinds: [], ...options }),
  "stream.read": foreign(k.fromNodeReadable, (reader, options) => reader.read(one(), options)),
  "stream.write": foreign(k.fromNodeWritable, (writer, options) => writer.write("a", options)),
  "stream.close": foreign(k.fromNodeWritable, (writer) => writer.close()),
  "stream.cancel": (kind) =>
    after(
      kind,
      k.fromWebReadable(new ReadableStream({ cancel: () => Promise.reject(new Error("no")) })),
      (reader) => reader.close(),
    ),
  "pipe.read": (kind, options) => {
    const { reader, writer } = k.pipe();
    if (kind === "UnexpectedEof") k.toNodeWritable(writer).destroy();
    return after(kind, reader, () => reader.read(one(), options));
  },
  "pipe.write": async (kind, options) => {
    const { reader, writer } = k.pipe();
    await value(reader.close());
    return after(kind, writer, () => writer.write("a", options));
  },
  "bytes.readAt": () => k.bytesReader("").readAt(one(), -1),
  "bytes.seek": () => k.bytesReader("").seek(-1),
  "section.read": () => section().readAt(one(), -1),
  "section.seek": () => section().seek(-1),
  "limit.read": (_, options) => (k.limitReader(stalled, 1) as any).read(one(), options),
  "tee.read": (_, options) => (k.teeReader(k.bytesReader("a"), short) as any).read(one(), options),
  "multi.read": (_, options) => (k.multiReader() as any).read(one(), options),
  "multi.write": (_, options) => (k.multiWriter(short) as any).write("a", options),
  "counting.write": (_, options) => (k.countingWriter(short) as any).write("a", options),
  "buffered.read": buffered((reader, _, options) => reader.read(one(), options)),
  peek: buffered((reader, count) => reader.peek(count)),
  readByte: buffered((reader) => reader.readByte()),
  unreadByte: buffered((reader) => reader.unreadByte()),
  readUntil: buffered((reader, byte) => reader.readUntil(byte)),
  readLine: buffered((reader) => reader.readLine()),
  skip: buffered((reader, count) => reader.skip(count)),
  "buffered.write": (kind, options) => writing((writer) => writer.write("b", options))(kind),
  "buffered.flush": writing((writer) => writer.flush()),
  "buffered.close": writing((writer) => writer.close()),
};

/** Makes one of Node's functions fail with a kind's errno. */
const injecting = (object, name: string, kind: string, work) =>
  replacing(
    object,
    name,
    () => {
      throw systemError(errnoFor(kind), name);
    },
    work,
  );

const pathFor = (kind: string) =>
  scratch({ file: "", locked: "dir 000" }).at(
    {
      NotFound: "no",
      PermissionDenied: "locked/a",
      NotDirectory: "file/x",
      InvalidPath: "n".repeat(300),
    }[kind] ?? "",
  );
const isLookup = (kind: string) =>
  /^(NotFound|PermissionDenied|NotDirectory|InvalidPath)$/.test(kind);

const spawning =
  (start): Provoker =>
  async (kind, options) => {
    if (isLookup(kind)) return asOrdinaryUser(async () => start(pathFor(kind)));
    if (kind === "Busy") {
      const path = scratch({ program: "file 755 #!/bin/sh" }).at("program");
      await using file = await value(k.openFile(path, { write: true }));
      return await start(file.name);
    }
    if (kind === "Io" || kind === "Exhausted")
      return injecting(childProcess, "spawn", kind, () => start("true"));
    const args = {
      TooLarge: ["a".repeat(3e6)],
      InvalidArgument: ["\0"],
      Exited: ["-c", "exit 1"],
      Killed: ["-c", "kill $$"],
    }[kind];
    return start("sh", args, options);
  };

const id =
  (name: string, call): Provoker =>
  (kind) =>
    kind === "Io"
      ? injecting(process, name, kind, call)
      : replacing(process, name, undefined, call);
const userDirectory =
  (call): Provoker =>
  (kind) =>
    withEnv(kind === "MissingEnv" ? {} : { XDG_CACHE_HOME: "a", XDG_CONFIG_HOME: "a" }, call);
const withChild =
  (use): Provoker =>
  async (kind, options) => {
    const child = await value(os.startProcess("sleep", ["1000"]));
    if (kind === "Closed") child.release();
    if (kind === "NotFound") await value(child.close());
    const real = options || /Closed|NotFound|InvalidArgument/.test(kind);
    const result = await (real
      ? use(child, kind, options)
      : injecting(process, "kill", kind, () => use(child, kind)));
    if (kind !== "NotFound") process.kill(child.pid, "SIGKILL");
    await child.close().unwrapOr(undefined);
    return result;
  };

export const osProvokers: Record<string, Provoker> = {
  requireEnv: () => os.requireEnv("KINDFS_UNSET"),
  setEnv: (kind) =>
    kind === "Io"
      ? replacing(process, "env", Object.freeze({}), () => os.setEnv("A", ""))
      : os.setEnv("", ""),
  unsetEnv: (kind) =>
    kind === "Io" ? replacing(process, "env", undefined, () => os.unsetEnv("A")) : os.unsetEnv(""),
  readEnv: (kind) =>
    os.readEnv((kind === "Io" ? undefined : t.type({ KINDFS_UNSET: t.string })) as any),
  cwd: (kind) => injecting(fs.realpathSync, "native", kind, os.cwd),
  async chdir(kind) {
    if (isLookup(kind)) return asOrdinaryUser(async () => os.chdir(pathFor(kind)));
    if (kind === "Io") return injecting(process, "chdir", kind, () => os.chdir("."));
    const inWorker = `import { Worker } from "node:worker_threads";
      new Worker('import("kindfs/os").then((os) => console.log(JSON.stringify(os.chdir("."))))', { eval: true, execArgv: [] })`;
    return inChild(inWorker);
  },
  hostname: (kind) => injecting(nodeOs, "hostname", kind, os.hostname),
  userHomeDir: userDirectory(os.userHomeDir),
  userCacheDir: userDirectory(os.userCacheDir),
  userConfigDir: userDirectory(os.userConfigDir),
  executable: () => replacing(process, "execPath", "", os.executable),
  userId: id("getuid", os.userId),
  groupId: id("getgid", os.groupId),
  effectiveUserId: id("geteuid", os.effectiveUserId),
  effectiveGroupId: id("getegid", os.effectiveGroupId),
  groupIds: id("getgroups", os.groupIds),
  startProcess: spawning(os.startProcess),
  run: spawning(os.run),
  findProcess: (kind) =>
    kind === "Io"
      ? injecting(process, "kill", kind, () => os.findProcess(process.pid))
      : os.findProcess(kind === "NotFound" ? 2 ** 31 - 1 : 0),
  "process.signal": withChild((child, kind) =>
    child.signal(kind === "InvalidArgument" ? "SIGNOPE" : 0),
  ),
  "process.close": withChild((child) => child.close()),
  "process.wait": withChild((child, _, options) => child.wait(options)),
};

export const provokeBy = (provokers: Record<string, Provoker>) => (op: string, kind: string) =>
  provokers[op](kind, signals[kind]?.());

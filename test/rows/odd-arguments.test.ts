// No argument, however odd, makes an operation throw or give a kind outside its row.
import fc from "fast-check";
import * as t from "io-ts";
import { Err, Ok, Result, ResultAsync } from "neverthrow";
import { expect, test } from "vitest";
import * as k from "kindfs";
import * as os from "kindfs/os";
import * as sync from "kindfs/sync";
import { fileCalls, subjects } from "../support/handle-calls.js";
import { withEnv } from "../support/machine.js";
import { needs } from "../support/needs.js";
import { seeded, value } from "../support/results.js";
import { fileSystemRows, rowOf, widestRow } from "../support/rows.js";
import { scratch } from "../support/scratch.js";

needs("POSIX paths");

const refuse = () => {
  throw new Error("refused");
};
const revoked = () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
};

// Each is made afresh, and only once fast-check has finished looking at it. No string is an absolute
// path or holds "..", so that nothing is aimed outside the scratch folder.
const makers: (() => unknown)[] = [
  ...[
    undefined,
    null,
    true,
    false,
    0,
    -0,
    -1,
    1.5,
    7,
    NaN,
    Infinity,
    2 ** 53,
    10n,
    Symbol("odd"),
    [],
    {},
    Object.create(null),
    new Date(NaN),
    /a/,
  ],
  ...[
    "",
    ".",
    "file",
    "file",
    "dir",
    "dir/a",
    "link",
    "new",
    "new/",
    "a\0b",
    "\n\x1b",
    "\ud800",
    "\udcff",
    "n".repeat(5000),
    "utf-16le",
    "end",
  ],
  ...[
    Buffer.from("file"),
    Buffer.of(0),
    new Uint16Array(2),
    new ArrayBuffer(1),
    new URL("data:,a"),
    { href: "nonsense" },
    t.unknown,
    t.string,
  ],
].map((one) => () => one);
makers.push(
  revoked,
  () => new Proxy({}, { get: refuse }),
  () => AbortSignal.abort("why"),
  () => new AbortController().signal,
  () => Buffer.alloc(2),
  () => k.bytesReader("1\n"),
  k.bytesWriter,
);

const names =
  "signal exclusive overwrite mode maxBytes maxLineBytes encoding jsonc durable createParents indent codec read write append create truncate sync name pattern skip filter onProgress maxDepth followLinks preserveTimes into size concurrency collect kinds attempts autoClose cwd env stdio input accept graceMs ignore dot from stopAt skipExisting".split(
    " ",
  );
const maker = fc.nat(makers.length - 1);
const argument = fc.oneof(
  maker,
  maker,
  fc.dictionary(fc.constantFrom(...names), maker, { maxKeys: 3 }),
);
const make = (spec): any =>
  typeof spec === "number"
    ? makers[spec]()
    : Object.fromEntries(Object.entries<number>(spec).map(([name, at]) => [name, makers[at]()]));

/** Runs calls with odd arguments, in a scratch folder that is also the place for temporary files. */
async function fuzz(
  call: (args: any[]) => any,
  row: (args: any[]) => readonly string[],
  runs = 150,
) {
  const home = process.cwd();
  const attempt = async (specs) => {
    const { dir } = scratch(subjects);
    process.chdir(dir);
    const args = specs.map(make);
    const result = await withEnv({ TMPDIR: dir }, async () => call(args));
    expect(result).toBeInstanceOf(result.isOk() ? Ok : Err);
    if (result.isOk()) return void (await result.value?.close?.());
    expect(row(args)).toContain(result.error.kind);
    expect(result.error.message).not.toMatch(/\p{Cc}/u);
    expect(JSON.parse(JSON.stringify(result.error))).toStrictEqual(structuredClone(result.error));
  };
  await fc
    .assert(fc.asyncProperty(fc.array(argument, { maxLength: 4 }), attempt), seeded(runs))
    .finally(() => process.chdir(home));
}

/** The row of a call, by its options as far as they can be read. */
function rowBy(op: string, options) {
  try {
    return rowOf(op, {
      signal: options?.signal,
      exclusive: options?.exclusive,
      overwrite: options?.overwrite,
    });
  } catch {
    return rowOf(op);
  }
}

test.each(Object.entries<any>(sync))("%s of kindfs/sync", async (op, operation) => {
  const at = fileSystemRows[op].args.indexOf("options");
  await fuzz(
    (args) =>
      fileSystemRows[op].stream ? Result.combine([...operation(...args)]) : operation(...args),
    (args) => rowBy(op, args[at]).filter((kind) => kind !== "Aborted" && kind !== "TimedOut"),
  );
});

test.each(Object.entries<any>(fileSystemRows))("%s", async (op, { args: layout, stream }) => {
  const call = (args) => {
    // A descriptor must not be one that the test runner owns, and a watch must end.
    if (op === "fileFromFd" && Number.isInteger(args[0]) && args[0] >= 0) args[0] = 9999;
    let outcome = k.host[op](...args);
    if (op === "watch")
      return Promise.race([
        (outcome = outcome[Symbol.asyncIterator]()).next(),
        new Promise((done) => setTimeout(done, 20)),
      ]).then(
        async (step: any) => (await outcome.return(), step?.value ?? k.bytesReader("").seek(0)),
      );
    if (!stream) expect(outcome).toBeInstanceOf(ResultAsync);
    return stream ? outcome.toArray() : outcome;
  };
  const row = (args) => rowBy(op, args[layout.indexOf("options")]);
  await fuzz(call, row);
  // Again with a good path, so that the later arguments are reached.
  if (layout[0] === "path")
    await fuzz(
      (args) => call(["file", ...args]),
      (args) => row(["file", ...args]),
      100,
    );
});

test.each(Object.keys(fileCalls))("%s of a file", (op) =>
  fuzz(
    async (args) => {
      await using file = await value(k.create("own"));
      return await file[op.replace("file.", "")](...args);
    },
    () => widestRow(op),
  ),
);

const folded = (stream) => stream.toArray();
const functions: Record<string, (...args: any[]) => any> = {
  copy: k.copy,
  readAll: k.readAll,
  readFull: k.readFull,
  writeJsonLines: (...args) => (k.writeJsonLines as any)(...args),
  scan: (...args) => folded((k.scan as any)(...args)),
  lines: (...args) => folded((k.lines as any)(...args)),
  jsonLines: (...args) => folded((k.jsonLines as any)(...args)),
  setEnv: os.setEnv,
  unsetEnv: os.unsetEnv,
  requireEnv: os.requireEnv,
  readEnv: os.readEnv,
  chdir: os.chdir,
  findProcess: os.findProcess,
  // The command is never one that exists.
  run: (_, ...rest) => os.run("./no-such-program", ...rest),
  startProcess: (_, ...rest) => os.startProcess("./no-such-program", ...rest),
};

test.each(Object.entries(functions))("%s", (op, call) =>
  fuzz(
    (args) => call(...args),
    () => widestRow(op),
  ),
);

const wrappers = [
  "bytesReader",
  "limitReader",
  "sectionReader",
  "teeReader",
  "multiReader",
  "bufferedReader",
  "fromNodeReadable",
  "fromWebReadable",
  "multiWriter",
  "countingWriter",
  "bufferedWriter",
  "fromNodeWritable",
  "fromWebWritable",
];

test.each(wrappers)("%s", (name) =>
  fuzz(
    (args) => {
      const made = k[name](...args);
      return made.read
        ? k.readAll(made)
        : made.write("a").andThen(() => made.close?.() ?? made.write(""));
    },
    () => ["Io", "InvalidArgument"],
  ),
);

test.each(["bracket", "scoped", "traverse", "retry"])("%s", (name) =>
  fuzz(
    (args) => k[name](...args),
    () => ["Io", "Aborted"],
  ),
);

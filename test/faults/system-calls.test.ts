// Fails real system calls with strace, and checks in its log that each fault fired.
import fs from "node:fs";
import { expect, test } from "vitest";
import { inChild } from "../support/children.js";
import { needs } from "../support/needs.js";
import { scratch, snapshot } from "../support/scratch.js";

needs("strace");

const renames = "rename,renameat,renameat2";
const atomic = `k.writeFileAtomic(path, "new")`;
const buffered = `k.create(path).andThen((file) => k.bracket(k.bufferedWriter(file), (writer) => writer.write("new")))`;

test.each([
  // What is called; the calls that fail, and how; whether only on the file; the error; what is left.
  [`k.readFile(path)`, "openat", "EMFILE", true, { kind: "Exhausted" }, "old"],
  [`k.readFile(path)`, "openat", "ESTALE", true, { kind: "Io" }, "old"],
  [`k.writeFile(path, "new")`, "openat", "EROFS", true, { kind: "ReadOnly", written: 0 }, "old"],
  [`k.readFile(path)`, "read", "EIO", true, { kind: "Io" }, "old"],
  [`k.readFile(path)`, "read", "ENOSPC", true, { kind: "Io" }, "old"],
  [`k.readLines(path).toArray()`, "read", "ENOMEM", true, { kind: "Exhausted" }, "old"],
  [`k.appendFile(path, "new")`, "write", "EDQUOT", true, { kind: "NoSpace", written: 0 }, "old"],
  [buffered, "write", "ENOSPC", true, { kind: "NoSpace", op: "write" }, ""],
  [`k.writeFile(path, "new")`, "close", "EDQUOT", true, { kind: "NoSpace", written: 3 }, "new"],
  [buffered, "close", "EIO", true, { kind: "Io", op: "close" }, "new"],
  [
    `k.bracket(k.open(path), (file) => file.sync())`,
    "fsync",
    "EIO",
    true,
    { kind: "Io", op: "sync" },
    "old",
  ],
  [atomic, "fsync", "EIO:when=1", false, { kind: "Io", replaced: false }, "old"],
  [atomic, "fsync", "EIO:when=2", false, { kind: "Io", replaced: true }, "new"],
  [atomic, renames, "EBUSY", false, { kind: "Busy", replaced: false }, "old"],
  [`k.rename(path, path + "2")`, renames, "EXDEV", false, { kind: "CrossDevice" }, "old"],
  [
    `k.copyFile(process.execPath, path, { overwrite: true })`,
    "copy_file_range,sendfile",
    "ENOSPC",
    false,
    { kind: "NoSpace", replaced: false },
    "old",
  ],
])("%s, when %s gives %s", async (call, calls, fault, onFile, expected, left) => {
  const { dir, at } = scratch({ file: "old" });
  const log = scratch().at("log");
  const strace = [
    "strace",
    "-f",
    "-qq",
    "-o",
    log,
    ...(onFile ? ["-P", at("file")] : []),
    "-e",
    `trace=${calls}`,
    "-e",
    `inject=${calls}:error=${fault}`,
  ];
  // strace counts for each thread apart, and cannot see into io_uring.
  const env = { UV_THREADPOOL_SIZE: "1", UV_USE_IO_URING: "0" };
  const error = await inChild(
    `const [path] = args; say((await ${call}).error ?? "no error")`,
    [at("file")],
    { before: strace, env },
  );
  const [code] = fault.split(":");
  expect(fs.readFileSync(log, "utf8")).toMatch(new RegExp(`= -1 ${code} .*\\(INJECTED\\)`));
  expect(error).toMatchObject({
    ...expected,
    code,
    [call.includes("copyFile") ? "dest" : "path"]: at("file"),
  });
  expect(snapshot(dir)).toEqual({ file: `file 644 ${left}` });
});

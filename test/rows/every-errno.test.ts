// Injects every errno that the system defines into every operation, from its first call on.
import childProcess from "node:child_process";
import fs from "node:fs";
import nodeOs, { constants } from "node:os";
import { describe, expect, test } from "vitest";
import * as os from "kindfs/os";
import { faulty, systemError } from "../support/faulty.js";
import { sweeps } from "../support/forms.js";
import { replacing } from "../support/machine.js";
import { fileCalls, subjectOf, subjects } from "../support/handle-calls.js";
import { needs } from "../support/needs.js";
import { operations } from "../support/operations.js";
import { value } from "../support/results.js";
import { kindOfErrno, rowOf } from "../support/rows.js";
import { fileWith, scratch } from "../support/scratch.js";

needs("POSIX error codes");

const errnos = Object.keys(constants.errno);
const isAlias = (code: string, name: string) => constants.errno[code] === constants.errno[name];

/** Where an operation gives an errno a meaning of its own, as its contract says. */
const reworded = {
  "exists ENOENT": "ok",
  "exists ENOTDIR": "ok",
  "removeAll ENOENT": "ok",
  "rename EISDIR": "AlreadyExists",
  "rename ENOTEMPTY": "AlreadyExists",
  "truncate ENXIO": "InvalidArgument",
  "createTemp EEXIST": "Io",
};

function expectInRow(op: string, name: string, result, path: string) {
  const where = `${op} ${name}`;
  if (where in reworded)
    return expect(result.isOk() ? "ok" : result.error.kind, where).toBe(reworded[where]);
  const { kind, code, op: named, path: shown, message } = result.error;
  const expected = rowOf(op).includes(kindOfErrno[name]) ? kindOfErrno[name] : "Io";
  expect(kind, where).toEqual(expected);
  expect(isAlias(code, name), where).toBe(true);
  expect(named, where).toEqual(op);
  expect(shown, where).toEqual(path);
  expect(message, where).not.toMatch(/temporary\/name|Unknown system error/);
}

describe.each(sweeps)("$name", ({ host, sweep }) => {
  const own = Object.entries(operations).filter(([op]) => op in host);

  test.each(own)("%s", async (op, call) => {
    const { at } = scratch(subjects);
    const path = at(subjectOf(op));
    for (const name of errnos) {
      const result = await sweep(
        () => name,
        (files) => call(files, path, at("other")),
      );
      expectInRow(op, name, result, /temp/i.test(op) ? `${path}/*` : path);
    }
  });
});

test.each(Object.entries(fileCalls))("%s of a file", async (op, call) => {
  const path = fileWith("a");
  for (const name of errnos) {
    let armed = false;
    const file = await value(
      faulty(() => (armed ? name : undefined)).openFile(path, { read: true, write: true }),
    );
    armed = true;
    expectInRow(op, name, await call(file), path);
    armed = false;
    await file.close().unwrapOr(undefined);
  }
});

test("fileFromFd", async () => {
  const fd = fs.openSync(fileWith(""), "r");
  for (const name of errnos.filter((one) => one !== "EBADF"))
    expectInRow("fileFromFd", name, await faulty(() => name).fileFromFd(fd), `/dev/fd/${fd}`);
  fs.closeSync(fd);
});

test.each([
  ["run", childProcess, "spawn", () => os.run("/bin/true"), "/bin/true"],
  ["startProcess", childProcess, "spawn", () => os.startProcess("/bin/true"), "/bin/true"],
  ["chdir", process, "chdir", () => os.chdir("a"), "a"],
  ["cwd", fs.realpathSync, "native", os.cwd, ""],
  ["hostname", nodeOs, "hostname", os.hostname, ""],
  ["groupIds", process, "getgroups", os.groupIds, ""],
])("%s", async (op, holder, key, call: any, path) => {
  for (const name of errnos) {
    const fail = () => {
      throw systemError(name, key);
    };
    expectInRow(op, name, await replacing(holder, key, fail, call), path);
  }
});

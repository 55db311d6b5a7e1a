// How to provoke each kind of each operation of a file system: by the real condition where a test
// can make it, and otherwise by the errno at the driver.
import fs from "node:fs";
import * as t from "io-ts";
import { otherDevice } from "../support/devices.js";
import { failing, faulty } from "../support/faulty.js";
import type { Form } from "../support/forms.js";
import { fileCalls, subjectOf, subjects } from "../support/handle-calls.js";
import { operations } from "../support/operations.js";
import { timedOut, value } from "../support/results.js";
import { kindOfErrno } from "../support/rows.js";
import { asOrdinaryUser, mkfifo, scratch } from "../support/scratch.js";

export const signals = {
  Aborted: () => ({ signal: AbortSignal.abort() }),
  TimedOut: () => ({ signal: timedOut() }),
};
export const errnoFor = (kind: string) =>
  Object.keys(kindOfErrno).find((name) => kindOfErrno[name] === kind) ?? "EIO";

const layout = {
  ...subjects,
  "locked/a": "",
  locked: "dir 000",
  loop: "link loop",
  "not-json": "{",
  "wrong-shape": "[]",
};

/** Paths that give a kind to any operation. */
const paths = {
  NotFound: "no/such",
  PermissionDenied: "locked/a",
  NotDirectory: "file/x",
  InvalidPath: "n".repeat(300),
  IsDirectory: "dir",
  InvalidEncoding: "not-text",
  InvalidJson: "not-json",
  InvalidShape: "wrong-shape",
};

/** Real conditions that are particular to one operation. */
const particularTo = ({
  host,
  faulty,
}: Form): Record<string, (at: (name: string) => string) => any> => ({
  "readFile TooLarge": (at) => host.readFile(at("file"), { maxBytes: 0 }),
  "readText TooLarge": (at) => host.readText(at("file"), { maxBytes: 0 }),
  "readJson TooLarge": (at) => operations.readJson(host, at("file"), 0, { maxBytes: 0 }),
  "readAs TooLarge": (at) => operations.readAs(host, at("file"), 0, { maxBytes: 0 }),
  "glob InvalidArgument": (at) => host.glob("[z-a]", { cwd: at("dir") }).toArray(),
  "readLines TooLarge": (at) => operations.readLines(host, at("file"), 0, { maxLineBytes: 0 }),
  "readJsonLines TooLarge": (at) =>
    operations.readJsonLines(host, at("file"), 0, { maxLineBytes: 0 }),
  "writeFile NoSpace": () => host.writeFile("/dev/full", "a"),
  "appendFile NoSpace": () => host.appendFile("/dev/full", "a"),
  "writeFileAtomic InvalidArgument": (at) => host.writeFileAtomic(mkfifo(at("fifo")), ""),
  "writeJson InvalidArgument": (at) => host.writeJson(at("file"), NaN),
  "updateJson InvalidArgument": (at) => host.updateJson(at("file"), t.number, () => NaN),
  "mkdirAll NotFound": () => host.mkdirAll(""),
  "remove NotEmpty": (at) => host.remove(at("dir")),
  "remove InvalidArgument": (at) => host.remove(at("dir/.")),
  "removeAll InvalidArgument": (at) => host.removeAll(at("dir/.")),
  "removeAll NotEmpty": (at) =>
    faulty((call) => void (call === "rmdir" && fs.writeFileSync(at("dir/late"), ""))).removeAll(
      at("dir"),
    ),
  "rename InvalidArgument": (at) => host.rename(at("dir"), at("dir/x")),
  "rename Busy": (at) => host.rename(at("dir/."), at("x")),
  "readLink InvalidArgument": (at) => host.readLink(at("file")),
  "chmod InvalidArgument": (at) => host.chmod(at("file"), -1),
  "chown InvalidArgument": (at) => host.chown(at("file"), -2, 0),
  "lchown InvalidArgument": (at) => host.lchown(at("file"), -2, 0),
  "chtimes InvalidArgument": (at) => host.chtimes(at("file"), NaN, 0),
  "truncate InvalidArgument": (at) => host.truncate(at("file"), -1),
  "openFile InvalidArgument": (at) => host.openFile(at("file"), { truncate: true }),
  "fileFromFd Closed": () => host.fileFromFd(9999),
  "fileFromFd InvalidArgument": () => host.fileFromFd(-1),
  "fileFromFd Io": () => failing("fstat", "EIO").fileFromFd(0),
  "fileFromFd Aborted": () => host.fileFromFd(0, signals.Aborted()),
  "fileFromFd TimedOut": () => host.fileFromFd(0, signals.TimedOut()),
  "copyFile InvalidArgument": (at) => host.copyFile(at("file"), at("link")),
  "copyFile Unsupported": (at) => host.copyFile(mkfifo(at("fifo")), at("other")),
  "copyTree InvalidArgument": (at) => host.copyTree(at("dir"), at("dir/x")),
  "copyTree Unsupported": (at) => host.copyTree(mkfifo(at("fifo")), at("other")),
  "copyTree IsDirectory": (at) => host.copyTree(at("file"), at("dir"), { overwrite: true }),
  "move InvalidArgument": (at) => host.move(at("dir"), at("dir/x")),
  "move IsDirectory": (at) => host.move(at("file"), at("dir"), { overwrite: true }),
  ...Object.fromEntries(
    ["createTemp", "mkdirTemp", "tempFile", "tempDirectory"].map((op) => [
      `${op} InvalidArgument`,
      (at) => host[op]({ dir: at("dir"), pattern: "/" }),
    ]),
  ),
  ...(otherDevice &&
    Object.fromEntries(
      ["rename", "link"].map((op) => [
        `${op} CrossDevice`,
        (at) => host[op](at("file"), scratch({}, otherDevice).at("x")),
      ]),
    )),
});

export function provokeOnPath(form: Form, op: string, kind: string) {
  const { host, faulty } = form;
  const particular = particularTo(form);
  return asOrdinaryUser(async () => {
    const { at } = scratch(layout);
    fs.writeFileSync(at("not-text"), Buffer.of(0xff));
    const call = operations[op];
    if (particular[`${op} ${kind}`]) return particular[`${op} ${kind}`](at);
    if (kind in paths) return call(host, at(paths[kind]), at("other"));
    if (kind in signals) return call(host, at(subjectOf(op)), at("other"), signals[kind]());
    if (kind === "AlreadyExists") return call(host, at("file"), at("dir"), { exclusive: true });
    return call(
      faulty(() => errnoFor(kind)),
      at(subjectOf(op)),
      at("other"),
    );
  });
}

/** Real conditions for a file's methods: what to open, and what to call. */
const onFile: Record<string, [string, ((file) => any)?]> = {
  "read IsDirectory": ["dir"],
  "readAt IsDirectory": ["dir"],
  "readAt Unsupported": ["fifo"],
  "writeAt Unsupported": ["fifo"],
  "seek Unsupported": ["fifo"],
  "sync InvalidArgument": ["fifo"],
  "write NoSpace": ["/dev/full"],
  "writeAt NoSpace": ["/dev/full"],
  "readAt InvalidArgument": ["file", (file) => file.readAt(Buffer.alloc(1), -1)],
  "writeAt InvalidArgument": ["file", (file) => file.writeAt("a", -1)],
  "seek InvalidArgument": ["file", (file) => file.seek(-1)],
  "file.truncate InvalidArgument": ["fifo"],
  "file.chmod InvalidArgument": ["file", (file) => file.chmod(-1)],
  "file.chown InvalidArgument": ["file", (file) => file.chown(-2, 0)],
  "file.chown PermissionDenied": ["file", (file) => file.chown(0, 0)],
};

export function provokeOnHandle(op: string, kind: string) {
  return asOrdinaryUser(async () => {
    const { dir, at } = scratch(subjects);
    mkfifo(at("fifo"));
    const real = onFile[`${op} ${kind}`];
    const injects = !real && kind !== "Closed" && !(kind in signals);
    let armed = false;
    const on = faulty(() => (armed && injects ? errnoFor(kind) : undefined));
    const [name = "file", call = fileCalls[op] ?? ((held) => held[op.split(".")[1]]())] =
      real ?? [];
    const path = name.startsWith("/") ? name : at(name);
    const opening =
      op === "root.close"
        ? on.openRoot(dir)
        : op === "temp.close"
          ? on.tempDirectory({ dir })
          : op.startsWith("lock.")
            ? on.lock(path)
            : on.openFile(path, { read: true, write: name !== "dir" });
    await using handle: any = await value<any, any>(opening);
    if (kind === "Closed") await value(handle.close());
    armed = true;
    return await (call as any)(handle, signals[kind]?.()).then(
      (result) => ((armed = false), result),
    );
  });
}

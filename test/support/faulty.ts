import fs from "node:fs";
import { constants } from "node:os";
import { getSystemErrorMap } from "node:util";
import { fileSystem } from "kindfs";

const driver = fs.readFileSync(new URL("../../src/driver/driver.ts", import.meta.url), "utf8");
const [members] = /^export interface Driver \{$.*?^\}$/ms.exec(driver)!;

/** The names of the methods of `Driver`. */
export const driverMethods = [...members.matchAll(/^ {2}(\w+)\??[(<]/gm)].map(([, name]) => name);

/** The functions of node:fs that kindfs calls. Each has a method of its name in `Driver`. */
export const calls = driverMethods.filter((name) => name in fs);

/** An error just as Node makes it, which for an errno that libuv does not know has no name. */
export function systemError(name: string, syscall: string) {
  const errno = -constants.errno[name];
  const [code, words] =
    getSystemErrorMap().get(errno) ?? Array(2).fill(`Unknown system error ${errno}`);
  return Object.assign(new Error(`${code}: ${words}, ${syscall} '/a/temporary/name'`), {
    code,
    errno,
    syscall,
  });
}

/** Gives the name of the errno with which a call is to fail, or nothing. */
export type Decide = (call: string, args: any[]) => string | undefined | void;

/**
 * The real file system, except that a call fails if `decide` gives an errno's name for it. `decide`
 * may also just watch. A failed `close` has closed all the same, as on Linux.
 */
export function faulty(decide: Decide) {
  const wrap =
    (call: string, real: any) =>
    (...args: any[]) => {
      const name = decide(call, args.slice(0, -1));
      if (!name) return real(...args);
      const fail = () => args.at(-1)(systemError(name, call));
      return call === "close" ? fs.close(args[0], fail) : setImmediate(fail);
    };
  const wrapped: any = Object.fromEntries(calls.map((call) => [call, wrap(call, fs[call])]));
  wrapped.realpath.native = wrap("realpath", fs.realpath.native);
  return fileSystem({ ...wrapped, Stats: fs.Stats, constants: fs.constants });
}

/** The errnos by which a volume says that it cannot sync. */
const cannotSync = /^(EINVAL|EISDIR|EPERM|EACCES|ENOSYS|ENOTSUP|EOPNOTSUPP)$/;

/**
 * A `decide` that fails the nth call. `seen` tells which call that was, and whether the failure may have
 * lost what was written, which no look at the tree would show.
 */
export function failingNth(nth: number, errno?: string) {
  const seen = { calls: 0, failed: "", losesWrite: false };
  const written = new Set<unknown>();
  const decide: Decide = (call, [file]) => {
    if (call === "write") written.add(file);
    const closesWritten = call === "close" && written.delete(file);
    if (++seen.calls !== nth) return undefined;
    seen.failed = call;
    seen.losesWrite = closesWritten || (call === "fsync" && !cannotSync.test(errno!));
    return errno;
  };
  return { decide, seen };
}

/** The real file system, on which every call of one sort fails. */
export const failing = (call: string, name: string) =>
  faulty((made) => (made === call ? name : undefined));

/** The real file system without /proc, on which a Root must check and then use. */
export const withoutProc = () =>
  faulty((_, [path]) => (String(path).startsWith("/proc/") ? "ENOENT" : undefined));

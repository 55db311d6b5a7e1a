/** Names the running thread in a way that another process can check for life. */
import { andFinally, hasCode } from "../operation/recovery.js";
import { runBlocking, type Steps } from "../operation/steps.js";
import { hostDriver } from "../driver/host-driver.js";

/** A process, or on Linux one thread of a process. */
export interface Owner {
  /** The same for all who see the same process ids. */
  readonly machine: string;
  readonly pid: number;
  /** When it started, which tells it from a later one with its id. It is 0 where that is not known. */
  readonly started: number;
}

/** The 64-bit FNV-1a hash of UTF-8 text, as 16 hex digits. */
export function shortHash(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, "0");
}

/** Failures that tell nothing about what /proc holds, since the next try may succeed. */
const passingCodes = ["EMFILE", "ENFILE", "ENOMEM", "EINTR", "EAGAIN", "EIO"];

/** Gives `undefined` if /proc is missing or closed to this process. A passing failure is thrown on. */
function* ifProcTells<T>(steps: Steps<T>): Steps<T | undefined> {
  try {
    return yield* steps;
  } catch (thrown) {
    if (hasCode(thrown, ...passingCodes)) throw thrown;
    return undefined;
  }
}

/** Reads the first KiB of a file in /proc, which holds all that is needed here. */
function* readProcFile(path: string): Steps<string> {
  const fd = yield* hostDriver.open(path, { read: true });
  const buffer = Buffer.alloc(1024);
  const count = yield* andFinally(hostDriver.read(fd, buffer, null), () => hostDriver.close(fd));
  return buffer.toString("latin1", 0, count);
}

function* readProcStat(
  of: number | "thread-self",
): Steps<{ pid: number; state: string; started: number }> {
  const line = yield* readProcFile(`/proc/${of}/stat`);
  // The program's name is field 2, and may hold spaces and brackets. These start at field 3, the
  // state. Field 22 is the start time.
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  return { pid: parseInt(line), state: fields[0] ?? "", started: Number(fields[22 - 3]) };
}

function* ownerOnLinux(): Steps<Owner | undefined> {
  // A /proc that was mounted for another namespace has other ids.
  if ((yield* hostDriver.readlink("/proc/self")) !== String(process.pid)) return undefined;
  const boot = (yield* readProcFile("/proc/sys/kernel/random/boot_id")).trim();
  const pids = yield* hostDriver.readlink("/proc/self/ns/pid");
  const clock = (yield* ifProcTells(hostDriver.readlink("/proc/self/ns/time"))) ?? "";
  const { pid, started } = yield* readProcStat("thread-self");
  return Number.isInteger(pid + started)
    ? { machine: shortHash(`${boot} ${pids} ${clock}`), pid, started }
    : undefined;
}

function findOwner(): Owner {
  const { pid, platform } = process;
  if (platform !== "linux") {
    const name = process.getBuiltinModule("node:os").hostname();
    return { machine: shortHash(`${platform} ${name}`), pid, started: 0 };
  }
  // Only this thread can ask who it is. /proc is in memory, so these calls wait for no device.
  const found = runBlocking(ifProcTells(ownerOnLinux()));
  // Containers may share a host name and not their ids, so without /proc nobody may probe this one.
  return found ?? { machine: shortHash(String(Math.random())), pid, started: 0 };
}

/** Each thread loads this module anew, and so finds its own. */
let self: Owner | undefined;

/** Whether {@link thisOwner} has its answer already, and so cannot fail. */
export function knowsThisOwner(): boolean {
  return self !== undefined;
}

/** The thread that is running. */
export function thisOwner(): Owner {
  self ??= findOwner();
  return self;
}

/** Whether an owner is still running, or `undefined` if that cannot be told from here. */
export function* isAlive({ machine, pid, started }: Owner): Steps<boolean | undefined> {
  if (machine !== thisOwner().machine) return undefined;
  try {
    process.kill(pid, 0);
  } catch (thrown) {
    if (hasCode(thrown, "ESRCH")) return false;
  }
  if (started === 0) return undefined;
  try {
    const now = yield* ifProcTells(readProcStat(pid));
    // A process that was killed keeps its id, as a zombie (Z) or dead (X), until its parent has waited for it.
    return now && now.started === started && now.state !== "Z" && now.state !== "X";
  } catch {
    return true; // Its id is in use, and the next probe may tell more.
  }
}

/**
 * The calls that may need a second try. They are steps and not generators, since nearly every
 * operation makes them, and a generator costs a tenth of a cached system call.
 */
import type * as NodeFs from "node:fs";
import { withErrnoName } from "../../operation/errno-name.js";
import { hasCode } from "../../operation/recovery.js";
import { Step } from "../../operation/steps.js";
import type { Status } from "../status.js";
import { blockOn, hostFs, waitOn } from "./system-call.js";

const exactly = { bigint: true };

const rounded = { bigint: false, throwIfNoEntry: true } as const;

/** The quickest call of all, spelled out so that V8 can inline it. */
function statNow(path: unknown): Status {
  try {
    return hostFs.statSync(path as string, rounded); // Sound: it is a path as node:fs takes it.
  } catch (thrown) {
    throw withErrnoName(thrown);
  }
}

function isRounded(status: Status): boolean {
  return status.ino > Number.MAX_SAFE_INTEGER;
}

/** `stat`, `lstat` or `fstat`. An inode number that a float cannot hold is asked for again. */
export class StatusCall extends Step<Status> {
  constructor(
    private readonly fs: unknown,
    private readonly name: string,
    private readonly subject: unknown,
  ) {
    super();
  }

  block(): Status {
    const { fs, name, subject } = this;
    const status =
      name === "stat" && fs === hostFs ? statNow(subject) : blockOn<Status>(fs, name, [subject]);
    if (!isRounded(status)) return status;
    return { ...status, ino: blockOn<NodeFs.BigIntStats>(fs, name, [subject, exactly]).ino };
  }

  async wait(): Promise<Status> {
    const { fs, name, subject } = this;
    const status = await waitOn<Status>(fs, name, [subject]);
    if (!isRounded(status)) return status;
    return { ...status, ino: (await waitOn<NodeFs.BigIntStats>(fs, name, [subject, exactly])).ino };
  }
}

/**
 * `open`, with O_NONBLOCK: without it a FIFO would hold one of libuv's threads, and no signal could free
 * it. EAGAIN means that a file server holds a lease, and a plain open waits the moment that recalling it takes.
 */
export class OpenCall extends Step<number> {
  constructor(
    private readonly fs: unknown,
    private readonly plain: [path: string | Buffer, bits: number, mode: number],
    private readonly nonBlocking: number,
    private readonly mayBlock: boolean,
  ) {
    super();
  }

  block(): number {
    try {
      if (!this.mayBlock) return blockOn(this.fs, "open", this.atOnce());
    } catch (thrown) {
      if (!hasCode(thrown, "EAGAIN")) throw thrown;
    }
    return blockOn(this.fs, "open", this.plain);
  }

  wait(): Promise<number> {
    return waitOn<number>(this.fs, "open", this.atOnce()).catch((thrown: unknown) => {
      if (!hasCode(thrown, "EAGAIN")) throw thrown;
      return waitOn<number>(this.fs, "open", this.plain);
    });
  }

  private atOnce(): unknown[] {
    const [path, bits, mode] = this.plain;
    return [path, bits | this.nonBlocking, mode];
  }
}

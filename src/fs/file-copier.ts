import { type Driver, type Status, typeOf } from "../driver/driver.js";
import { tolerate, unsupported } from "../driver/errno.js";
import { gate } from "../driver/gate.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { checkSignal } from "../flow/signal.js";
import { pump } from "../io/copy.js";
import { Descriptor, thenClose } from "./descriptor.js";
import { modeOfCopy, modeOfSuccessor, tryOwner } from "./ownership.js";
import { besideTarget, orDiscard, syncPath } from "./staging.js";

/** What a copy takes along besides content and mode. */
export interface Fidelity {
  readonly times: boolean;
  /** For a move: keep the owner where allowed, and have it all on the device before the source goes. */
  readonly moving: boolean;
}

/** The kernel's copy cannot be stopped, so under a signal a file larger than this is streamed. */
const largestUninterruptible = 2 ** 20;

/** Copies single entries, from one driver to the same or another. */
export class FileCopier {
  constructor(
    readonly source: Driver,
    readonly target: Driver,
    readonly fidelity: Fidelity,
    readonly signal: Signal,
  ) {}

  /** Copies a regular file to a path at which nothing is. A failure leaves nothing there. */
  async createFile(from: string, to: string, status: Status): Promise<void> {
    const { source, target, signal } = this;
    // The kernel's copy goes by the stated size, which is false in /proc and /sys, where nothing has
    // blocks. It also sets setuid, whoever the new owner is.
    const plain = status.blocks > 0 && (status.mode & 0o6000) === 0;
    const byKernel =
      source === target &&
      source.native &&
      plain &&
      !(signal && status.size > largestUninterruptible);
    await gate.run(signal, (leave) =>
      byKernel ? source.copyFile(from, to) : this.stream(from, to, leave),
    );
    await orDiscard(target, to, () => this.finish(to, status));
  }

  /** Makes a link with the same text as another, at a path at which nothing is. */
  async createLink(from: string, to: string, status: Status): Promise<void> {
    await this.target.symlink(await this.source.readlink(from), to);
    await orDiscard(this.target, to, () => this.finish(to, status));
  }

  /** Has `create` make the new entry under another name, then puts it in the old one's place. */
  async replace(to: string, create: (path: string) => Promise<void>): Promise<void> {
    const [temporary] = await besideTarget(to, create);
    await orDiscard(this.target, temporary, () => {
      checkSignal(this.signal);
      return this.target.rename(temporary, to);
    });
  }

  /** Gives a copy the rest of what it is to keep. A directory gets its mode here, once it is full. */
  async finish(to: string, status: Status): Promise<void> {
    const { target, fidelity } = this;
    const type = typeOf(status);
    if (fidelity.moving && type !== "symlink") await syncPath(target, to);
    let mode = type === "directory" ? status.mode & 0o7777 : undefined;
    if (fidelity.moving) {
      await tryOwner((uid, gid) => target.lchown(to, uid, gid), status);
      if (type !== "symlink") mode = modeOfSuccessor(status, await target.lstat(to));
    }
    if (mode !== undefined) await target.chmod(to, mode).catch(tolerate(...unsupported));
    await this.keepTimes(to, status);
  }

  /** Gives a copy its source's times, if that is wanted. */
  async keepTimes(to: string, status: Status): Promise<void> {
    const { target } = this;
    if (!this.fidelity.times) return;
    if (typeOf(status) !== "symlink") await target.utimes(to, status.atimeMs, status.mtimeMs);
    else await target.lutimes(to, status.atimeMs, status.mtimeMs).catch(tolerate(...unsupported));
  }

  private async stream(from: string, to: string, leave: () => void): Promise<void> {
    const { source, target, signal } = this;
    const input = new Descriptor(source, await source.open(from, { read: true }), false);
    const made = { yet: false };
    const copy = async (): Promise<void> => {
      const status = await input.stat();
      if (typeOf(status) !== "file") throw notCopyable(status);
      const fd = await target.open(to, { write: true, create: true, exclusive: true }, 0o600);
      made.yet = true;
      const output = new Descriptor(target, fd, false);
      await thenClose(output, async () => {
        const fill = (buffer: Buffer): Promise<number> => {
          checkSignal(signal);
          return input.read(buffer, null, signal);
        };
        await pump(fill, (data) => output.write(data, null, signal));
        const mode = modeOfCopy(status, status.mode & 0o6000 ? await output.stat() : status);
        await target.fchmod(fd, mode).catch(tolerate(...unsupported));
      });
    };
    try {
      await thenClose(input, copy);
    } catch (thrown) {
      if (!made.yet) throw thrown;
      leave();
      await orDiscard(target, to, () => Promise.reject(thrown));
    }
  }
}

/** The fault for a source that is not a regular file. Opening a FIFO could hang, so none is opened. */
export function notCopyable(status: Status): unknown {
  const type = typeOf(status);
  return type === "directory"
    ? fault("EISDIR", "source: is a directory")
    : fault("ENOTSUP", `cannot copy a ${type}`);
}

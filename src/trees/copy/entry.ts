/** Copies one file or link, with its mode and whatever else it is to keep. */
import { descriptorLimitOf } from "../../driver/descriptor-limit.js";
import type { Driver } from "../../driver/driver.js";
import { hostDriver, isPlainHost } from "../../driver/host-driver.js";
import { isUnderPermissionModel } from "../../driver/node/permission-model.js";
import { copyChangesOwnerTest } from "../../driver/node/runtime.js";
import { copySmall } from "../../driver/quick/small-copy.js";
import { type Status, typeOf } from "../../driver/status.js";
import { isOnWindows } from "../../paths/windows.js";
import type { Signal } from "../../errors/rows.js";
import type { Make } from "../../files/temporary/fresh-name.js";
import { modeOfSuccessor, tryOwner } from "../../files/atomic/ownership.js";
import { blameDestination, onDestination, onSource } from "../../files/sides/blame.js";
import { diagnoseCopy } from "../../files/sides/diagnosis.js";
import {
  onlyReplaceLeaves,
  orDiscard,
  renameOver,
  syncPath,
  withStaged,
} from "../../files/atomic/staging.js";
import { hasCode, ignoreFailure, tolerate, unsupportedCodes } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import type { Steps } from "../../operation/steps.js";
import { copyByReading, isSparse, type Sides } from "./by-reading.js";

/** What a copy takes along besides content and mode, and how sure it must be to last. */
export interface Fidelity {
  readonly times: boolean;
  /** Keep the owner where that is allowed, as a move does. */
  readonly owner: boolean;
  /** `true` syncs every copy, and `false` none. Otherwise it syncs each that replaces an old file. */
  readonly durable: boolean | undefined;
}

/** The kernel's copy cannot be stopped, so under a signal a file larger than this is read. */
const largestUninterruptible = 2 ** 20;
/** The largest quick copy. A long queue of these does not keep other calls from the threads for long. */
const largestQuick = 2 ** 16;

/** Throws unless what is at a destination is a regular file or a link, which may be replaced. */
export function requireReplaceable(old: Status): void {
  try {
    onlyReplaceLeaves(old);
  } catch (thrown) {
    throw blameDestination(thrown);
  }
}

/** Copies single entries, from one driver to the same or another. */
export class EntryCopier implements Sides {
  /** The temporary names of the copies that are to replace something. */
  private readonly staged = new Set<string>();
  private readonly changesOwner = copyChangesOwnerTest();

  constructor(
    readonly source: Driver,
    readonly target: Driver,
    readonly fidelity: Fidelity,
    readonly signal: Signal,
  ) {}

  /**
   * Copies a regular file to a path at which nothing is. A failure leaves nothing there. `parent`
   * describes the directory that the copy goes in, unless the owner is to be kept anyway.
   */
  *createFile(from: string, to: string, status: Status, parent?: Status): Steps<void> {
    const { source, target } = this;
    // A back end that stalls must not hold the host's slots.
    const limit = descriptorLimitOf(source.backEnd === hostDriver.backEnd ? target : source);
    const replaces = this.staged.delete(to);
    const sync = (this.fidelity.durable ?? replaces) && isUnderPermissionModel(target);
    yield* limit.run(this.signal, (leave) =>
      !sync && this.kernelMayCopy(status, parent)
        ? this.tryKernel(from, to, status, leave)
        : copyByReading(this, from, to, leave, sync),
    );
    if (this.finishesFiles) yield* this.finishOrDiscard(to, status);
  }

  /** Whether {@link finish} has anything to do for a regular file. */
  private get finishesFiles(): boolean {
    const { durable, owner, times } = this.fidelity;
    return durable === true || owner || times;
  }

  /** Whether {@link tryQuickly} may be used: a copy on the host that is to keep only content and mode. */
  get isPlain(): boolean {
    return isPlainHost(this.source) && isPlainHost(this.target) && !this.finishesFiles;
  }

  /** A quicker {@link createFile} for a small file. If it gives false, it has had no effect. */
  tryQuickly(from: string, to: string, parent: Status | undefined): Promise<boolean> {
    return copySmall(
      from,
      to,
      (status) =>
        typeOf(status) === "file" &&
        status.size <= largestQuick &&
        !isSparse(status) &&
        this.kernelMayCopy(status, parent),
    );
  }

  /** Makes a link with the same text as another, at a path at which nothing is. */
  *createLink(from: string, to: string, status: Status): Steps<void> {
    const text = yield* onSource(this.source.readlink(from));
    yield* onDestination(
      isOnWindows(this.target)
        ? this.createTypedLink(from, text, to)
        : this.target.symlink(text, to),
    );
    yield* this.finishOrDiscard(to, status);
  }

  /** Has `create` make the new entry under another name, then puts it in the old one's place. */
  replace(to: string, status: Status, create: Make<void>): Steps<void> {
    const make: Make<void> = (at) => (this.staged.add(at), create(at));
    return withStaged(this.target, to, make, ({ path }) =>
      onDestination(this.place(path, to, status)),
    );
  }

  /** Gives a copy the rest of what it is to keep. A directory gets its mode here, once it is full. */
  *finish(to: string, status: Status, inheritedBits = 0): Steps<void> {
    const { target, fidelity } = this;
    const type = typeOf(status);
    if (fidelity.durable && type !== "symlink") yield* syncPath(target, to);
    // Windows has no bit for searching a directory, and in memory a copy without one could not be entered.
    const addedBits = inheritedBits | (isOnWindows(this.source) ? 0o111 : 0);
    let mode = type === "directory" ? (status.mode & 0o7777) | addedBits : undefined;
    if (fidelity.owner) {
      yield* tryOwner((uid, gid) => target.lchown(to, uid, gid), status);
      if (type !== "symlink") mode = modeOfSuccessor(status, yield* target.lstat(to));
    }
    if (mode !== undefined) yield* tolerate(target.chmod(to, mode), ...unsupportedCodes);
    if (fidelity.times) yield* this.keepTimes(to, status);
  }

  /** Gives a copy its source's times. */
  keepTimes(to: string, status: Status): Steps<void> {
    const { atimeMs, mtimeMs } = status;
    return typeOf(status) === "symlink"
      ? tolerate(this.target.lutimes(to, atimeMs, mtimeMs), ...unsupportedCodes)
      : this.target.utimes(to, atimeMs, mtimeMs);
  }

  private finishOrDiscard(to: string, status: Status): Steps<void> {
    return onDestination(orDiscard(this.target, to, this.finish(to, status)));
  }

  private *place(staged: string, to: string, status: Status): Steps<void> {
    const { target, fidelity } = this;
    if (fidelity.durable === undefined && typeOf(status) === "file")
      yield* syncPath(target, staged);
    checkSignal(this.signal);
    yield* renameOver(target, staged, to, this);
  }

  /** A link on Windows is to a file or to a directory, and what the copy leads to may not be there yet. */
  private *createTypedLink(from: string, text: string, to: string): Steps<void> {
    const { source, target } = this;
    const found = yield* ignoreFailure(source.stat(from));
    if (found === undefined) return yield* target.symlink(text, to);
    if (typeOf(found) !== "directory") return yield* target.symlink(text, to, "file");
    try {
      yield* target.symlink(text, to, "dir");
    } catch (thrown) {
      // A junction needs no privilege, but can hold only a full path on a drive.
      if (!hasCode(thrown, "EPERM") || !/^[a-z]:\\/i.test(text)) throw thrown;
      yield* target.symlink(text, to, "junction");
    }
  }

  /** Has the kernel copy a file, and reads it instead after a failure that need not be final. */
  private *tryKernel(from: string, to: string, status: Status, leave: () => void): Steps<void> {
    const { source } = this;
    // The kernel's copy fills in holes, and only a clone keeps them.
    const onlyByClone = isSparse(status);
    try {
      return yield* source.copyFile(from, to, onlyByClone);
    } catch (thrown) {
      // Windows's codes are vague here, and `open` both waits for a held file and tells them apart.
      const vague = isOnWindows(source) && hasCode(thrown, "ENOENT", "EPERM", "EBUSY");
      if (!(onlyByClone || vague) || hasCode(thrown, "EEXIST"))
        throw yield* diagnoseCopy({ driver: source, from, to }, thrown);
    }
    yield* copyByReading(this, from, to, leave, false);
  }

  private kernelMayCopy(status: Status, parent: Status | undefined): boolean {
    if (this.source !== this.target || !this.source.native) return false;
    // It goes by the stated size, which is false in /proc and /sys, where nothing has blocks. It also
    // sets setuid, whoever the new owner is.
    if (status.blocks === 0 || (status.mode & 0o6000) !== 0) return false;
    if (this.signal && status.size > largestUninterruptible) return false;
    return parent === undefined || !this.changesOwner(status, parent);
  }
}

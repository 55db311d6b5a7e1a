/** Copies one file or link, with its mode and whatever else it is to keep. */
import { descriptorLimitOf } from "../../driver/descriptor-limit.js";
import type { Driver } from "../../driver/driver.js";
import { hostDriver, isPlainHost } from "../../driver/host-driver.js";
import { isUnderPermissionModel } from "../../driver/node/permission-model.js";
import { copyChangesOwnerTest } from "../../driver/node/runtime.js";
import { copySmall } from "../../driver/quick/small-copy.js";
import { type Status, typeOf } from "../../driver/status.js";
import {
  impliedSearchBits,
  isVagueCopyFailure,
  symlinkLike,
} from "../../driver/windows/copying.js";
import type { Signal } from "../../errors/rows.js";
import { modeOfSuccessor, tryChown } from "../../files/atomic/ownership.js";
import { blameDestination, onDestination, onSource } from "../../files/sides/blame.js";
import { diagnoseCopy } from "../../files/sides/diagnosis.js";
import {
  requireReplaceableType,
  unlinkOnFailure,
  renameOver,
  syncPath,
  withStaged,
} from "../../files/atomic/staging.js";
import { hasCode, refusalCodes, tolerate, unsupportedCodes } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import type { Steps } from "../../operation/steps.js";
import { copyByReading, isSparse, setIdBits, type Sides } from "./by-reading.js";

/** What a copy takes along besides content and mode, and how sure it must be to last. */
export interface Fidelity {
  readonly times: boolean;
  /** Keep the owner where that is allowed, as a move does. */
  readonly owner: boolean;
  /** `true` syncs every copy, and `false` none. Otherwise it syncs each that replaces an old file. */
  readonly durable: boolean | undefined;
}

/** Makes a copy at a path at which nothing is. With `replaces`, it will then be renamed over an old entry. */
export type CreateCopy = (path: string, replaces: boolean) => Steps<void>;

/** The kernel's copy cannot be stopped, so under a signal a file larger than this is read. */
const largestUninterruptible = 2 ** 20;
/** The largest quick copy. A long queue of these does not keep other calls from the threads for long. */
const largestQuick = 2 ** 16;

/** Throws unless what is at a destination is a regular file or a link, which may be replaced. */
export function requireReplaceable(old: Status): void {
  try {
    requireReplaceableType(old);
  } catch (thrown) {
    throw blameDestination(thrown);
  }
}

/** Copies single entries, from one driver to the same or another. */
export class EntryCopier implements Sides {
  private readonly changesOwner = copyChangesOwnerTest();
  /** Set once the volume has refused the kernel's copy, so that no more files are made twice. */
  private kernelIsRefused = false;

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
  *createFile(
    from: string,
    to: string,
    status: Status,
    parent?: Status,
    replaces = false,
  ): Steps<void> {
    const { source, target } = this;
    // A back end that stalls must not hold the host's slots.
    const limit = descriptorLimitOf(source.backEnd === hostDriver.backEnd ? target : source);
    // Node's permission model refuses `fs.fsync`, so there the writes themselves must be synchronous.
    const sync = (this.fidelity.durable ?? replaces) && isUnderPermissionModel(target);
    yield* limit.run(this.signal, (leave) =>
      !sync && this.kernelMayCopy(status, parent)
        ? this.copyByKernel(from, to, status, leave)
        : copyByReading(this, from, to, leave, sync),
    );
    if (this.finishesFiles) yield* this.finishOrDiscard(to, status);
  }

  /** Whether {@link finish} has anything to do for a regular file. */
  private get finishesFiles(): boolean {
    const { durable, owner, times } = this.fidelity;
    return durable === true || owner || times;
  }

  /** Whether {@link tryQuickCopy} may be used: a copy on the host that is to keep only content and mode. */
  get allowsQuickCopy(): boolean {
    return isPlainHost(this.source) && isPlainHost(this.target) && !this.finishesFiles;
  }

  /** A quicker {@link createFile} for a small file. If it gives false, it has had no effect. */
  tryQuickCopy(from: string, to: string, parent: Status | undefined): Promise<boolean> {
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
    yield* onDestination(symlinkLike({ driver: this.source, path: from }, this.target, text, to));
    yield* this.finishOrDiscard(to, status);
  }

  /** Has `create` make the new entry under another name, then puts it in the old one's place. */
  replace(to: string, status: Status, create: CreateCopy): Steps<void> {
    const make = (staged: string): Steps<void> => create(staged, true);
    return withStaged(this.target, to, make, ({ path }) =>
      onDestination(this.putInPlace(path, to, status)),
    );
  }

  /** Gives a copy the rest of what it is to keep. A directory gets its mode here, once it is full. */
  *finish(to: string, status: Status, inheritedBits = 0): Steps<void> {
    const { target, fidelity } = this;
    const type = typeOf(status);
    if (fidelity.durable && type !== "symlink") yield* syncPath(target, to);
    const addedBits = inheritedBits | impliedSearchBits(this.source);
    let mode = type === "directory" ? (status.mode & 0o7777) | addedBits : undefined;
    if (fidelity.owner) {
      yield* tryChown((uid, gid) => target.lchown(to, uid, gid), status);
      if (type !== "symlink") mode = modeOfSuccessor(status, yield* target.lstat(to));
    }
    if (mode !== undefined) yield* tolerate(target.chmod(to, mode), ...refusalCodes);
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
    return onDestination(unlinkOnFailure(this.target, to, this.finish(to, status)));
  }

  private *putInPlace(staged: string, to: string, status: Status): Steps<void> {
    const { target, fidelity } = this;
    if (fidelity.durable === undefined && typeOf(status) === "file")
      yield* syncPath(target, staged);
    checkSignal(this.signal);
    yield* renameOver(target, staged, to, this);
  }

  /** Has the kernel copy a file, and reads it instead after a failure that need not be final. */
  private *copyByKernel(from: string, to: string, status: Status, leave: () => void): Steps<void> {
    const { source } = this;
    // The kernel's copy fills in holes, and only a clone keeps them.
    const onlyByClone = isSparse(status);
    try {
      return yield* source.copyFile(from, to, onlyByClone);
    } catch (thrown) {
      // libuv gives up if it cannot set the mode, and in some versions the times
      // (https://github.com/libuv/libuv/pull/5053). It has then removed the copy.
      const isRefusal = hasCode(thrown, ...refusalCodes);
      const readingMayWork = onlyByClone || isRefusal || isVagueCopyFailure(source, thrown);
      if (!readingMayWork || hasCode(thrown, "EEXIST"))
        throw yield* diagnoseCopy({ driver: source, from, to }, thrown);
      this.kernelIsRefused ||= isRefusal && !onlyByClone;
    }
    yield* copyByReading(this, from, to, leave, false);
  }

  /** Whether the kernel's copy would give the same file as reading would, and end soon enough. */
  private kernelMayCopy(status: Status, parent: Status | undefined): boolean {
    if (this.source !== this.target || !this.source.native || this.kernelIsRefused) return false;
    // libuv copies `st_size` bytes and sets the whole mode (`uv__fs_copyfile` in src/unix/fs.c). That size
    // is false in /proc and /sys, where nothing has blocks, and setuid must not pass to a new owner.
    if (status.blocks === 0 || (status.mode & setIdBits) !== 0) return false;
    if (this.signal && status.size > largestUninterruptible) return false;
    return parent === undefined || !this.changesOwner(status, parent);
  }
}

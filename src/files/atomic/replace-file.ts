/** One atomic write: a temporary file beside the target, a sync, a rename, and a sync of the directory. */
import { withBookmark } from "../../driver/bookmark.js";
import { descriptorLimitOf } from "../../driver/descriptor-limit.js";
import type { Bookmark, Driver } from "../../driver/driver.js";
import type { FileCall } from "../../driver/file-call.js";
import { parentOf, prefixOf, splitPath } from "../../paths/syntax.js";
import {
  chmodOpen,
  chownOpen,
  isUnderPermissionModel,
  syncOpen,
} from "../../driver/node/permission-model.js";
import type { Status } from "../../driver/status.js";
import { fault } from "../../errors/fault.js";
import { andFinally, refusalCodes, tolerate, unsupportedCodes } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import type { Steps } from "../../operation/steps.js";
import type { WriteContent } from "./content.js";
import { Descriptor } from "../descriptor/descriptor.js";
import { makeParents } from "../directories.js";
import { lstatIfThere } from "../follow-links.js";
import { initialMode, modeOfSuccessor, tryChown } from "./ownership.js";
import {
  fileToReplace,
  placeIfAbsent,
  renameOver,
  type Staged,
  syncPath,
  withStaged,
} from "./staging.js";
import { inCallOrder } from "../order/write-order.js";

/** The checked options of an atomic write. */
export interface AtomicSettings {
  readonly mode: number;
  readonly durable: boolean;
  readonly createParents: boolean;
  readonly maxBytes: number;
  /** The directory for the temporary file, if that is not the target's own. */
  readonly stageIn?: string;
}

/** Gives the new file the old one's owner and mode. */
function* inheritOwnerAndMode(file: Descriptor, path: string, old: Status): Steps<void> {
  let now = yield* file.stat();
  if (now.uid !== old.uid || now.gid !== old.gid) {
    yield* tryChown((uid, gid) => chownOpen(file, path, uid, gid), old);
    now = yield* file.stat();
  }
  const mode = modeOfSuccessor(old, now);
  if (mode !== (now.mode & 0o7777)) yield* tolerate(chmodOpen(file, path, mode), ...refusalCodes);
}

/** The state that the steps of one atomic write share. */
class Replacement {
  /** The target once its links are followed, and what is there. */
  path = "";
  private old: Status | undefined;

  constructor(
    private readonly call: FileCall,
    private readonly content: WriteContent,
    private readonly settings: AtomicSettings,
  ) {}

  *run(bookmark: Bookmark, given: string): Steps<void> {
    const { signal, exclusive } = this.call;
    const { driver } = bookmark;
    yield* bookmark.moveTo(parentOf(given));
    if (exclusive && (yield* lstatIfThere(driver, given))) throw fault("EEXIST");
    const target = yield* fileToReplace(driver, given);
    this.path = target.path;
    this.old = target.old;
    if (this.settings.createParents && !this.old) yield* makeParents(driver, this.path, signal);
    yield* bookmark.moveTo(parentOf(this.path));

    const { stageIn } = this.settings;
    const beside =
      stageIn === undefined ? this.path : prefixOf(stageIn) + splitPath(this.path).name;
    // Node's permission model refuses `fs.fsync`, so under it each write waits for the device.
    const sync = this.settings.durable && isUnderPermissionModel(driver);
    const flags = { write: true, create: true, exclusive: true, sync };
    const mode = this.old ? initialMode(this.old) : this.settings.mode;
    yield* descriptorLimitOf(driver).run(signal, (leave) => {
      checkSignal(signal);
      return withStaged(
        driver,
        beside,
        (temporary) => driver.open(temporary, flags, mode),
        (staged) => this.fillAndPlace(driver, staged, leave),
      );
    });
  }

  private *fillAndPlace(
    driver: Driver,
    { path, value: fd }: Staged<number>,
    leave: () => void,
  ): Steps<void> {
    const { signal, exclusive } = this.call;
    const file = new Descriptor(driver, fd);
    try {
      yield* andFinally(this.fill(file, path, leave), () => file.close());
    } finally {
      leave(); // The descriptor is closed, and the content cannot be asked for again.
    }
    checkSignal(signal);
    if (exclusive) yield* placeIfAbsent(driver, path, this.path, this.call);
    else yield* renameOver(driver, path, this.path, this.call);
  }

  private *writeContent(file: Descriptor, leave: () => void): Steps<void> {
    let hasWaited = false;
    try {
      yield* this.content(file, () => {
        hasWaited = true;
        leave(); // The caller's reader or callback may itself be waiting for a descriptor.
      });
    } finally {
      if (hasWaited) file.driver.noteWait?.();
    }
  }

  private *fill(file: Descriptor, path: string, leave: () => void): Steps<void> {
    yield* this.writeContent(file, leave);
    if (this.old) yield* inheritOwnerAndMode(file, path, this.old);
    if (this.settings.durable) yield* tolerate(syncOpen(file, path), "EINVAL", ...unsupportedCodes);
  }
}

/** Replaces the file that `path` leads to, in call order. Gives its directory, which is not yet synced. */
export function* placeFile(
  call: FileCall,
  path: string,
  content: WriteContent,
  settings: AtomicSettings,
): Steps<string> {
  const replacement = new Replacement(call, content, settings);
  yield* inCallOrder(call, path, () =>
    withBookmark(call.driver, (bookmark) => replacement.run(bookmark, path)),
  );
  call.replaced = true;
  return parentOf(replacement.path);
}

/** Replaces the file that `path` leads to, and syncs its directory if the write is to be durable. */
export function* replaceFile(
  call: FileCall,
  path: string,
  content: WriteContent,
  settings: AtomicSettings,
): Steps<void> {
  const directory = yield* placeFile(call, path, content, settings);
  if (settings.durable) yield* syncPath(call.driver, directory);
}

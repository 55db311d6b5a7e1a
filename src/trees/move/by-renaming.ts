/** The renames that put a moved entry in its place without ever losing it, or what it replaces. */
import type { Driver } from "../../driver/driver.js";
import { hasInode, idOf, type Status, typeOf } from "../../driver/status.js";
import { isOpenElsewhere } from "../../driver/windows/sharing.js";
import { withReasonPrefix, withDetails, withSideReplaced } from "../../errors/details.js";
import type { Signal } from "../../errors/rows.js";
import { makeBeside } from "../../files/temporary/fresh-name.js";
import { removeTree } from "../../files/remove-tree.js";
import { onDestination, onSource } from "../../files/sides/blame.js";
import { diagnoseLink, diagnoseRename } from "../../files/sides/diagnosis.js";
import {
  unlinkOnFailure,
  placeIfAbsent,
  renameIfAbsent,
  renameOver,
  tryLink,
} from "../../files/atomic/staging.js";
import {
  hasCode,
  ignoreFailure,
  mapFailure,
  onFailure,
  succeeds,
  tolerate,
} from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { moveAcrossDevices } from "./across-devices.js";

/** What a move is asked to do, and how far it has got. */
export interface MoveState {
  readonly driver: Driver;
  readonly signal: Signal;
  readonly overwrite: boolean;
  replaced: boolean;
}

/** Adds to a failure the path at which some data has been left. */
export function reportingDataAt<T>(path: string, steps: Steps<T>): Steps<T> {
  return mapFailure(steps, (thrown) => withReasonPrefix(thrown, `the data is at ${path}`));
}

/** One move, whose checks have been made. */
export class Move {
  constructor(
    private readonly state: MoveState,
    private readonly from: string,
    private readonly to: string,
    private readonly status: Status,
  ) {}

  *run(): Steps<void> {
    const { state, from, to, status } = this;
    try {
      yield* this.place(from);
    } catch (thrown) {
      if (state.replaced) throw thrown;
      const crossing = { driver: state.driver, signal: state.signal, from, to, status };
      if (!hasCode(thrown, "EXDEV")) throw yield* diagnoseRename(crossing, thrown);
      yield* moveAcrossDevices(crossing, (staged) => this.place(staged));
    }
  }

  /** Renames the source, or a copy of it, to the destination, within one device. */
  private *place(path: string): Steps<void> {
    const { state, from, to } = this;
    const { driver } = state;
    let aside: string | undefined;
    if (state.overwrite) {
      const renamed = yield* succeeds(renameOver(driver, path, to, state), "ENOTEMPTY", "EEXIST");
      if (!renamed) aside = yield* this.swap(path);
    } else if (typeOf(this.status) !== "file") yield* renameIfAbsent(driver, path, to, state);
    else if (path === from) yield* this.moveFile();
    else yield* placeIfAbsent(driver, path, to, state);
    state.replaced = true;
    if (aside === undefined) return;
    // The error names the caller's path in place of the temporary one.
    yield* mapFailure(onDestination(removeTree(driver, aside, { unlock: true })), (thrown) =>
      withDetails(withReasonPrefix(thrown, "removing the directory that was replaced"), {
        path: from,
      }),
    );
  }

  /** Moves the caller's file to a path at which nothing is, though others may be writing to either. */
  private *moveFile(): Steps<void> {
    const { state, from, to, status } = this;
    const { driver } = state;
    // A link to another user's file may be one that cannot be taken back, in a sticky directory.
    const user = process.geteuid?.() ?? 0;
    const isRootOrOwner = user === 0 || user === status.uid;
    // On Windows, a link to a file that is in use may not be removable either.
    const linked =
      isRootOrOwner && !(yield* isOpenElsewhere(driver, from)) && (yield* this.linkSource());
    if (!linked) return yield* renameIfAbsent(driver, from, to, state);
    // To unlink the source by name could remove a newer file that has just been put there.
    const taking = makeBeside(from, (name) => renameIfAbsent(driver, from, name, state));
    const [taken] = yield* onDestination(unlinkOnFailure(driver, to, onSource(taking)));
    state.replaced = true;
    const now = yield* ignoreFailure(driver.lstat(taken));
    if (now === undefined || !hasInode(now) || idOf(now) !== idOf(status))
      yield* reportingDataAt(taken, driver.rename(taken, to));
    yield* onSource(unlinkOnFailure(driver, taken, tolerate(driver.unlink(taken), "ENOENT")));
  }

  /** Links the source to the destination. It gives false if the file system has no hard links. */
  private *linkSource(): Steps<boolean> {
    const { from, to } = this;
    const { driver } = this.state;
    try {
      return yield* tryLink(driver, from, to);
    } catch (thrown) {
      throw yield* diagnoseLink({ driver, from, to }, thrown);
    }
  }

  /** No rename replaces a directory that has entries, so this sets the old one aside. It gives its new path. */
  private *swap(path: string): Steps<string> {
    const { to } = this;
    const { driver, signal } = this.state;
    const aside = yield* onDestination(this.setAside());
    yield* onFailure(driver.rename(path, to, { signal }), () =>
      onDestination(reportingDataAt(aside, driver.rename(aside, to))),
    );
    return aside;
  }

  /** Moves what is at the destination to a temporary name beside it, and gives that name. */
  private *setAside(): Steps<string> {
    const { to } = this;
    const { driver, signal } = this.state;
    const old = yield* driver.lstat(to);
    // A move and not a rename, since overlayfs will not rename a directory of a lower layer.
    const [aside] = yield* makeBeside(to, (name) => {
      const state = { driver, signal, overwrite: false, replaced: false };
      return mapFailure(new Move(state, to, name, old).run(), (thrown) => {
        // The source of that move is the destination of this one.
        const own = withSideReplaced(thrown, "dest");
        return state.replaced ? withReasonPrefix(own, `the data is at ${name}`) : own;
      });
    });
    return aside;
  }
}

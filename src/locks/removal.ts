/** Removes a claim or a ticket. Other users may write in a lock's directory, and could put links in the way. */
import type { Driver } from "../driver/driver.js";
import { isOnLinux } from "../driver/linux/proc.js";
import { RootDriver } from "../driver/root/root-driver.js";
import { idOf } from "../driver/status.js";
import { detailOf, withDetails } from "../errors/details.js";
import { lstatIfThere } from "../files/follow-links.js";
import { removeTree } from "../files/remove-tree.js";
import { andFinally, mapFailure, runBoth, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { prefixOf } from "../paths/syntax.js";

/** Removes an entry of a lock's directory, with all that is in it. On Linux, no link can lead it elsewhere. */
export function* removeFromLock(driver: Driver, directory: string, name: string): Steps<void> {
  // Elsewhere a root goes by names too, and so would be no safer.
  if (!isOnLinux(driver)) return yield* removeTree(driver, prefixOf(directory) + name);
  const root = yield* tolerate(RootDriver.open(driver, directory), "ENOENT");
  if (root === undefined) return;
  yield* andFinally(removeIfLock(driver, root, directory, name), () => root.releaseDirectory());
}

/** Removes an entry from a root that was opened on the lock's directory, if it really is that directory. */
function* removeIfLock(driver: Driver, root: Driver, directory: string, name: string): Steps<void> {
  const [held, named] = yield* runBoth(root.lstat("."), lstatIfThere(driver, directory));
  // If they differ, a link was followed, or the directory has gone and the entry with it.
  if (named === undefined || idOf(named) !== idOf(held)) return;
  yield* mapFailure(removeTree(root, name), (thrown) => withWholePath(thrown, directory));
}

function withWholePath(thrown: unknown, directory: string): unknown {
  const path = detailOf(thrown, "path");
  if (typeof path !== "string") return thrown;
  return withDetails(thrown, { path: prefixOf(directory) + path });
}

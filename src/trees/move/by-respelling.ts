/** A move that changes only the letter case or Unicode form of a name, where both spellings find it. */
import type { Driver } from "../../driver/driver.js";
import { listDirectory } from "../../driver/listing.js";
import { foldCaseAndForm } from "../../paths/names.js";
import { parentOf, splitPath } from "../../paths/syntax.js";
import { idOf, type Status } from "../../driver/status.js";
import { lstatIfThere } from "../../files/follow-links.js";
import { makeBeside } from "../../files/temporary/fresh-name.js";
import { renameIfAbsent } from "../../files/atomic/staging.js";
import { onFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { type MoveState, reportingDataAt } from "./by-renaming.js";

/** Whether a directory holds a path's last name, spelled just so. */
function* isListed(driver: Driver, path: string): Steps<boolean> {
  const own = splitPath(path).name;
  return (yield* listDirectory(driver, parentOf(path))).some(({ name }) => name === own);
}

/** Whether two paths are different spellings of one entry, and not two hard links. */
export function* isRespelling(
  driver: Driver,
  from: string,
  to: string,
  status: Status,
): Steps<boolean> {
  const [before, after] = [splitPath(from).name, splitPath(to).name];
  if (before === after || foldCaseAndForm(before) !== foldCaseAndForm(after)) return false;
  const old = yield* lstatIfThere(driver, to);
  if (old === undefined || idOf(old) !== idOf(status)) return false;
  const sourceParent = yield* driver.stat(parentOf(from));
  const targetParent = yield* driver.stat(parentOf(to));
  if (idOf(sourceParent) !== idOf(targetParent)) return false;
  return !((yield* isListed(driver, from)) && (yield* isListed(driver, to)));
}

/** Gives an entry its new spelling. */
export function* respell(state: MoveState, from: string, to: string): Steps<void> {
  const { driver } = state;
  yield* driver.rename(from, to, state);
  // Some file systems take that for a rename onto itself, and do nothing.
  if (!(yield* isListed(driver, to))) {
    const [aside] = yield* makeBeside(from, (name) => renameIfAbsent(driver, from, name, state));
    yield* onFailure(renameIfAbsent(driver, aside, to), () =>
      reportingDataAt(aside, renameIfAbsent(driver, aside, from)),
    );
  }
  state.replaced = true;
}

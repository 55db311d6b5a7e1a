/** A move that changes only the letter case or Unicode form of a name, where both spellings find it. */
import type { Driver } from "../../driver/driver.js";
import { foldCaseAndForm } from "../../paths/names.js";
import { parentOf, splitPath } from "../../paths/syntax.js";
import { idOf, type Status } from "../../driver/status.js";
import { lstatIfThere } from "../../files/follow-links.js";
import { isListed, leadToSameFile } from "../../files/same-file.js";
import { makeBeside } from "../../files/temporary/fresh-name.js";
import { renameIfAbsent } from "../../files/atomic/staging.js";
import { onFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { type MoveState, reportingDataAt } from "./by-renaming.js";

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
  if (!(yield* leadToSameFile(driver, parentOf(from), parentOf(to)))) return false;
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

/** What the system's notifications say is worth another look. They are never taken for facts. */
import { foldCaseAndForm } from "../paths/names.js";

/** The reasons to look at one entry, and at those below it. One with no reason asks for a plain look. */
export class Hint {
  /** The name may stand for something else, or for nothing. */
  renamed = false;
  /** Its content or attributes were set. */
  written = false;
  /** The last look did not find it, though its directory had it. */
  missed = false;
  /** Look at all below it too. With `"lost"`, notifications are thought to have been dropped. */
  rescan: "routine" | "lost" | undefined;
  below: Map<string, Hint> | undefined;

  /** The hint for the entry that some names lead to, which is made if there is none. */
  at(names: readonly string[]): Hint {
    return names.reduce<Hint>((hint, name) => hint.child(name), this);
  }

  /** Asks for at least this sort of rescan. */
  widen(rescan: Hint["rescan"]): void {
    if (rescan && this.rescan !== "lost") this.rescan = rescan;
  }

  private child(name: string): Hint {
    this.below ??= new Map();
    const hint = this.below.get(name) ?? new Hint();
    this.below.set(name, hint);
    return hint;
  }
}

/** An 8.3 name such as `PROGRA~1`, which could stand for any long name. */
const shortName = /^[^.a-z]{1,6}~\d+(\.[^.a-z]{1,3})?$/;

/**
 * Gives a test of whether a name is one that the system may have spelled in one of these ways: in
 * another case, in another Unicode form, or as one of Windows's short names.
 */
export function spellingMatcher(spellings: readonly string[]): (name: string) => boolean {
  if (spellings.length === 0) return () => false;
  if (spellings.some((name) => shortName.test(name))) return () => true;
  const all = new Set(spellings.map(foldCaseAndForm));
  return (name) => all.has(foldCaseAndForm(name));
}

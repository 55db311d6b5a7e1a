/** What this thread puts in a lock's directory, and how it makes sure that each entry goes again. */
import type { Driver } from "../driver/driver.js";
import { removeEntry } from "../files/remove-tree.js";
import { ExitCleanup } from "../files/temporary/exit-cleanup.js";
import { hasCode, ignoreFailure, tolerate } from "../operation/recovery.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import { prefixOf } from "../paths/syntax.js";
import { removeFromLock } from "./removal.js";

/** How often the removal of an abandoned entry is tried again. */
const retryMs = 250;

/** The names of the entries that this thread has given up, and has so far failed to remove. */
export const abandoned: Set<string> = /* @__PURE__ */ new Set();

/** Runs steps now and then, without keeping the process alive, until the returned function is called. */
export function repeatInBackground(ms: number, work: () => Steps<unknown>): () => void {
  // A test may install or remove fake timers meanwhile, and each set clears only its own.
  const clear = clearInterval;
  const timer = setInterval(() => void runWaiting(ignoreFailure(work())), ms);
  // Where the globals are a browser's, as in jsdom, a timer is a number.
  if (typeof timer === "object") timer.unref();
  return () => clear(timer);
}

/** Removes a lock's directory if it is empty, which can take no lock from anyone. */
export function removeIfEmpty(driver: Driver, directory: string): Steps<void> {
  return tolerate(driver.rmdir(directory), "ENOENT", "ENOTEMPTY", "EEXIST");
}

/** A claim or a ticket of this thread's. An exit removes it, unless it has been withdrawn. */
export abstract class OwnEntry {
  readonly path: string;
  private readonly cleanup: ExitCleanup;
  private wasRefused = false;

  constructor(
    protected readonly driver: Driver,
    protected readonly directory: string,
    readonly name: string,
  ) {
    this.path = prefixOf(directory) + name;
    this.cleanup = new ExitCleanup(driver, this.path, false, () => this.removeAtExit());
  }

  /** Removes the entry, and says whether it was still there. If that fails, it goes on trying later. */
  *withdraw(): Steps<boolean> {
    try {
      const wasThere = !this.wasRefused && (yield* this.remove());
      yield* this.finish();
      return wasThere;
    } catch (thrown) {
      this.abandon();
      throw thrown;
    }
  }

  /** Removes the entry itself, and says whether it was there. */
  protected abstract remove(): Steps<boolean>;

  /** Runs the steps that make the entry. After most failures, it may have been made all the same. */
  protected *make(making: Steps<void>): Steps<void> {
    try {
      yield* making;
    } catch (thrown) {
      this.wasRefused = hasCode(thrown, "ENOENT", "EACCES", "EEXIST");
      throw thrown;
    } finally {
      this.cleanup.made = true;
    }
  }

  private *finish(): Steps<void> {
    // Another's entry may be in it by now. If not, the next to come removes it.
    yield* ignoreFailure(removeIfEmpty(this.driver, this.directory));
    this.cleanup.cancel();
  }

  private *removeAtExit(): Steps<void> {
    const { driver, directory, name } = this;
    // The first needs no descriptor, and the process may be ending for lack of one.
    yield* ignoreFailure(removeEntry(driver, this.path));
    yield* ignoreFailure(removeFromLock(driver, directory, name));
    yield* removeIfEmpty(driver, directory);
  }

  /** Others take the entry for live as long as this thread runs, so only this thread can clear it. */
  private abandon(): void {
    abandoned.add(this.name);
    const stop = repeatInBackground(retryMs, () => this.removeAbandoned(stop));
  }

  private *removeAbandoned(stop: () => void): Steps<void> {
    try {
      yield* removeFromLock(this.driver, this.directory, this.name);
    } catch (thrown) {
      // A root that is closed stays so. This thread's next waiter clears the entry.
      if (hasCode(thrown, "EBADF")) stop();
      return;
    }
    stop();
    abandoned.delete(this.name);
    yield* this.finish();
  }
}

/** Removes what is temporary if the process exits first, by `process.exit` or an uncaught throw. */
import type { Driver } from "../../driver/driver.js";
import { blockFor } from "../../operation/pause.js";
import { ignoreFailure } from "../../operation/recovery.js";
import { runBlocking, type Steps } from "../../operation/steps.js";
import { removeTree } from "../remove-tree.js";

/** How long an exit waits, in all, for entries that one of libuv's threads may be making just then. */
const graceMs = 50;

const pending = new Set<ExitCleanup>();

function removeAllPending(): void {
  let waitedMs = 0;
  for (const { driver, path, made, remove } of pending) {
    driver.noteWait?.();
    while (!made && waitedMs < graceMs && !runBlocking(ignoreFailure(driver.lstat(path)))) {
      blockFor(1);
      waitedMs++;
    }
    runBlocking(ignoreFailure(remove()));
  }
}

/** A path that is removed at exit, until it is cancelled. A listener is set only while there is one. */
export class ExitCleanup {
  readonly path: string;

  /** Unless the entry has been `made`, its name must be one that nothing else can have. */
  constructor(
    readonly driver: Driver,
    path: string,
    public made = true,
    readonly remove = (): Steps<void> => removeTree(driver, this.path, { unlock: true }),
  ) {
    this.path = driver.lastingPath(path);
    if (!driver.native) return;
    if (pending.size === 0) process.on("exit", removeAllPending);
    pending.add(this);
  }

  cancel(): void {
    if (pending.delete(this) && pending.size === 0) process.off("exit", removeAllPending);
  }
}

/** A new entry, and what its making gave. An exit removes it until `cleanup` is cancelled. */
export interface TemporaryEntry<T> {
  readonly path: string;
  readonly value: T;
  readonly cleanup: ExitCleanup;
}

/** Runs the steps that make an entry under a fresh name, which an exit removes from now on. */
export function* makeTemporary<T>(
  driver: Driver,
  path: string,
  making: Steps<T>,
): Steps<TemporaryEntry<T>> {
  const cleanup = new ExitCleanup(driver, path, false);
  try {
    const value = yield* making;
    cleanup.made = true;
    return { path, value, cleanup };
  } catch (thrown) {
    cleanup.cancel();
    throw thrown;
  }
}

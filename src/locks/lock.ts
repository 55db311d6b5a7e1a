/** The operation that locks a path against other processes and other callers. */
import type { ResultAsync } from "neverthrow";
import { withBookmark } from "../driver/bookmark.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { acquireLock, type LockOptions } from "./acquire.js";
import { type Claim, lockLost } from "./claim.js";
import { Closable, type Releasable } from "../flow/resource.js";
import { attempt, Call, type RowError } from "../operation/call.js";
import type { Form, Gives } from "../operation/forms.js";
import { failAfter } from "../operation/recovery.js";
import { runWaiting, type Steps } from "../operation/steps.js";

/** A lock that is held. It is released by `close`, by its scope, or when the process ends. */
export interface Lock extends Releasable<FsError<Exclude<Row<"lock.close">, "Closed">>> {
  /** The path that was locked, as the caller spelled it. */
  readonly path: string;
  /** Checks that the lock is still held, and is `Busy` if it was lost. Call it just before you commit. */
  verify(): ResultAsync<void, FsError<Row<"lock.verify">>>;
  /** Releases the lock. It is `Busy` if the lock was lost, so that work under it does not pass for safe. */
  close(): ResultAsync<void, FsError<Row<"lock.close">>>;
}

/** The operation that locks. */
export interface LockOperation<F extends Form> {
  /**
   * Takes a lock that excludes everyone else who locks the same path, in this process or another. The
   * path need not exist, but its directory must, and you need write permission there. A holder that
   * dies frees the lock. It is not re-entrant: a holder that locks the path again waits for itself.
   */
  lock<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: LockOptions<S>,
  ): Gives<F, Lock, FsError<Row<"lock"> | IfSignal<S>>>;
}

class LockHandle extends Closable<"lock.close"> implements Lock {
  readonly #claim: Claim;

  constructor(
    readonly path: string,
    claim: Claim,
  ) {
    super("lock.close", path);
    this.#claim = claim;
  }

  verify(): ResultAsync<void, RowError<"lock.verify">> {
    return attempt(new Call("lock.verify", this.path), undefined, async () => {
      if (this.closed) throw fault("ERR_CLOSED");
      if (!(await runWaiting(this.#claim.isHeld()))) throw lockLost();
    });
  }

  protected async shutDown(): Promise<void> {
    if (!(await runWaiting(this.#claim.withdraw()))) throw lockLost();
  }
}

export function* lock(call: FileCall, path: string, options?: LockOptions): Steps<Lock> {
  const claim = yield* withBookmark(call.driver, (bookmark) =>
    acquireLock(call, bookmark, path, options),
  );
  try {
    return new LockHandle(path, claim);
  } catch (thrown) {
    return yield* failAfter(thrown, claim.withdraw());
  }
}

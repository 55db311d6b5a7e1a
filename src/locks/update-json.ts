/** The operation that reads, changes and replaces a JSON file under its lock. */
import type { Schema } from "../decode/schema/schema.js";
import { withBookmark } from "../driver/bookmark.js";
import type { Bookmark } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import type { KindfsError } from "../errors/kinds.js";
import type { ErrorOf, ResultLike, Thenable } from "../errors/matching/rule-types.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import type { WriteJsonOptions } from "../files/atomic/atomic.js";
import { syncPath } from "../files/atomic/staging.js";
import type { Form, Gives, IfAsync, SignalIn } from "../operation/forms.js";
import type { FailureOf } from "../operation/outcome.js";
import { onFailure, runBoth } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { acquireLock, type LockOptions } from "./acquire.js";
import { JsonUpdater } from "./json-updater.js";

/** Options of `updateJson`. `maxBytes` bounds both the old content and the new. */
export interface UpdateJsonOptions<T, S extends Signal = Signal>
  extends Omit<WriteJsonOptions<T>, "exclusive" | "signal" | "createParents">, LockOptions<S> {
  /** The value to change if the file does not exist. Without it, a missing file is `NotFound`. */
  readonly initial?: T | undefined;
}

/** fp-ts's `Either`. It names no `left`, since `E.right(1)` would adopt that type as its error. */
type Either<T> = { readonly _tag: "Left" } | { readonly _tag: "Right"; readonly right: T };

/** A new value, or an outcome that holds one. A promised `Result` names no error type, which `okAsync` would adopt. */
type Changed<T, R = { isErr(): boolean }> = T | (R & { readonly value?: T }) | Either<T>;

/**
 * Accepts any callback. From the branch that is never taken, the compiler infers `Left` if the callback
 * plainly gives an `Either` or a task. So a caller that is generic in `change` has no further error.
 */
type NoticeLeft<Left> = [Left] extends [unknown]
  ? unknown
  : (value: never) => { left: Left } | Promise<{ left: Left }> | (() => Promise<{ left: Left }>);

/** The `Left`s of a `change` that gives `Out`. Where the file holds an `Either`, a bare one is its new value. */
type LeftsOf<T, Out, Left> = [Left] extends [never]
  ? never
  : [Extract<T, Either<unknown>>] extends [never]
    ? ErrorOf<Out>
    : ErrorOf<Extract<Out, () => unknown>>;

/** The operation that updates. */
export interface UpdateOperation<F extends Form> {
  /**
   * Locks a JSON file, reads it as `readJson` does, and replaces it atomically with what `change` makes
   * of its value. `change` gives the new value, a `Result`, an `Either` or a `TaskEither`, and after a
   * failure the file is as it was. Where the file's value is itself an `Either`, a bare one is the new value.
   * The new value goes through the schema too, and is the result. What the schema strips is not written back.
   */
  updateJson<
    T,
    // With a parameter for its result alone, a literal in the new value would widen and not fit `T`.
    Change extends (
      value: T,
    ) => Changed<T, ResultLike> | IfAsync<F, Thenable<Changed<T>> | (() => Promise<Either<T>>)>,
    S extends SignalIn<F> = undefined,
    Left = never,
  >(
    this: void,
    path: Path,
    schema: Schema<T>,
    change: Change & NoticeLeft<Left>,
    options?: UpdateJsonOptions<NoInfer<T>, S>,
  ): Gives<
    F,
    T,
    | FailureOf<ReturnType<Change>>
    | LeftsOf<T, ReturnType<Change>, Left>
    | KindfsError<Row<"updateJson"> | IfSignal<S>>
  >;
}

function* updateUnderLock(
  call: FileCall,
  bookmark: Bookmark,
  path: string,
  updater: JsonUpdater,
  options: LockOptions | undefined,
): Steps<unknown> {
  const claim = yield* acquireLock(call, bookmark, path, options);
  const { value, directory } = yield* onFailure(updater.run(claim), () => claim.withdraw());
  // The next holder need not wait for this sync, since its own covers the same directory.
  if (updater.settings.durable) yield* runBoth(syncPath(call.driver, directory), claim.withdraw());
  else yield* claim.withdraw();
  return value;
}

export function updateJson(
  call: FileCall,
  path: string,
  schema: Schema<unknown>,
  change: (value: unknown) => unknown,
  options?: UpdateJsonOptions<unknown>,
): Steps<unknown> {
  const updater = new JsonUpdater(call, path, schema, change, options);
  return withBookmark(call.driver, (bookmark) =>
    updateUnderLock(call, bookmark, path, updater, options),
  );
}

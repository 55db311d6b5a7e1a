/** The operation that reads, changes and replaces a JSON file under its lock. */
import { refuseBigIntegers } from "../decode/json/big-integers.js";
import { type Encoder, encodeJson, encoderOf, indentOf } from "../decode/json/encode.js";
import { parseJson } from "../decode/json/parse.js";
import { type Check, checkFor, type Schema } from "../decode/schema/schema.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { field } from "../errors/classify.js";
import { withReasonPrefix } from "../errors/details.js";
import { awaitCallersCode, callersCode, fault } from "../errors/fault.js";
import type { KindfsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import type { ErrorOf, ResultLike, Thenable } from "../errors/matching/rule-types.js";
import { callback } from "../operation/arguments.js";
import type { Form, Gives, IfAsync, SignalIn } from "../operation/forms.js";
import {
  type FailureOf,
  isEither,
  isThenable,
  refuseNestedOutcome,
  startIfTask,
  unwrap,
} from "../operation/outcome.js";
import { runBoth, ignoreFailure, mapFailure, onFailure, tolerate } from "../operation/recovery.js";
import { waitUnlessAborted } from "../operation/signal.js";
import { awaitPromise, awaitIfPromise, type Steps } from "../operation/steps.js";
import { writingBytes } from "../files/atomic/content.js";
import { placeFile } from "../files/atomic/replace-file.js";
import { settingsOf, type WriteJsonOptions } from "../files/atomic/atomic.js";
import { acquireLock, type LockOptions } from "./acquire.js";
import { type Claim, lockLost } from "./claim.js";
import { readText } from "../files/read.js";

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

interface Stored {
  readonly json: string;
  readonly value: unknown;
}

/** One update, whose arguments have been checked. */
class Update {
  private readonly check: Check<unknown>;
  private readonly codec: Encoder<unknown> | undefined;
  private readonly indent: number | string;
  private readonly settings: ReturnType<typeof settingsOf>;

  constructor(
    private readonly call: FileCall,
    private readonly path: string,
    schema: Schema<unknown>,
    private readonly change: (value: unknown) => unknown,
    private readonly options: UpdateJsonOptions<unknown> | undefined,
  ) {
    this.check = checkFor(schema);
    callback("change", change);
    // An io-ts codec can always undo its decoding. A zod schema has `encode` too, but it may throw.
    const encodes =
      field(schema, "~standard") === undefined && field(schema, "encode") !== undefined;
    // Sound: `encoderOf` checks it.
    this.codec = encoderOf(
      options?.codec ?? (encodes ? (schema as unknown as Encoder<unknown>) : undefined),
    );
    this.indent = indentOf(options?.indent ?? 2);
    this.settings = settingsOf(options);
  }

  /** Gives the new value, and the steps that make the new file last. */
  *run(claim: Claim): Steps<[value: unknown, Steps<void>]> {
    const { call, path, settings } = this;
    const old = yield* this.read();
    const changed = yield* this.newValue(old.value);
    const { json, value } = yield* mapFailure(this.toStore(changed, old.json), (thrown) =>
      withReasonPrefix(thrown, "the new value"),
    );
    const content = writingBytes(Buffer.from(`${json}\n`), settings.maxBytes);
    try {
      // The new file is made inside the claim, so the rename itself fails if the lock has been lost.
      return [value, yield* placeFile(call, path, content, { ...settings, stageIn: claim.path })];
    } catch (thrown) {
      throw !call.replaced && (yield* ignoreFailure(claim.isHeld())) === false
        ? lockLost()
        : thrown;
    }
  }

  private *read(): Steps<Stored> {
    const { initial, maxBytes } = this.options ?? {};
    const reading = readText(this.call, this.path, { maxBytes });
    const json = yield* initial === undefined ? reading : tolerate(reading, "ENOENT");
    if (json === undefined) {
      // `change` gets a copy, just as it would if the value had been stored.
      return yield* mapFailure(this.reread(this.encode(initial)), (thrown) =>
        withReasonPrefix(thrown, "initial"),
      );
    }
    const value = yield* this.decode(json);
    refuseBigIntegers(json);
    return { json, value };
  }

  /** Reads a new value back, since a file that its own schema refuses could never be updated again. */
  private *toStore(changed: unknown, oldJson: string): Steps<Stored> {
    const given = this.encode(changed);
    const stored = yield* this.reread(given);
    if (stored.json === given) return stored;
    // The schema alters values. It may tidy them, but not go on altering them each time.
    for (const { json } of [stored, yield* this.reread(oldJson)]) {
      if ((yield* this.reread(json)).json !== json)
        throw fault("EINVAL", "the schema transforms what it reads; pass a codec that undoes that");
    }
    return stored;
  }

  /** The value that some JSON is read as, with the JSON for that value. */
  private *reread(json: string): Steps<Stored> {
    const value = yield* this.decode(json);
    return { json: this.encode(value), value };
  }

  private encode(value: unknown): string {
    return encodeJson(value, this.codec, this.indent);
  }

  private *decode(json: string): Steps<unknown> {
    return (yield* awaitIfPromise("an asynchronous schema", this.check(parseJson(json, undefined))))
      .value;
  }

  /** What `change` makes of the old value. Its failure is thrown. */
  private *newValue(old: unknown): Steps<unknown> {
    const given = callersCode(() => this.change(old));
    const outcome = isThenable(given) ? yield* this.waitFor(Promise.resolve(given)) : given;
    if (yield* this.isValue(outcome, old)) return outcome;
    const isTask = typeof outcome === "function";
    const value = unwrap(isTask ? yield* this.waitFor(outcome) : outcome);
    if (!(yield* this.isValue(value, old))) refuseNestedOutcome(value);
    return value;
  }

  /** Whether something that looks like an `Either` or a task is a value that this file is meant to hold. */
  private *isValue(given: unknown, old: unknown): Steps<boolean> {
    if (typeof given === "function") return typeof old === "function";
    if (!isEither(given)) return false;
    if (isEither(old)) return true;
    // A schema for Eithers looks at the tag. One that would take any tag takes this only by chance.
    const accepts = (value: unknown): Steps<unknown> => ignoreFailure(this.roundTrip(value));
    return Boolean((yield* accepts(given)) && !(yield* accepts({ ...given, _tag: "Neither" })));
  }

  private *roundTrip(value: unknown): Steps<Stored> {
    return yield* this.reread(this.encode(value));
  }

  /** Waits for a promise or a task. One that is stuck must not keep the lock past the signal. */
  private waitFor(pending: unknown): Steps<unknown> {
    // A synchronous call refuses a promise, and then nobody else would handle its rejection.
    if (isThenable(pending)) void Promise.allSettled([pending]);
    return awaitPromise("an asynchronous change", async () => {
      const changing = awaitCallersCode(() => startIfTask(pending));
      await waitUnlessAborted(Promise.allSettled([changing]), this.call.signal);
      return changing;
    });
  }
}

export function* updateJson(
  call: FileCall,
  path: string,
  schema: Schema<unknown>,
  change: (value: unknown) => unknown,
  options?: UpdateJsonOptions<unknown>,
): Steps<unknown> {
  const update = new Update(call, path, schema, change, options);
  const claim = yield* acquireLock(call, path, options);
  const [value, syncing] = yield* onFailure(update.run(claim), () => claim.withdraw());
  // The next holder need not wait for this sync, since its own covers the same directory.
  yield* runBoth(syncing, claim.withdraw());
  return value;
}

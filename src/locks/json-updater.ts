/** What `updateJson` does while it holds the lock: read, change, check and replace. */
import { refuseBigIntegers } from "../decode/json/big-integers.js";
import { type Encoder, encodeJson, checkEncoder, checkIndent } from "../decode/json/encode.js";
import { parseJson } from "../decode/json/parse.js";
import { type Check, checkFor, type Schema } from "../decode/schema/schema.js";
import { asWait } from "../driver/bookmark.js";
import type { FileCall } from "../driver/file-call.js";
import { field, isThenable } from "../errors/classify.js";
import { withReasonPrefix } from "../errors/details.js";
import { awaitCallersCode, callersCode, fault } from "../errors/fault.js";
import { checkAtomicOptions, type WriteJsonOptions } from "../files/atomic/atomic.js";
import { writingBytes } from "../files/atomic/content.js";
import { type AtomicSettings, placeFile } from "../files/atomic/replace-file.js";
import { readText } from "../files/read.js";
import { callback } from "../operation/arguments.js";
import {
  isEither,
  isLeftOrFunction,
  isResult,
  refuseNestedOutcome,
  startIfTask,
  unwrap,
} from "../operation/outcome.js";
import { ignoreFailure, mapFailure, runBoth, tolerate } from "../operation/recovery.js";
import { waitUnlessAborted } from "../operation/signal.js";
import { awaitIfPromise, awaitPromise, type Steps } from "../operation/steps.js";
import { type Claim, lockLost } from "./claim.js";

/** A value, with the JSON that a file holds for it. */
interface Stored {
  readonly json: string;
  readonly value: unknown;
}

/** An io-ts codec can always undo its decoding. A zod schema has `encode` too, but it may throw. */
function isIoTsCodec(schema: unknown): schema is Encoder<unknown> {
  return field(schema, "~standard") === undefined && field(schema, "encode") !== undefined;
}

/** One update. Its constructor checks the arguments, so that a bad one takes no lock. */
export class JsonUpdater {
  private readonly check: Check<unknown>;
  private readonly codec: Encoder<unknown> | undefined;
  private readonly indent: number | string;
  readonly settings: AtomicSettings;

  constructor(
    private readonly call: FileCall,
    private readonly path: string,
    schema: Schema<unknown>,
    private readonly change: (value: unknown) => unknown,
    private readonly options: (WriteJsonOptions<unknown> & { initial?: unknown }) | undefined,
  ) {
    this.check = checkFor(schema);
    callback("change", change);
    const ownCodec = isIoTsCodec(schema) ? schema : undefined;
    this.codec = checkEncoder(options?.codec ?? ownCodec);
    this.indent = checkIndent(options?.indent ?? 2);
    this.settings = checkAtomicOptions(options);
  }

  /** Gives the new value, and the file's directory, which is not yet synced. */
  *run(claim: Claim): Steps<{ value: unknown; directory: string }> {
    const { call, path, settings } = this;
    const { json, value } = yield* asWait(call.driver, this.readAndChange(claim));
    const content = writingBytes(Buffer.from(`${json}\n`), settings.maxBytes);
    try {
      // The new file is made inside the claim, so the rename itself fails if the lock has been lost.
      const directory = yield* placeFile(call, path, content, { ...settings, stageIn: claim.path });
      return { value, directory };
    } catch (thrown) {
      const isLost = !call.replaced && (yield* ignoreFailure(claim.isHeld())) === false;
      throw isLost ? lockLost() : thrown;
    }
  }

  private *readAndChange(claim: Claim): Steps<Stored> {
    const [old] = yield* runBoth(this.read(), claim.share());
    const changed = yield* this.newValue(old.value);
    return yield* mapFailure(this.toStore(changed, old.json), (thrown) =>
      withReasonPrefix(thrown, "the new value"),
    );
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
    const old = yield* this.reread(oldJson);
    for (const { json } of [stored, old]) {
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
    const checking = this.check(parseJson(json, undefined));
    return (yield* awaitIfPromise("an asynchronous schema", checking)).value;
  }

  /** What `change` makes of the old value. Its failure is thrown. */
  private *newValue(old: unknown): Steps<unknown> {
    const given = callersCode(() => this.change(old));
    const outcome = isThenable(given) ? yield* this.waitFor(Promise.resolve(given)) : given;
    if (yield* this.isValue(outcome, old)) return outcome;
    const isTask = typeof outcome === "function";
    const value = unwrap(isTask ? yield* this.waitFor(outcome) : outcome);
    const isData = isResult(outcome) && isLeftOrFunction(value) && (yield* this.survives(value));
    if (!isData && !(yield* this.isValue(value, old))) refuseNestedOutcome(value);
    return value;
  }

  /** Whether a `Left` or a function is still one when it is read back. A schema may strip a `Left` bare. */
  private *survives(value: unknown): Steps<boolean> {
    try {
      return isLeftOrFunction((yield* this.reread(this.encode(value))).value);
    } catch {
      return false;
    }
  }

  /** Whether something that looks like an `Either` or a task is a value that this file is meant to hold. */
  private *isValue(given: unknown, old: unknown): Steps<boolean> {
    if (typeof given === "function") return typeof old === "function";
    if (!isEither(given)) return false;
    if (isEither(old)) return true;
    // A schema for Eithers looks at the tag. One that would take any tag takes this only by chance.
    if (!(yield* this.canStore(given))) return false;
    return !(yield* this.canStore({ ...given, _tag: "Neither" }));
  }

  private *canStore(value: unknown): Steps<boolean> {
    try {
      yield* this.reread(this.encode(value));
      return true;
    } catch {
      return false;
    }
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

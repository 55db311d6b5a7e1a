/** The edge of an operation, where whatever was thrown inside becomes an error of its row. */
import { err, ok, type Result, ResultAsync } from "neverthrow";
import { errorFor, type Site } from "../errors/build.js";
import { withDetails, writtenBy } from "../errors/details.js";
import type { Kind, KindfsError } from "../errors/kinds.js";
import { kindsOf, type RowOptions } from "../errors/row-options.js";
import { type Op, type Row, rows, type RowSpec, type Signal } from "../errors/rows.js";
import type { Trace } from "../errors/trace.js";
import { badArgument, flag } from "./arguments.js";
import { withErrnoName } from "./errno-name.js";
import { captureOrigin, type Origin, traceFrom } from "./trace/origin.js";
import { checkSignal, signalOf } from "./signal.js";

/** One call of an operation: what its errors must say, and which kinds they may have. */
export class Call<out O extends Op = Op> implements Site {
  readonly spec: RowSpec;
  signal: Signal = undefined;
  exclusive = false;
  overwrite = false;
  maxBytes: unknown = undefined;
  /** Set once the destination holds the new content. */
  replaced = false;
  private frames: Trace | undefined;

  constructor(
    readonly op: O,
    readonly path?: string | undefined,
    readonly dest?: string | undefined,
    /** Where the program made the call. Give it only if that was earlier, as it is for a stream. */
    readonly origin: Origin | undefined = captureOrigin(),
  ) {
    this.spec = rows[op];
  }

  /** Takes in the options that change the row. */
  accept(options: unknown): this {
    if (options === undefined) return this;
    if (typeof options !== "object" || options === null) {
      throw badArgument("options", "an object", options);
    }
    const given: RowOptions = options;
    const { options: known = [] } = this.spec;
    for (const name of known) {
      if (name === "signal") this.signal = signalOf(given.signal) ?? this.signal;
      else if (name === "maxBytes") this.maxBytes = given.maxBytes;
      else this[name] = flag(name, given[name]);
    }
    return this;
  }

  row(): readonly Kind[] {
    return kindsOf(this.spec, this);
  }

  trace(): Trace | undefined {
    return this.origin && (this.frames ??= traceFrom(this.origin));
  }

  /** The `Err` for a thrown value. A throw from the caller's own code is thrown again. */
  failure<T, Own extends Op = O>(this: Call<Own>, thrown: unknown): Result<T, RowError<Own>> {
    // Sound: errorFor holds the kind to `row()`. What options and callers' readers add to the row
    // is declared by the signature of each operation.
    return err(errorFor(this, this.withWhatIsLeft(thrown)) as RowError<Own>);
  }

  /** Adds the field that says what the failure left behind, if the row has one. */
  private withWhatIsLeft(thrown: unknown): unknown {
    const { leaves } = this.spec;
    if (leaves === "written") return withDetails(thrown, { written: writtenBy(thrown) });
    return leaves === "replaced" ? withDetails(thrown, { replaced: this.replaced }) : thrown;
  }
}

/** The errors in an operation's row. */
export type RowError<O extends Op> = KindfsError<Row<O>>;

/** The edge of an asynchronous operation: whatever `work` throws becomes an error of the row. */
export function attempt<O extends Op, T>(
  call: Call<O>,
  options: unknown,
  work: (call: Call<O>) => Promise<T>,
): ResultAsync<T, RowError<O>> {
  let outcome: Promise<T>;
  try {
    checkSignal(call.accept(options).signal);
    outcome = work(call);
  } catch (thrown) {
    outcome = Promise.reject(thrown);
  }
  return new ResultAsync(
    outcome.then(
      (value) => ok(value),
      (thrown: unknown) => call.failure<T, O>(thrown),
    ),
  );
}

/** {@link attempt}, where nothing is awaited. */
export function attemptNow<O extends Op, T>(
  call: Call<O>,
  work: (call: Call<O>) => T,
): Result<T, RowError<O>> {
  try {
    return ok(work(call));
  } catch (thrown) {
    return call.failure(withErrnoName(thrown));
  }
}

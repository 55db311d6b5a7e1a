/**
 * A call that states a type argument, as `readJson<Task>(...)` does, gets the defaults of the others.
 * These overloads let such a call pass the options that change its row.
 */
import type { Schema } from "../decode/schema/schema.js";
import type { Path } from "../driver/path-argument.js";
import type { FsError, KindfsError } from "../errors/kinds.js";
import type { Flag, IfExclusive, IfSignal, Row, Signal } from "../errors/rows.js";
import type { WriteJsonOptions } from "../files/atomic/atomic.js";
import type { ReadJsonOptions, ReadTextOptions } from "../files/read.js";
import type { ResultStream } from "../flow/result-stream.js";
import type { JsonLinesOptions } from "../io/lines/json-lines.js";
import type { Form, Gives, SignalIn } from "../operation/forms.js";

/** One signature each. `this` keeps the compiler from dropping the last as a repeat of the first. */
interface Defaults<F extends Form, S0 extends SignalIn<F>, X0 extends Flag> {
  /** Reads a JSON file, and checks it with a schema. */
  readJson<T, S extends SignalIn<F> = S0>(
    this: unknown,
    path: Path,
    schema: Schema<T>,
    options?: ReadJsonOptions<S>,
  ): Gives<F, T, KindfsError<Row<"readJson"> | IfSignal<S>>>;
  /** Reads a file with a parser, and checks it with a schema. */
  readAs<T, S extends SignalIn<F> = S0>(
    this: unknown,
    path: Path,
    parse: (text: string) => unknown,
    schema: Schema<T>,
    options?: ReadTextOptions<S>,
  ): Gives<F, T, KindfsError<Row<"readAs"> | IfSignal<S>>>;
  /** Streams the checked records of a JSON Lines file. */
  readJsonLines<T, S extends Signal = S0>(
    this: unknown,
    path: Path,
    schema: Schema<T>,
    options?: JsonLinesOptions<S>,
  ): ResultStream<T, KindfsError<Row<"readJsonLines"> | IfSignal<S>>>;
  /** Replaces a file with a value as JSON. */
  writeJson<T, S extends SignalIn<F> = S0, X extends Flag = X0>(
    this: unknown,
    path: Path,
    value: T,
    options?: WriteJsonOptions<NoInfer<T>, S, X>,
  ): Gives<F, void, FsError<Row<"writeJson"> | IfSignal<S> | IfExclusive<X>>>;
}

type Overload<
  F extends Form,
  O extends keyof Defaults<F, never, never>,
  S extends SignalIn<F>,
  X extends Flag,
> = Defaults<F, S, X>[O];

/**
 * The overloads that follow an operation's own signature. The plain one comes again at the end, since
 * `typeof readJson<T>` stands for the last. `flow` cannot lift an overloaded function, so fp-ts has none.
 */
export type Stated<
  F extends Form,
  O extends "readJson" | "readAs" | "readJsonLines" | "writeJson",
> = F extends "fp-ts"
  ? unknown
  : (O extends "writeJson"
      ? Overload<F, O, undefined, false | undefined> &
          Overload<F, O, SignalIn<F>, false | undefined> &
          Overload<F, O, undefined, Flag>
      : unknown) &
      Overload<F, O, SignalIn<F>, Flag> &
      Overload<F, O, undefined, undefined>;

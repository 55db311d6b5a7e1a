/** The operations that replace a file whole. */
import { type Encoder, encodeJson, checkEncoder, checkIndent } from "../../decode/json/encode.js";
import type { FileCall } from "../../driver/file-call.js";
import type { Path } from "../../driver/path-argument.js";
import type { FsError } from "../../errors/kinds.js";
import type { Flag, IfExclusive, IfSignal, Row, Signal } from "../../errors/rows.js";
import type { ErrorOf, Given } from "../../errors/matching/rule-types.js";
import type { BufferedWriter } from "../../io/buffers/buffered-writer.js";
import type { Reader } from "../../io/contracts.js";
import { flag, isBytes, limit } from "../../operation/arguments.js";
import type { Form, Gives, IfAsync, SignalIn } from "../../operation/forms.js";
import type { FailureOf, Outcome } from "../../operation/outcome.js";
import { awaitPromise, runWaiting, type Steps } from "../../operation/steps.js";
import { asyncContentName, writingBytes, writingData } from "./content.js";
import { replaceFile, type AtomicSettings } from "./replace-file.js";
import { modeOf, refuseNodeFlag } from "../arguments.js";
import type { WriteOptions } from "../write.js";

/** Options of `writeFileAtomic`. */
export interface AtomicOptions<
  S extends Signal = Signal,
  X extends Flag = Flag,
> extends WriteOptions<S, X> {
  /** `false` skips the two syncs: other processes still see old or new, but a power cut may lose both. */
  readonly durable?: boolean | undefined;
  /** The most bytes to store. Larger content is `TooLarge`, and the old file stays. */
  readonly maxBytes?: number | undefined;
}

/** Options of `writeJson`. */
export interface WriteJsonOptions<
  T,
  S extends Signal = Signal,
  X extends Flag = Flag,
> extends AtomicOptions<S, X> {
  /** An io-ts codec or a zod schema that encodes the value first. One that it refuses is `InvalidArgument`. */
  readonly codec?: Encoder<T> | undefined;
  /** The spaces in one level of indent, or the indent itself. The default is 2; 0 writes one line. */
  readonly indent?: number | string | undefined;
}

/** A callback that writes the new content. */
type Writing<S, Out> = (out: BufferedWriter<FsError<Row<"writeFileAtomic"> | IfSignal<S>>>) => Out;

/** fp-ts's `Either`. It names no `left`, since `E.right(1)` would adopt that type as its error. */
type Either = { readonly _tag: "Left" | "Right" };

/** The operations that replace a file whole. */
export interface AtomicOperations<F extends Form> {
  /**
   * Replaces a file whole, or not at all. It writes a temporary file beside the real target, syncs
   * it, renames it over the target and syncs the directory. A symbolic link stays a link. The mode is
   * kept, and the owner where that is allowed. It replaces nothing but a regular file. After a failure
   * the temporary file is gone, and `replaced` says which content is there.
   *
   * A reader is read to its end, and not closed. A callback is given a buffered writer, and the file
   * is replaced only if the callback gives `Ok` and every write has succeeded. A `TaskEither` that it
   * gives is run, and `Right` counts as `Ok`.
   */
  writeFileAtomic<
    E = never,
    S extends SignalIn<F> = undefined,
    X extends Flag = undefined,
    Out extends Outcome = never,
    Task extends Either | Promise<Either> | (() => Promise<Either>) = never,
  >(
    this: void,
    path: Path,
    data: Uint8Array | string | IfAsync<F, Reader<E> | Writing<S, Out> | Writing<S, Task>>,
    options?: AtomicOptions<S, X>,
  ): Gives<
    F,
    void,
    | Given<E>
    | FailureOf<Out>
    | ErrorOf<Task>
    | FsError<Row<"writeFileAtomic"> | IfSignal<S> | IfExclusive<X>>
  >;

  /**
   * Writes a value as JSON and a newline, by `writeFileAtomic`. What JSON would refuse, drop or
   * change (a cycle, a BigInt, NaN, a Map, a function, `undefined` other than as a property) is
   * `InvalidArgument` before anything is touched.
   */
  writeJson<T, S extends SignalIn<F> = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    value: T,
    options?: WriteJsonOptions<NoInfer<T>, S, X>,
  ): Gives<F, void, FsError<Row<"writeJson"> | IfSignal<S> | IfExclusive<X>>>;
}

/** Checks the options of an atomic write. */
export function checkAtomicOptions(options: AtomicOptions | undefined): AtomicSettings {
  refuseNodeFlag(options, "w");
  return {
    mode: modeOf(options?.mode, 0o666),
    durable: flag("durable", options?.durable, true),
    createParents: flag("createParents", options?.createParents),
    maxBytes: limit("maxBytes", options?.maxBytes, Infinity),
  };
}

export function writeFileAtomic(
  call: FileCall,
  path: string,
  data: unknown,
  options?: AtomicOptions,
): Steps<void> {
  const settings = checkAtomicOptions(options);
  const steps = replaceFile(call, path, writingData(data, settings.maxBytes, call), settings);
  // A synchronous call refuses any other content before it has touched anything.
  if (typeof data === "string" || isBytes(data)) return steps;
  return awaitPromise(asyncContentName, () => runWaiting(steps));
}

export function writeJson(
  call: FileCall,
  path: string,
  value: unknown,
  options?: WriteJsonOptions<unknown>,
): Steps<void> {
  const json = encodeJson(value, checkEncoder(options?.codec), checkIndent(options?.indent ?? 2));
  const settings = checkAtomicOptions(options);
  const content = writingBytes(Buffer.from(`${json}\n`), settings.maxBytes);
  return replaceFile(call, path, content, settings);
}

/** Makes a function that users can call from an operation's steps: one that waits, or a stream. */
import type { Driver } from "../driver/driver.js";
import { FileCall } from "../driver/file-call.js";
import { hostDriver } from "../driver/host-driver.js";
import { type fileSystemRows, rows, type RowSpec } from "../errors/rows.js";
import { type Producer, ProducerCursor } from "../flow/cursor.js";
import { type ResultStream, streamOver } from "../flow/result-stream.js";
import { attempt } from "../operation/call.js";
import type { ValueOf } from "../operation/outcome.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import { captureOrigin } from "../operation/trace/origin.js";
import type { FileSystem } from "./file-system.js";
import { currentStandIn } from "./stand-in.js";

/** The name of an operation of a `FileSystem`. */
export type Name = keyof typeof fileSystemRows;

type Yields<R> = R extends ResultStream<infer T, unknown> ? Producer<T> : ValueOf<R>;

/** The steps of an operation, whose value must be what its signature says. Its paths are strings by now. */
export type Definition<O extends Name> = (
  call: FileCall,
  ...args: never[]
) => Steps<Yields<ReturnType<FileSystem[O]>>>;

/** Checks a call's paths, and gives its steps. `T` is what the operation's row says that they give. */
export function stepsOf<T>(definition: Definition<Name>, call: FileCall): Steps<T> {
  // Sound: a definition checks every argument that is not a path.
  const define = definition as (call: FileCall, ...args: unknown[]) => Steps<T>;
  return define(call, ...call.checkedArguments());
}

/** Gives a function its operation's name, a `length`, and the type `F` of its signature. */
export function asOperation<F>(op: Name, length: number, run: (...args: unknown[]) => unknown): F {
  // Sound: a definition's value is held to the signature by `Definition`, and its errors to the row by `Call`.
  return Object.defineProperties(run, { name: { value: op }, length: { value: length } }) as F;
}

/** An operation on a driver. With no driver it is a top-level function, which a test can redirect. */
function bind<O extends Name>(
  op: O,
  driver: Driver | undefined,
  run: (driver: Driver, args: unknown[]) => unknown,
): FileSystem[O] {
  const row: RowSpec = rows[op];
  return asOperation(op, row.length ?? row.args.length, (...args) => {
    const standIn = driver ? undefined : currentStandIn();
    return standIn ? standIn.operations[op]?.(...args) : run(driver ?? hostDriver, args);
  });
}

/** The operation that gives a `ResultAsync`. */
export function bindAsync<O extends Name>(
  op: O,
  definition: Definition<O>,
  driver?: Driver,
): FileSystem[O] {
  return bind(op, driver, (target, args) => {
    const call = new FileCall(op, target, args);
    return attempt(call, call.options, () => runWaiting(stepsOf(definition, call)));
  });
}

/** The operation that gives a `ResultStream`. Each pass over the stream is a call of its own. */
export function bindStream<O extends Name>(
  op: O,
  definition: Definition<O>,
  driver?: Driver,
): FileSystem[O] {
  return bind(op, driver, (target, args) => {
    const origin = captureOrigin();
    return streamOver(() => {
      const call = new FileCall(op, target, args, origin);
      const open = (): Promise<Producer<unknown>> => runWaiting(stepsOf(definition, call));
      return new ProducerCursor(call, call.options, open);
    });
  });
}

/** Binds every operation to one driver. */
export function bindEach(definitions: { [O in Name]: Definition<O> }, driver: Driver): FileSystem {
  // Sound, in both casts: the keys are the names of FileSystem, each with its own definition.
  const entries = (Object.keys(definitions) as Name[]).map((op) => {
    const { stream }: RowSpec = rows[op];
    return [op, (stream ? bindStream : bindAsync)(op, definitions[op], driver)];
  });
  return Object.fromEntries(entries) as FileSystem;
}

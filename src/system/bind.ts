/** Makes a function that users can call from an operation's steps: one that waits, or a stream. */
import type { Driver } from "../driver/driver.js";
import { FileCall, ArgumentLayout } from "../driver/file-call.js";
import { hostDriver } from "../driver/host-driver.js";
import type { fileSystemRows, RowSpec } from "../errors/rows.js";
import { type Producer, ProducerCursor } from "../flow/cursor.js";
import { type ResultStream, streamOver } from "../flow/result-stream.js";
import { attempt } from "../operation/call.js";
import { captureOrigin } from "../operation/trace/origin.js";
import type { ValueOf } from "../operation/outcome.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import type { FileSystem } from "./file-system.js";
import { borrowed, standIn } from "./stand-in.js";

/** The name of an operation of a `FileSystem`. */
export type Name = keyof typeof fileSystemRows;

type Yields<R> = R extends ResultStream<infer T, unknown> ? Producer<T> : ValueOf<R>;

/** The steps of an operation, whose value must be what its signature says. Its paths are strings by now. */
export type Definition<O extends Name> = (
  call: FileCall,
  ...args: never[]
) => Steps<Yields<ReturnType<FileSystem[O]>>>;

/** A definition, as the code that calls any of them sees it. */
export type AnyDefinition<T = unknown> = (call: FileCall, ...args: unknown[]) => Steps<T>;

/** Checks a call's paths, and gives its steps. */
export function stepsOf<T>(
  definition: AnyDefinition<T>,
  layout: ArgumentLayout,
  call: FileCall,
  args: unknown[],
): Steps<T> {
  layout.checkPaths(call, args);
  // No operation has more than four, and a spread is slower.
  return definition(call, args[0], args[1], args[2], args[3]);
}

/** Gives a function its operation's name, and its type. */
export function named<F>(op: Name, made: (...args: unknown[]) => unknown): F {
  // Sound: the edge holds each error to the row, and a definition checks its own arguments.
  return Object.defineProperty(made, "name", { value: op }) as F;
}

/** As `named`, and gives the function the `length` that its row says. */
function withLength<F>(op: Name, row: RowSpec, made: (...args: unknown[]) => unknown): F {
  return named(op, Object.defineProperty(made, "length", { value: row.length ?? row.args.length }));
}

/** An operation whose `length` is 0, as that of every one in `kindfs/fp-ts` has always been. */
export function withoutLength<O extends Name>(op: O, operation: FileSystem[O]): FileSystem[O] {
  // Sound: the arguments and the result pass through unchanged.
  return named(op, (...args) => (operation as (...args: unknown[]) => unknown)(...args));
}

/** The operation that gives a `ResultAsync`. With no driver, it is a top-level function. */
export function waiting<O extends Name>(
  op: O,
  row: RowSpec,
  definition: Definition<O>,
  driver?: Driver,
): FileSystem[O] {
  const layout = new ArgumentLayout(op, row);
  return withLength(op, row, (...args) => {
    const on = !driver && (borrowed() ?? standIn);
    if (on) return on.operations[op]?.(...args);
    const call = new FileCall(layout, driver ?? hostDriver, args);
    return attempt(call, layout.optionsIn(args), () =>
      // Sound: see `named`.
      runWaiting(stepsOf(definition as AnyDefinition, layout, call, args)),
    );
  });
}

/** The operation that gives a `ResultStream`. Each pass over the stream is a call of its own. */
export function streaming<O extends Name>(
  op: O,
  row: RowSpec,
  definition: Definition<O>,
  driver?: Driver,
): FileSystem[O] {
  const layout = new ArgumentLayout(op, row);
  // Sound: the row says that this operation gives a stream.
  const open = definition as unknown as AnyDefinition<Producer<unknown>>;
  return withLength(op, row, (...args) => {
    const on = !driver && (borrowed() ?? standIn);
    if (on) return on.operations[op]?.(...args);
    const origin = captureOrigin();
    return streamOver(() => {
      const call = new FileCall(layout, driver ?? hostDriver, args, origin);
      return new ProducerCursor(call, layout.optionsIn(args), () =>
        runWaiting(stepsOf(open, layout, call, [...args])),
      );
    });
  });
}

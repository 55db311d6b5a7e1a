/** Wraps a file system, and the handles that it gives, by the table of rows alone. */
import { err, ResultAsync } from "neverthrow";
import { hostDriver } from "../driver/node-fs.js";
import { field, textField } from "../errors/classify.js";
import type { Kind } from "../errors/kinds.js";
import { type fileRows, fileSystemRows, type Op, rows, type RowSpec } from "../errors/rows.js";
import { Call } from "../flow/call.js";
import { release } from "../flow/resource.js";
import { cursorOf, type ResultStream, streamOfError, streamOver } from "../flow/result-stream.js";
import { driverOf, register } from "../fs/drivers.js";
import type { FileSystem } from "../fs/file-system.js";
import { pathText } from "../fs/path.js";
import { tempTemplate } from "../fs/temp.js";

/** An operation of a `FileSystem`, or a method of a handle that one gives. */
export type FaultOp = keyof typeof fileSystemRows | keyof typeof fileRows;

/** A call that is about to be made. */
export interface Seen {
  readonly op: FaultOp;
  readonly path: string | undefined;
  readonly dest: string | undefined;
  /** The row of this very call, given its options. */
  readonly kinds: readonly Kind[];
}

/** Something that has been opened. */
export interface Opened {
  readonly op: FaultOp;
  readonly path: string | undefined;
  close(): unknown;
}

/** Who decides the fate of each call. */
export interface Hooks {
  /** What to fail the call with, or `undefined` to let it through. */
  decide(call: Seen): unknown;
  /** Holds whatever is open. */
  readonly open?: Set<Opened>;
}

type Method = (...args: unknown[]) => ResultAsync<unknown, unknown>;
type Methods = Record<PropertyKey, Method>;

const fileMethods = {
  read: "read",
  readAt: "readAt",
  write: "write",
  writeAt: "writeAt",
  seek: "seek",
  sync: "sync",
  stat: "file.stat",
  truncate: "file.truncate",
  chmod: "file.chmod",
  chown: "file.chown",
} as const;

function callFor(
  op: FaultOp,
  args: readonly unknown[],
  name?: string,
  lasting?: AbortSignal,
): Call {
  const layout: RowSpec["args"] = rows[op].args;
  const call = new Call<Op>(
    op,
    name ?? pathText(args[layout.indexOf("path")]),
    pathText(args[layout.indexOf("dest")]),
  );
  call.signal = lasting;
  try {
    call.accept(args[layout.indexOf("options")]);
  } catch {
    // The real operation will refuse these options.
  }
  return call;
}

/** The error to fail a call with, if it is to fail. */
function injected(hooks: Hooks, call: Call, without?: Kind): { error: unknown } | undefined {
  const kinds = call.row().filter((kind) => kind !== without);
  // Sound: the call was made by `callFor`.
  const thrown = hooks.decide({ op: call.op as FaultOp, path: call.path, dest: call.dest, kinds });
  const failure = thrown === undefined ? undefined : call.failure(thrown);
  return failure?.isErr() ? failure : undefined;
}

function failing(error: unknown): ResultAsync<never, unknown> {
  return new ResultAsync(Promise.resolve(err(error)));
}

/** Makes a handle's `close` fail on request. It closes all the same, as close(2) does. */
function interceptClose(hooks: Hooks, handle: Methods, op: FaultOp, origin: Call): void {
  const name = textField(handle, "name") ?? textField(handle, "path");
  const [close, scoped] = [handle["close"]?.bind(handle), handle[release]?.bind(handle)];
  if (close === undefined) return;
  // Sound: the call was made by `callFor`.
  const opened: Opened = { op: origin.op as FaultOp, path: name, close };
  hooks.open?.add(opened);
  let state: "open" | "releasing" | "closed" = "open";
  handle["close"] = () => {
    if (state === "closed") return close();
    // A scope's type promises that it never sees `Closed`.
    const failure = injected(
      hooks,
      callFor(op, [], name),
      state === "releasing" ? "Closed" : undefined,
    );
    state = "closed";
    hooks.open?.delete(opened);
    return failure ? close().andThen(() => err(failure.error)) : close();
  };
  if (scoped === undefined) return;
  handle[release] = () => {
    if (state === "open") state = "releasing";
    return scoped();
  };
}

function interceptFile(hooks: Hooks, file: Methods, origin: Call): void {
  for (const [key, op] of Object.entries(fileMethods)) {
    const real = file[key]?.bind(file);
    if (real === undefined) continue;
    file[key] = (...args) => {
      const isOpen = field(file, "fd") !== -1;
      const failure =
        isOpen && injected(hooks, callFor(op, args, textField(file, "name"), origin.signal));
      return failure ? failing(failure.error) : real(...args);
    };
  }
  interceptClose(hooks, file, "close", origin);
}

/** Wraps what an operation gave, in place: a handle is new, and nobody else has it yet. */
function interceptValue(hooks: Hooks, value: unknown, origin: Call): unknown {
  if (typeof field(value, "close") !== "function") return value;
  // Sound: these operations give handles, whose methods all give a ResultAsync.
  const handle = value as Methods;
  if (origin.op === "openRoot") {
    // A copy, so that the wrappers do not call themselves.
    const real = register({ ...(value as FileSystem) }, driverOf(value));
    Object.assign(handle, intercept(real, hooks));
    interceptClose(hooks, handle, "root.close", origin);
  } else if (origin.op === "tempFile" || origin.op === "tempDirectory") {
    const file = field(value, "file");
    if (file) interceptFile(hooks, file as Methods, origin);
    interceptClose(hooks, handle, "temp.close", origin);
  } else if (origin.op !== "readJson") interceptFile(hooks, handle, origin);
  return value;
}

/** A stream meets its fault when it is pulled, which is when it would open. */
function interceptStream(
  hooks: Hooks,
  call: Call,
  real: () => unknown,
): ResultStream<unknown, unknown> {
  return streamOver(() => {
    const failure = injected(hooks, call);
    const stream = failure ? streamOfError(failure.error) : real();
    // Sound: the table says that this operation gives a stream.
    const cursor = cursorOf(stream as ResultStream<unknown, unknown>);
    const opened: Opened = { op: call.op as FaultOp, path: call.path, close: () => cursor.close() };
    if (!failure) hooks.open?.add(opened);
    return {
      next: () => cursor.next(),
      fill: () => cursor.fill(),
      close() {
        hooks.open?.delete(opened);
        return cursor.close();
      },
    };
  });
}

/** A file system on which `hooks` sees every call first. */
export function intercept(fileSystem: FileSystem, hooks: Hooks): FileSystem {
  // Sound, both ways: the table has exactly the names of FileSystem.
  const operations = fileSystem as unknown as Methods;
  const driver = driverOf(fileSystem);
  const entries = Object.entries<RowSpec>(fileSystemRows).map(([op, { args: layout, stream }]) => {
    const wrapped = (...args: unknown[]): unknown => {
      const name = layout[0] === "temp" ? tempTemplate(driver ?? hostDriver, args[0]) : undefined;
      const call = callFor(op as FaultOp, args, name);
      const real = (): ResultAsync<unknown, unknown> => (operations[op] as Method)(...args);
      if (stream) return interceptStream(hooks, call, real);
      const failure = injected(hooks, call);
      return failure
        ? failing(failure.error)
        : real().map((value) => interceptValue(hooks, value, call));
    };
    return [op, wrapped];
  });
  return register(Object.fromEntries(entries) as FileSystem, driver);
}

/** Wraps a file system, and the handles that it gives, by the table of rows alone. */
import { err, errAsync, type ResultAsync } from "neverthrow";
import { FileCall, optionsIn } from "../driver/file-call.js";
import { hostDriver } from "../driver/host-driver.js";
import { driverOf, registerDriver } from "../driver/registry.js";
import { field, textField } from "../errors/classify.js";
import type { Kind } from "../errors/kinds.js";
import { fileSystemRows, type Op, type RowSpec } from "../errors/rows.js";
import { release } from "../flow/resource.js";
import { cursorOf, type ResultStream, streamOfError, streamOver } from "../flow/result-stream.js";
import { Call } from "../operation/call.js";
import { runDeferred } from "../operation/trace/origin.js";
import type { FileSystem } from "../system/file-system.js";
import {
  type FaultOp,
  type Hooks,
  hooksOf,
  type Opened,
  describeCall,
  withHooks,
} from "./hooks.js";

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

const givesFile: readonly Op[] = ["open", "create", "openFile", "fileFromFd", "createTemp"];

/** Gives a call the options in its arguments, which decide its row. */
function withOptions(call: Call, args: unknown[]): Call {
  try {
    call.accept(optionsIn(call.spec, args));
  } catch {
    // The real operation will refuse these options.
  }
  return call;
}

function methodCall(op: FaultOp, args: unknown[], name?: string, handleSignal?: AbortSignal): Call {
  const call = new Call<Op>(op, name);
  call.signal = handleSignal;
  return withOptions(call, args);
}

/** The error to fail a call with, if it is to fail. */
function injectedFailure(hooks: Hooks, call: Call, without?: Kind): { error: unknown } | undefined {
  const thrown = hooks.decide(describeCall(call, without));
  const failure = thrown === undefined ? undefined : call.failure(thrown);
  return failure?.isErr() ? failure : undefined;
}

function nameOf(handle: Methods): string | undefined {
  return textField(handle, "name") ?? textField(handle, "path");
}

/** Makes a handle's `close` fail on request. It closes all the same, as close(2) does. */
function interceptClose(hooks: Hooks, handle: Methods, op: FaultOp, origin: Call): void {
  const name = nameOf(handle);
  const close = handle["close"]?.bind(handle);
  const realRelease = handle[release]?.bind(handle);
  if (close === undefined) return;
  // `origin` is a call of a file system, so its `op` is a FaultOp.
  const opened: Opened = { op: origin.op as FaultOp, path: name, close };
  hooks.open?.add(opened);
  let state: "open" | "releasing" | "closed" = "open";
  handle["close"] = () => {
    if (state === "closed") return close();
    // A scope's type promises that it never sees `Closed`.
    const failure = injectedFailure(
      hooks,
      methodCall(op, [], name),
      state === "releasing" ? "Closed" : undefined,
    );
    state = "closed";
    hooks.open?.delete(opened);
    return failure ? close().andThen(() => err(failure.error)) : close();
  };
  if (realRelease === undefined) return;
  handle[release] = () => {
    if (state === "open") state = "releasing";
    return realRelease();
  };
}

function interceptMethods(
  hooks: Hooks,
  handle: Methods,
  methods: Record<string, FaultOp>,
  handleSignal?: AbortSignal,
): void {
  for (const [key, op] of Object.entries(methods)) {
    const real = handle[key]?.bind(handle);
    if (real === undefined) continue;
    handle[key] = (...args) => {
      const isOpen = field(handle, "closed") !== true && field(handle, "fd") !== -1;
      const failure =
        isOpen && injectedFailure(hooks, methodCall(op, args, nameOf(handle), handleSignal));
      return failure ? errAsync(failure.error) : real(...args);
    };
  }
}

function interceptFile(hooks: Hooks, file: Methods, origin: Call): void {
  interceptMethods(hooks, file, fileMethods, origin.signal);
  interceptClose(hooks, file, "close", origin);
}

/** Wraps what an operation gave, in place: a handle is new, and nobody else has it yet. */
function interceptValue(hooks: Hooks, value: unknown, origin: Call): unknown {
  // The operations named here give handles, whose methods all give a ResultAsync.
  const handle = value as Methods;
  if (origin.op === "openRoot") {
    // A copy, so that the wrappers do not call themselves.
    const real = registerDriver({ ...(value as FileSystem) }, driverOf(value));
    withHooks(Object.assign(handle, intercept(real, hooks)), [hooks, ...hooksOf(handle)]);
    interceptClose(hooks, handle, "root.close", origin);
  } else if (origin.op === "tempFile" || origin.op === "tempDirectory") {
    const file = field(value, "file");
    if (file) interceptFile(hooks, file as Methods, origin);
    interceptClose(hooks, handle, "temp.close", origin);
  } else if (origin.op === "lock") {
    interceptMethods(hooks, handle, { verify: "lock.verify" });
    interceptClose(hooks, handle, "lock.close", origin);
  } else if (givesFile.includes(origin.op)) interceptFile(hooks, handle, origin);
  return value;
}

/** A stream meets its fault when it is pulled, which is when it would open. */
function interceptStream(
  hooks: Hooks,
  call: Call,
  real: () => unknown,
): ResultStream<unknown, unknown> {
  return streamOver(() => {
    const failure = injectedFailure(hooks, call);
    const stream = failure ? streamOfError(failure.error) : runDeferred(call.origin, real);
    // The table says that this operation gives a stream.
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
  // The table of rows has exactly the names of FileSystem, which makes the casts here safe.
  const operations = fileSystem as unknown as Methods;
  const driver = driverOf(fileSystem);
  const entries = Object.entries<RowSpec>(fileSystemRows).map(([op, row]) => {
    const wrapped = (...args: unknown[]): unknown => {
      const call = withOptions(new FileCall(op as FaultOp, driver ?? hostDriver, args), args);
      const real = (): ResultAsync<unknown, unknown> => (operations[op] as Method)(...args);
      if (row.stream) return interceptStream(hooks, call, real);
      const failure = injectedFailure(hooks, call);
      return failure
        ? errAsync(failure.error)
        : real().map((value) => interceptValue(hooks, value, call));
    };
    return [op, wrapped];
  });
  const made = registerDriver(Object.fromEntries(entries) as FileSystem, driver);
  return withHooks(made, [hooks, ...hooksOf(fileSystem)]);
}

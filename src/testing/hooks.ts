/** The hooks that decide which calls fail, and which of them each wrapped file system has. */
import type { Kind } from "../errors/kinds.js";
import type { fileRows, fileSystemRows } from "../errors/rows.js";
import type { Call } from "../operation/call.js";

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

/** A call, as hooks see it. */
export function describeCall(call: Call, without?: Kind): Seen {
  const kinds = call.row().filter((kind) => kind !== without);
  // Hooks see only the calls of a file system and of its handles.
  return { op: call.op as FaultOp, path: call.path, dest: call.dest, kinds };
}

const hooked = new WeakMap<object, readonly Hooks[]>();

/** The hooks that see a file system's calls, outermost first. A blocking call has to ask them itself. */
export function hooksOf(fileSystem: object): readonly Hooks[] {
  return hooked.get(fileSystem) ?? [];
}

/** Records what {@link hooksOf} is to give. */
export function withHooks<T extends object>(fileSystem: T, hooks: readonly Hooks[]): T {
  hooked.set(fileSystem, hooks);
  return fileSystem;
}

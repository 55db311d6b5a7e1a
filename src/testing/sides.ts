/** Which side an error of each kind can have, for each operation with two paths. */
import type { Side } from "../errors/fault.js";
import type { Kind } from "../errors/kinds.js";
import type { FaultOp } from "./hooks.js";

type SidesByKind = Readonly<Partial<Record<Kind, readonly Side[]>>>;

const path = ["path"] as const;
const dest = ["dest"] as const;
const either = ["path", "dest"] as const;

const linking: SidesByKind = {
  NotFound: either,
  PermissionDenied: either,
  NotDirectory: either,
  InvalidPath: either,
  Io: either,
  AlreadyExists: dest,
  NoSpace: dest,
  ReadOnly: dest,
};

const copying: SidesByKind = {
  ...linking,
  Busy: either,
  Unsupported: either,
  IsDirectory: dest,
  TooLarge: dest,
  InvalidArgument: dest,
};

const sides: Readonly<Partial<Record<FaultOp, SidesByKind>>> = {
  copyFile: { ...copying, IsDirectory: either },
  copyTree: copying,
  // A move changes the source's directory too.
  move: {
    ...copying,
    NoSpace: either,
    ReadOnly: either,
    NotEmpty: either,
    InvalidArgument: either,
  },
  // Both paths of a rename are on one file system, so they are read-only together.
  rename: { ...linking, ReadOnly: [], Busy: either },
  link: linking,
  // The text of a link, in `dest`, can only be empty or malformed.
  symlink: {
    NotFound: either,
    InvalidPath: either,
    PermissionDenied: path,
    NotDirectory: path,
    Io: path,
    AlreadyExists: path,
    NoSpace: path,
    ReadOnly: path,
    Unsupported: path,
  },
};

/** Whether an operation's errors can have a side at all. */
export function hasTwoPaths(op: FaultOp): boolean {
  return sides[op] !== undefined;
}

/** The sides that a real error of a kind can have. It can always have none, too. */
export function sidesOf(op: FaultOp, kind: Kind): readonly Side[] {
  return sides[op]?.[kind] ?? [];
}

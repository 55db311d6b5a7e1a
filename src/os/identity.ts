/** The machine's name, and the ids of the user and the groups. */
import type { Result } from "neverthrow";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Op, Row } from "../errors/rows.js";
import { attemptNow, Call, type RowError } from "../operation/call.js";

/** Reads an id with one of the functions of `process` that Windows lacks. */
function readId<O extends Op, T>(op: O, get: () => T | undefined): Result<T, RowError<O>> {
  return attemptNow(new Call(op), () => {
    const value = get();
    if (value === undefined) throw fault("ENOTSUP", "this system has no numeric ids");
    return value;
  });
}

/** The machine's name. */
export function hostname(): Result<string, FsError<Row<"hostname">>> {
  return attemptNow(new Call("hostname"), () => process.getBuiltinModule("node:os").hostname());
}

/** The real user id. On Windows it is `Unsupported`. */
export function userId(): Result<number, FsError<Row<"userId">>> {
  return readId("userId", () => process.getuid?.());
}

/** The real group id. On Windows it is `Unsupported`. */
export function groupId(): Result<number, FsError<Row<"groupId">>> {
  return readId("groupId", () => process.getgid?.());
}

/** The user id that permissions are checked against. On Windows it is `Unsupported`. */
export function effectiveUserId(): Result<number, FsError<Row<"effectiveUserId">>> {
  return readId("effectiveUserId", () => process.geteuid?.());
}

/** The group id that permissions are checked against. On Windows it is `Unsupported`. */
export function effectiveGroupId(): Result<number, FsError<Row<"effectiveGroupId">>> {
  return readId("effectiveGroupId", () => process.getegid?.());
}

/** All the groups that the process is in. On Windows it is `Unsupported`. */
export function groupIds(): Result<number[], FsError<Row<"groupIds">>> {
  return readId("groupIds", () => process.getgroups?.());
}

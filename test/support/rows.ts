import { kindsOf } from "../../src/errors/row-options.js";
import { rows } from "../../src/errors/rows.js";

export { fileRows, fileSystemRows, osRows, rows, streamRows } from "../../src/errors/rows.js";

/** The row of a call with the given options. */
export const rowOf = (op: string, options: object = {}): readonly string[] =>
  kindsOf(rows[op], options);

/** Every kind that some call of an operation can give. */
export const widestRow = (op: string) => rowOf(op, { signal: true, exclusive: true, maxBytes: 1 });

/** The kind of each errno that has one, written out apart from the source. All others are Io. */
export const kindOfErrno: Record<string, string> = Object.fromEntries(
  Object.entries({
    NotFound: "ENOENT",
    AlreadyExists: "EEXIST",
    PermissionDenied: "EACCES EPERM",
    ReadOnly: "EROFS",
    IsDirectory: "EISDIR",
    NotDirectory: "ENOTDIR",
    NotEmpty: "ENOTEMPTY",
    InvalidPath: "ENAMETOOLONG ELOOP",
    NoSpace: "ENOSPC EDQUOT",
    TooLarge: "EFBIG E2BIG",
    Exhausted: "EMFILE ENFILE ENOMEM",
    Busy: "EBUSY ETXTBSY EAGAIN EWOULDBLOCK",
    CrossDevice: "EXDEV",
    InvalidArgument: "EINVAL",
    Unsupported: "ENOTSUP EOPNOTSUPP ENOSYS ESPIPE",
    BrokenPipe: "EPIPE",
  }).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind])),
);

/** The kind and the wording of each error code. */
import { type FsErrorKind, fsErrorKinds } from "./kinds.js";

/** The codes of each kind, with their wording. A kind's first code is its usual one. */
const codes: Readonly<Record<FsErrorKind, Readonly<Record<string, string>>>> = {
  NotFound: { ENOENT: "no such file or directory" },
  AlreadyExists: { EEXIST: "file already exists" },
  PermissionDenied: {
    EACCES: "permission denied",
    EPERM: "operation not permitted",
    ERR_ACCESS_DENIED: "refused by the runtime's permission model",
    ERR_OUTSIDE_ROOT: "the path leads outside the root",
  },
  ReadOnly: { EROFS: "read-only file system" },
  IsDirectory: { EISDIR: "is a directory" },
  NotDirectory: { ENOTDIR: "not a directory" },
  NotEmpty: { ENOTEMPTY: "directory not empty" },
  InvalidPath: {
    ENAMETOOLONG: "name too long",
    ELOOP: "too many levels of symbolic links",
    ERR_INVALID_PATH: "not a valid path",
    ERR_INVALID_URL_SCHEME: "not a file: URL",
    ERR_INVALID_FILE_URL_HOST: "the file: URL names another host",
    ERR_INVALID_FILE_URL_PATH: "the file: URL does not hold a valid path",
  },
  NoSpace: { ENOSPC: "no space left on device", EDQUOT: "disk quota exceeded" },
  TooLarge: {
    EFBIG: "file too large",
    E2BIG: "argument list too long",
    ERR_FS_FILE_TOO_LARGE: "too large for one buffer",
    ERR_BUFFER_TOO_LARGE: "too large for one buffer",
    ERR_STRING_TOO_LONG: "too large for one string",
  },
  Exhausted: {
    EMFILE: "too many open files",
    ENFILE: "too many open files in the system",
    ENOMEM: "not enough memory",
    ERR_MEMORY_ALLOCATION_FAILED: "not enough memory",
  },
  Busy: {
    EBUSY: "resource busy",
    ETXTBSY: "the file is a running program, or is still being written",
    EAGAIN: "resource temporarily unavailable",
    EWOULDBLOCK: "resource temporarily unavailable",
  },
  CrossDevice: { EXDEV: "the paths are on different devices" },
  InvalidArgument: {
    EINVAL: "invalid argument",
    ERR_INVALID_ARG_TYPE: "an argument has the wrong type",
    ERR_INVALID_ARG_VALUE: "an argument has an invalid value",
    ERR_OUT_OF_RANGE: "an argument is out of range",
    ERR_UNKNOWN_SIGNAL: "no such signal",
  },
  Unsupported: {
    ENOTSUP: "operation not supported",
    EOPNOTSUPP: "operation not supported",
    ENOSYS: "function not implemented",
    ESPIPE: "cannot seek in a pipe or terminal",
    ERR_WORKER_UNSUPPORTED_OPERATION: "not possible in a worker thread",
  },
  Closed: {
    ERR_CLOSED: "already closed",
    ERR_DIR_CLOSED: "already closed",
    ERR_STREAM_DESTROYED: "the stream is closed",
    ERR_STREAM_WRITE_AFTER_END: "the stream is closed",
  },
  BrokenPipe: { EPIPE: "broken pipe" },
  UnexpectedEof: {
    EOF: "unexpected end of input",
    ERR_STREAM_PREMATURE_CLOSE: "the stream closed before its end",
    Z_BUF_ERROR: "the compressed input ends early",
  },
  Aborted: { ABORT_ERR: "aborted" },
  // The system's ETIMEDOUT and EBADF are not the caller's signal or the caller's close: they are Io.
  TimedOut: { TIMEOUT_ERR: "timed out" },
  Io: { EIO: "input/output error", EBADF: "bad file descriptor", ESTALE: "stale file handle" },
};

/** The kind and the wording of a code, if the table has it. */
export function lookUpCode(code: string): { kind: FsErrorKind; wording: string } | undefined {
  const kind = fsErrorKinds.find((candidate) => Object.hasOwn(codes[candidate], code));
  return kind && { kind, wording: codes[kind][code] ?? code };
}

/** The code that most often lies behind a kind. */
export function usualCode(kind: FsErrorKind): string {
  // A caller without types may give any kind.
  return (Object.hasOwn(codes, kind) && Object.keys(codes[kind])[0]) || "EIO";
}

/**
 * Names the two errnos that matter to files and that libuv calls "Unknown system error", as
 * `util.getSystemErrorName(-116)` shows on Node 20.20 (libuv 1.46). The numbers differ outside Linux.
 */
export function nameOfErrno(errno: number): string | undefined {
  const { process } = globalThis as { process?: { platform?: string } };
  const linux = process?.platform === "linux" || process?.platform === "android";
  const names: Record<number, string> = linux
    ? { 116: "ESTALE", 122: "EDQUOT" }
    : { 69: "EDQUOT", 70: "ESTALE" };
  return names[Math.abs(errno)];
}

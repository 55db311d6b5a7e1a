import type { FsErrorKind } from "./kinds.js";

/** Each code that has a kind or a wording of its own. A kind's first code is its usual one. */
const codes: Readonly<Record<string, readonly [FsErrorKind, string]>> = {
  ENOENT: ["NotFound", "no such file or directory"],
  EEXIST: ["AlreadyExists", "file already exists"],
  EACCES: ["PermissionDenied", "permission denied"],
  EPERM: ["PermissionDenied", "operation not permitted"],
  ERR_ACCESS_DENIED: ["PermissionDenied", "refused by the runtime's permission model"],
  ERR_OUTSIDE_ROOT: ["PermissionDenied", "the path leads outside the root"],
  EROFS: ["ReadOnly", "read-only file system"],
  EISDIR: ["IsDirectory", "is a directory"],
  ENOTDIR: ["NotDirectory", "not a directory"],
  ENOTEMPTY: ["NotEmpty", "directory not empty"],
  ENAMETOOLONG: ["InvalidPath", "name too long"],
  ELOOP: ["InvalidPath", "too many levels of symbolic links"],
  ERR_INVALID_PATH: ["InvalidPath", "not a valid path"],
  ERR_INVALID_URL_SCHEME: ["InvalidPath", "not a file: URL"],
  ERR_INVALID_FILE_URL_HOST: ["InvalidPath", "the file: URL names another host"],
  ERR_INVALID_FILE_URL_PATH: ["InvalidPath", "the file: URL does not hold a valid path"],
  ENOSPC: ["NoSpace", "no space left on device"],
  EDQUOT: ["NoSpace", "disk quota exceeded"],
  EFBIG: ["TooLarge", "file too large"],
  E2BIG: ["TooLarge", "argument list too long"],
  ERR_FS_FILE_TOO_LARGE: ["TooLarge", "too large for one buffer"],
  ERR_BUFFER_TOO_LARGE: ["TooLarge", "too large for one buffer"],
  ERR_STRING_TOO_LONG: ["TooLarge", "too large for one string"],
  EMFILE: ["Exhausted", "too many open files"],
  ENFILE: ["Exhausted", "too many open files in the system"],
  ENOMEM: ["Exhausted", "not enough memory"],
  ERR_MEMORY_ALLOCATION_FAILED: ["Exhausted", "not enough memory"],
  EBUSY: ["Busy", "resource busy"],
  ETXTBSY: ["Busy", "the file is a running program, or is still being written"],
  EAGAIN: ["Busy", "resource temporarily unavailable"],
  EWOULDBLOCK: ["Busy", "resource temporarily unavailable"],
  EXDEV: ["CrossDevice", "the paths are on different devices"],
  EINVAL: ["InvalidArgument", "invalid argument"],
  ERR_INVALID_ARG_TYPE: ["InvalidArgument", "an argument has the wrong type"],
  ERR_INVALID_ARG_VALUE: ["InvalidArgument", "an argument has an invalid value"],
  ERR_OUT_OF_RANGE: ["InvalidArgument", "an argument is out of range"],
  ERR_UNKNOWN_SIGNAL: ["InvalidArgument", "no such signal"],
  ENOTSUP: ["Unsupported", "operation not supported"],
  EOPNOTSUPP: ["Unsupported", "operation not supported"],
  ENOSYS: ["Unsupported", "function not implemented"],
  ESPIPE: ["Unsupported", "cannot seek in a pipe or terminal"],
  ERR_WORKER_UNSUPPORTED_OPERATION: ["Unsupported", "not possible in a worker thread"],
  ERR_CLOSED: ["Closed", "already closed"],
  ERR_DIR_CLOSED: ["Closed", "already closed"],
  ERR_STREAM_DESTROYED: ["Closed", "the stream is closed"],
  ERR_STREAM_WRITE_AFTER_END: ["Closed", "the stream is closed"],
  EPIPE: ["BrokenPipe", "broken pipe"],
  EOF: ["UnexpectedEof", "unexpected end of input"],
  ERR_STREAM_PREMATURE_CLOSE: ["UnexpectedEof", "the stream closed before its end"],
  Z_BUF_ERROR: ["UnexpectedEof", "the compressed input ends early"],
  ABORT_ERR: ["Aborted", "aborted"],
  // The system's ETIMEDOUT and EBADF are not the caller's signal or the caller's close: they are Io.
  TIMEOUT_ERR: ["TimedOut", "timed out"],
  EIO: ["Io", "input/output error"],
  EBADF: ["Io", "bad file descriptor"],
  ESTALE: ["Io", "stale file handle"],
};

/** The kind and the wording of a code, if the table has it. */
export function lookUpCode(code: string): readonly [FsErrorKind, string] | undefined {
  return Object.hasOwn(codes, code) ? codes[code] : undefined;
}

/** The code that most often lies behind a kind. */
export function usualCode(kind: FsErrorKind): string {
  return Object.keys(codes).find((code) => codes[code]?.[0] === kind) ?? "EIO";
}

/** Names the two errnos that matter to files and that libuv calls "Unknown system error". */
export function nameOfErrno(errno: number): string | undefined {
  const { process } = globalThis as { process?: { platform?: string } };
  const linux = process?.platform === "linux" || process?.platform === "android";
  const names: Record<number, string> = linux
    ? { 116: "ESTALE", 122: "EDQUOT" }
    : { 69: "EDQUOT", 70: "ESTALE" };
  return names[Math.abs(errno)];
}

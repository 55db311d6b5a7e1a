/** Every kind of {@link FsError}. */
export const fsErrorKinds = [
  "NotFound",
  "AlreadyExists",
  "PermissionDenied",
  "ReadOnly",
  "IsDirectory",
  "NotDirectory",
  "NotEmpty",
  "InvalidPath",
  "NoSpace",
  "TooLarge",
  "Exhausted",
  "Busy",
  "CrossDevice",
  "InvalidArgument",
  "Unsupported",
  "Closed",
  "BrokenPipe",
  "UnexpectedEof",
  "Aborted",
  "TimedOut",
  "Io",
] as const;

/** The `kind` of an {@link FsError}. */
export type FsErrorKind = (typeof fsErrorKinds)[number];
/** The `kind` of a {@link DecodeError}. */
export type DecodeErrorKind = DecodeErrors["kind"];
/** The `kind` of a {@link ProcessError}. */
export type ProcessErrorKind = ProcessErrors["kind"];
/** The `kind` of any error that kindfs makes. */
export type Kind = FsErrorKind | OtherErrors["kind"];

/** A member of a union that is told apart by `kind`. The combinators accept any such union. */
export interface Tagged {
  readonly kind: string;
}

/** What every kindfs error holds. It is plain data: `JSON.stringify` and `structuredClone` keep it. */
export interface ErrorFields {
  /** The kindfs operation that failed, such as `readJson`. */
  readonly op: string;
  /** The path in the caller's spelling, or `""` where the operation has none. */
  readonly path: string;
  /** The second path, for an operation that takes two. */
  readonly dest?: string;
  /** Which of those two fields names the path that failed. It is absent unless kindfs can tell. */
  readonly side?: "path" | "dest";
  /** The errno name, such as `ENOENT`, or an `ERR_` name where no errno fits. */
  readonly code: string;
  /** One line for a person, free of control characters. The wording may change; `kind` will not. */
  readonly message: string;
  /** The failure underneath, as plain data. */
  readonly cause?: unknown;
  /** Errors from clean-up that ran after this one, in the order that they happened. */
  readonly suppressed?: readonly unknown[];
}

/** The {@link FsError} of one kind. */
export interface FsErrorOf<K extends FsErrorKind> extends ErrorFields {
  readonly kind: K;
  /** After a failed write or copy: how many bytes were written. Atomic writes and file copies then remove them. */
  readonly written?: number;
  /** After a failed replacement: whether the destination now holds the new content. */
  readonly replaced?: boolean;
  /** For a line or token past its limit: its number, from 1. */
  readonly line?: number;
}

/** A failure of the system or of a stream. `FsError<"NotFound" | "Io">` picks kinds. */
export type FsError<K extends FsErrorKind = FsErrorKind> = K extends unknown ? FsErrorOf<K> : never;

/** Bytes that are not text in the expected encoding. */
export interface InvalidEncoding extends ErrorFields {
  readonly kind: "InvalidEncoding";
  /** How many bytes of the input come before the first bad one. */
  readonly offset: number;
  /** The line that holds it, from 1. */
  readonly line: number;
}

/** Text that is not JSON. */
export interface InvalidJson extends ErrorFields {
  readonly kind: "InvalidJson";
  /** From 1. */
  readonly line: number;
  /** From 1, in UTF-16 code units, as editors count. */
  readonly column: number;
}

/** One field that a schema refused. */
export interface Issue {
  /** Such as `steps[2].id`; `""` for the value as a whole. */
  readonly path: string;
  /** What was expected there. */
  readonly message: string;
}

/** A value that its schema refused. */
export interface InvalidShape extends ErrorFields {
  readonly kind: "InvalidShape";
  /** The first 100 issues. */
  readonly issues: readonly Issue[];
  /** How many issues there were in all. */
  readonly total: number;
  /** In JSON Lines, the record's line; from `readAs`, the line of a syntax error. It counts from 1. */
  readonly line?: number;
}

/** What a failed child process said. */
export interface ProcessOutput {
  /** Its standard error, as UTF-8. None of it is in `message`. */
  readonly stderr: string;
}

/** A child process ended with a status other than 0. `path` is the command. */
export interface Exited extends ErrorFields, ProcessOutput {
  readonly kind: "Exited";
  readonly exitCode: number;
}

/** A signal ended a child process. `path` is the command. */
export interface Killed extends ErrorFields, ProcessOutput {
  readonly kind: "Killed";
  /** Such as `SIGKILL`. */
  readonly signal: string;
}

/** An environment variable that is needed is not set. */
export interface EnvError extends ErrorFields {
  readonly kind: "MissingEnv";
  /** The variable's name. */
  readonly variable: string;
}

type DecodeErrors = InvalidEncoding | InvalidJson | InvalidShape;
type ProcessErrors = Exited | Killed;
type OtherErrors = DecodeErrors | ProcessErrors | EnvError;
type OtherByKind = { [E in OtherErrors as E["kind"]]: E };

/** Content that could be read but not understood. `DecodeError<"InvalidJson">` picks kinds. */
export type DecodeError<K extends DecodeErrorKind = DecodeErrorKind> = OtherByKind[K];

/** A child process that ran and failed. `ProcessError<"Exited">` picks kinds. */
export type ProcessError<K extends ProcessErrorKind = ProcessErrorKind> = OtherByKind[K];

/** The errors of the given kinds, from any family; bare, every error that kindfs makes. */
export type KindfsError<K extends Kind = Kind> = K extends FsErrorKind
  ? FsErrorOf<K>
  : OtherByKind[K & keyof OtherByKind];

/** The one table of rows: the kinds of error that each operation can give. It holds only data. */
import type { Kind } from "./kinds.js";

/** What one operation can give, and where a call of it keeps its paths and options. */
export interface RowSpec {
  /** The kinds that any call can give. */
  readonly kinds: readonly Kind[];
  /** The parameters, as far as they are paths or options. A `FileSystem`'s rows list them all. */
  readonly args: readonly ("path" | "dest" | "options" | "temp" | "fd" | "_")[];
  /**
   * The `length` of its function in `kindfs`, where that is not the number of `args`. A curry goes by
   * it, so it stays as it was in the operation's first release.
   */
  readonly length?: number;
  /** The option that holds its path, where no argument does. */
  readonly pathIn?: "cwd" | "from";
  /** The options that change the row; `kindsOf` in row-options.ts applies them. */
  readonly options?: readonly ("signal" | "exclusive" | "overwrite" | "maxBytes")[];
  /** The field in which each of its errors says what the failure left behind. */
  readonly leaves?: "written" | "replaced";
  /** Set where the operation gives a `ResultStream`. */
  readonly stream?: true;
  /** Set where `kindfs/sync` has the operation too. */
  readonly sync?: true;
}

// Groups of kinds that several rows share.
const lookup = ["NotFound", "PermissionDenied", "NotDirectory", "InvalidPath", "Io"] as const;
const opening = [...lookup, "Exhausted"] as const;
const reading = [...opening, "IsDirectory", "TooLarge"] as const;
const adding = [...lookup, "ReadOnly", "NoSpace"] as const;
const creating = [...adding, "IsDirectory", "Exhausted", "Busy"] as const;
const writing = [...creating, "TooLarge"] as const;
const copying = [...writing, "InvalidArgument", "Unsupported"] as const;
const changing = [...lookup, "ReadOnly", "InvalidArgument"] as const;
const owning = [...changing, "NoSpace", "Unsupported"] as const;
const json = ["InvalidEncoding", "InvalidJson", "InvalidShape"] as const;
const handle = ["Closed", "Io"] as const;
const storing = ["PermissionDenied", "ReadOnly", "NoSpace", "TooLarge"] as const;
const seeking = [...handle, "InvalidArgument", "Unsupported"] as const;
const spawning = [...opening, "TooLarge", "Busy", "InvalidArgument"] as const;

// Values for `options`.
const signal = ["signal"] as const;
const exclusive = ["signal", "exclusive"] as const;
const overwrite = ["signal", "overwrite"] as const;
const capped = ["signal", "maxBytes"] as const;

const sync = true;

// Values for `args`. A "_" is an argument that is neither a path nor the options.
const none = [] as const;
const path = ["path", "options"] as const;
const pathAndValue = ["path", "_", "options"] as const;
const twoPaths = ["path", "dest", "options"] as const;
const value = ["_", "options"] as const;
const twoValues = ["_", "_", "options"] as const;

/** The rows of a `FileSystem`'s operations. */
export const fileSystemRows = {
  readFile: { kinds: reading, args: path, options: signal, sync },
  readText: { kinds: [...reading, "InvalidEncoding"], args: path, options: signal, sync },
  readJson: { kinds: [...reading, ...json], args: pathAndValue, options: signal, sync },
  readAs: {
    kinds: [...reading, "InvalidEncoding", "InvalidShape"],
    args: ["path", "_", "_", "options"],
    length: 0,
    options: signal,
    sync,
  },
  writeFile: { kinds: writing, args: pathAndValue, options: exclusive, leaves: "written", sync },
  appendFile: { kinds: writing, args: pathAndValue, options: exclusive, leaves: "written", sync },
  writeFileAtomic: {
    kinds: [...writing, "InvalidArgument"],
    args: pathAndValue,
    options: exclusive,
    leaves: "replaced",
    sync,
  },
  writeJson: {
    kinds: [...writing, "InvalidArgument"],
    args: pathAndValue,
    options: exclusive,
    leaves: "replaced",
    sync,
  },
  updateJson: {
    kinds: [...writing, ...json, "InvalidArgument"],
    args: ["path", "_", "_", "options"],
    length: 0,
    options: signal,
    leaves: "replaced",
    sync,
  },
  lock: {
    kinds: [...adding, "Exhausted", "InvalidArgument", "Busy"],
    args: path,
    length: 0,
    options: signal,
  },

  stat: { kinds: lookup, args: ["path"], sync },
  lstat: { kinds: lookup, args: ["path"], sync },
  realPath: { kinds: lookup, args: ["path"], sync },
  exists: { kinds: ["PermissionDenied", "InvalidPath", "Io"], args: ["path"], sync },
  readDir: { kinds: opening, args: ["path"], sync },
  mkdir: { kinds: [...adding, "AlreadyExists"], args: path, sync },
  mkdirAll: { kinds: adding, args: path, sync },
  remove: { kinds: [...changing, "NotEmpty", "Busy"], args: ["path"], sync },
  removeAll: {
    kinds: [
      ...["PermissionDenied", "NotDirectory", "InvalidPath", "Io"],
      ...["ReadOnly", "InvalidArgument", "NotEmpty", "Busy", "Exhausted"],
    ],
    args: path,
    options: signal,
    sync,
  },
  rename: {
    kinds: [...adding, "AlreadyExists", "Busy", "CrossDevice", "InvalidArgument"],
    args: ["path", "dest"],
    sync,
  },
  link: {
    kinds: [...adding, "AlreadyExists", "CrossDevice", "Unsupported"],
    args: twoPaths,
    length: 2,
    sync,
  },
  symlink: {
    kinds: [...adding, "AlreadyExists", "Unsupported"],
    args: ["dest", "path", "options"],
    length: 2,
    sync,
  },
  readLink: { kinds: [...lookup, "InvalidArgument"], args: ["path"], sync },
  chmod: { kinds: [...changing, "Unsupported"], args: ["path", "_"], sync },
  chown: { kinds: owning, args: ["path", "_", "_"], sync },
  lchown: { kinds: owning, args: ["path", "_", "_"], sync },
  chtimes: { kinds: changing, args: ["path", "_", "_"], sync },
  truncate: { kinds: [...writing, "InvalidArgument"], args: ["path", "_"], sync },

  open: { kinds: opening, args: path, options: signal },
  create: { kinds: creating, args: path, options: exclusive },
  openFile: { kinds: [...creating, "InvalidArgument"], args: path, options: exclusive },
  fileFromFd: { kinds: [...handle, "InvalidArgument"], args: ["fd", "options"], options: signal },
  createTemp: { kinds: [...adding, "Exhausted", "InvalidArgument"], args: ["temp"] },
  mkdirTemp: { kinds: [...adding, "InvalidArgument"], args: ["temp"], sync },
  tempFile: { kinds: [...adding, "Exhausted", "InvalidArgument"], args: ["temp"] },
  tempDirectory: { kinds: [...adding, "InvalidArgument"], args: ["temp"] },
  openRoot: { kinds: opening, args: ["path"] },
  openDir: { kinds: opening, args: path, options: signal, stream: true },
  readLines: { kinds: [...reading, "InvalidEncoding"], args: path, options: signal, stream: true },
  readJsonLines: {
    kinds: [...reading, ...json],
    args: pathAndValue,
    options: signal,
    stream: true,
  },

  walk: { kinds: opening, args: path, options: signal, stream: true, sync },
  glob: {
    kinds: [...opening, "InvalidArgument"],
    args: value,
    length: 0,
    pathIn: "cwd",
    options: signal,
    stream: true,
    sync,
  },
  findUp: { kinds: lookup, args: value, length: 0, pathIn: "from", sync },
  watch: { kinds: [...opening, "Unsupported"], args: path, options: signal, stream: true },
  copyFile: { kinds: copying, args: twoPaths, options: overwrite, leaves: "replaced", sync },
  copyTree: { kinds: copying, args: twoPaths, options: overwrite, sync },
  move: {
    kinds: [...copying, "NotEmpty"],
    args: twoPaths,
    options: overwrite,
    leaves: "replaced",
    sync,
  },
} as const satisfies Record<string, RowSpec>;

/** The rows of a `File`'s methods. Those that a path also has are written `file.stat`. */
export const fileRows = {
  read: { kinds: [...handle, "IsDirectory"], args: value, options: signal },
  readAt: { kinds: [...seeking, "IsDirectory"], args: twoValues, options: signal },
  write: {
    kinds: [...handle, ...storing, "BrokenPipe"],
    args: value,
    options: signal,
    leaves: "written",
  },
  writeAt: {
    kinds: [...seeking, ...storing],
    args: twoValues,
    options: signal,
    leaves: "written",
  },
  seek: { kinds: seeking, args: none },
  sync: { kinds: [...seeking, "NoSpace", "ReadOnly"], args: none },
  close: { kinds: [...handle, "NoSpace"], args: none },
  "file.stat": { kinds: handle, args: none },
  "file.truncate": {
    kinds: [...handle, ...storing, "InvalidArgument"],
    args: none,
  },
  "file.chmod": { kinds: [...seeking, "PermissionDenied", "ReadOnly"], args: none },
  "file.chown": { kinds: [...seeking, "PermissionDenied", "ReadOnly", "NoSpace"], args: none },
  "lock.verify": { kinds: [...handle, "Busy"], args: none },
  "lock.close": { kinds: [...handle, "Busy", "PermissionDenied"], args: none },
  "temp.close": {
    kinds: [...handle, "PermissionDenied", "ReadOnly", "NoSpace", "Busy", "NotEmpty", "Exhausted"],
    args: none,
  },
  "root.close": { kinds: ["Io"], args: none },
} as const satisfies Record<string, RowSpec>;

/** The rows of the stream functions. The errors of their readers and writers come on top. */
export const streamRows = {
  copy: { kinds: ["Io"], args: twoValues, options: capped, leaves: "written" },
  readAll: { kinds: ["Io", "TooLarge"], args: value, options: signal },
  readFull: { kinds: ["Io", "UnexpectedEof"], args: twoValues, options: signal, leaves: "written" },
  scan: { kinds: ["Io", "TooLarge"], args: twoValues, options: signal, stream: true },
  lines: {
    kinds: ["Io", "TooLarge", "InvalidEncoding"],
    args: value,
    options: signal,
    stream: true,
  },
  jsonLines: { kinds: ["Io", "TooLarge", ...json], args: twoValues, options: signal, stream: true },
  writeJsonLines: {
    kinds: ["Io", "TooLarge", "InvalidArgument"],
    args: twoValues,
    options: signal,
    leaves: "written",
  },
  retry: { kinds: [], args: value, options: signal },
  traverse: { kinds: [], args: none },
  ResultStream: { kinds: [], args: none },
  bracket: { kinds: [], args: none },
  scoped: { kinds: [], args: none },
  "stream.read": { kinds: [...handle, "UnexpectedEof"], args: value, options: signal },
  "stream.write": {
    kinds: [...handle, "BrokenPipe", "NoSpace"],
    args: value,
    options: signal,
    leaves: "written",
  },
  "stream.close": { kinds: [...handle, "BrokenPipe", "NoSpace"], args: none },
  "stream.cancel": { kinds: handle, args: none },
  "pipe.read": { kinds: ["Closed", "UnexpectedEof"], args: value, options: signal },
  "pipe.write": {
    kinds: ["Closed", "BrokenPipe"],
    args: value,
    options: signal,
    leaves: "written",
  },
  "bytes.read": { kinds: [], args: none },
  "bytes.readAt": { kinds: ["InvalidArgument"], args: none },
  "bytes.seek": { kinds: ["InvalidArgument"], args: none },
  "bytes.write": { kinds: [], args: none },
  "section.read": { kinds: ["InvalidArgument"], args: none },
  "section.seek": { kinds: ["InvalidArgument"], args: none },
  "limit.read": { kinds: [], args: value, options: signal },
  "tee.read": { kinds: ["Io"], args: value, options: signal },
  "multi.read": { kinds: [], args: value, options: signal },
  "multi.write": { kinds: ["Io"], args: value, options: signal },
  "counting.write": { kinds: [], args: value, options: signal },
  "buffered.read": { kinds: handle, args: value, options: signal },
  "buffered.write": { kinds: handle, args: value, options: signal, leaves: "written" },
  "buffered.flush": { kinds: handle, args: none },
  "buffered.close": { kinds: handle, args: none },
  peek: { kinds: ["Io", "Closed", "InvalidArgument"], args: none },
  readByte: { kinds: handle, args: none },
  unreadByte: { kinds: ["Closed", "InvalidArgument"], args: none },
  readUntil: { kinds: [...handle, "TooLarge", "InvalidArgument"], args: none },
  readLine: { kinds: [...handle, "TooLarge", "InvalidEncoding"], args: none },
  skip: { kinds: [...handle, "InvalidArgument"], args: none },
} as const satisfies Record<string, RowSpec>;

/** The rows of `kindfs/os`. */
export const osRows = {
  requireEnv: { kinds: ["MissingEnv"], args: none },
  setEnv: { kinds: ["InvalidArgument", "Io"], args: none },
  unsetEnv: { kinds: ["InvalidArgument", "Io"], args: none },
  readEnv: { kinds: ["InvalidShape", "Io"], args: none },
  cwd: { kinds: ["NotFound", "PermissionDenied", "InvalidPath", "Io"], args: none },
  chdir: { kinds: [...lookup, "Unsupported"], args: ["path"] },
  hostname: { kinds: ["Io"], args: none },
  userHomeDir: { kinds: ["MissingEnv"], args: none },
  userCacheDir: { kinds: ["MissingEnv", "InvalidPath"], args: none },
  userConfigDir: { kinds: ["MissingEnv", "InvalidPath"], args: none },
  executable: { kinds: ["NotFound"], args: none },
  userId: { kinds: ["Unsupported", "Io"], args: none },
  groupId: { kinds: ["Unsupported", "Io"], args: none },
  effectiveUserId: { kinds: ["Unsupported", "Io"], args: none },
  effectiveGroupId: { kinds: ["Unsupported", "Io"], args: none },
  groupIds: { kinds: ["Unsupported", "Io"], args: none },
  startProcess: { kinds: spawning, args: pathAndValue, options: signal },
  run: { kinds: [...spawning, "Exited", "Killed"], args: pathAndValue, options: signal },
  findProcess: { kinds: ["NotFound", "InvalidArgument", "Io"], args: none },
  "process.signal": {
    kinds: ["NotFound", "PermissionDenied", "InvalidArgument", "Unsupported", "Closed", "Io"],
    args: none,
  },
  "process.close": { kinds: ["PermissionDenied", "Io"], args: none },
  "process.wait": { kinds: ["Closed"], args: none, options: signal },
} as const satisfies Record<string, RowSpec>;

/**
 * The one table of rows. The types, the classifier, the testing kit and the docs are all made from
 * it. A released row is frozen: one more kind would break callers' exhaustive matches.
 */
export const rows: typeof fileSystemRows & typeof fileRows & typeof streamRows & typeof osRows = {
  ...fileSystemRows,
  ...fileRows,
  ...streamRows,
  ...osRows,
};

/** The name of an operation that has a row. */
export type Op = keyof typeof rows;

/** The kinds that any call of an operation can give. Its options may add to them. */
export type Row<O extends Op> = (typeof rows)[O]["kinds"][number];

/** The type of a `signal` option. */
export type Signal = AbortSignal | undefined;
/** The type of an `exclusive` option, or another that switches something on. */
export type Flag = boolean | undefined;
/** The kinds that a signal adds to a row. */
export type Cancelled = "Aborted" | "TimedOut";
/** {@link Cancelled}, if a signal may have been passed. */
export type IfSignal<S> = S extends AbortSignal ? Cancelled : never;
/** `AlreadyExists`, if `exclusive` may have been set. */
export type IfExclusive<X> = X extends true ? "AlreadyExists" : never;

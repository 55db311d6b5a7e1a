/** What an entry of a directory is. */
export type FileType =
  "file" | "directory" | "symlink" | "fifo" | "socket" | "blockDevice" | "charDevice" | "unknown";

/** One entry of a directory. */
export interface DirEntry {
  /**
   * Its name. A byte that is not valid UTF-8 appears as the lone surrogate U+DC00 plus that byte,
   * and every kindfs operation turns it back, so any name can be used.
   */
  readonly name: string;
  /** What the entry itself is: a symbolic link is not followed. */
  readonly type: FileType;
}

/** What `stat` tells. */
export interface Status {
  /** With the type bits. */
  readonly mode: number;
  readonly size: number;
  readonly blocks: number;
  readonly uid: number;
  readonly gid: number;
  readonly nlink: number;
  readonly dev: number;
  /** A bigint where a number would round it. */
  readonly ino: number | bigint;
  readonly atimeMs: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly birthtimeMs: number;
}

/** How to open. A driver never waits in `open` for the other end of a pipe. */
export interface OpenFlags {
  readonly read?: boolean;
  readonly write?: boolean;
  readonly append?: boolean;
  readonly create?: boolean;
  readonly exclusive?: boolean;
  readonly truncate?: boolean;
  readonly sync?: boolean;
  readonly directory?: boolean;
  readonly noFollow?: boolean;
  /** Linux's O_PATH: hold on to the entry without opening it. */
  readonly pin?: boolean;
}

/** A directory that is being read. */
export interface DirStream {
  /** Some more entries, in no order; none at the end. */
  read(): Promise<DirEntry[]>;
  close(): Promise<void>;
}

/**
 * The system calls that every operation is written in. Each rejects with an error that has an errno
 * name in `code`, or with a fault. Paths are not normalised, and times are in milliseconds.
 */
export interface Driver {
  /** Whether its descriptors and paths are the operating system's own. */
  readonly native: boolean;
  /** Drivers with one realm see the same files, so their inode numbers can be compared. */
  readonly realm: unknown;
  /** Where temporary files go unless the caller says. */
  tempDir(): string;
  /** Only on a confined driver: where an existing path lies for the driver underneath. */
  unconfine?(path: string): Promise<{ driver: Driver; path: string }>;

  open(path: string, flags: OpenFlags, mode?: number): Promise<number>;
  close(fd: number): Promise<void>;
  read(fd: number, buffer: Uint8Array, position: number | null): Promise<number>;
  write(fd: number, data: Uint8Array, position: number | null): Promise<number>;
  fstat(fd: number): Promise<Status>;
  fsync(fd: number): Promise<void>;
  ftruncate(fd: number, size: number): Promise<void>;
  fchmod(fd: number, mode: number): Promise<void>;
  fchown(fd: number, uid: number, gid: number): Promise<void>;

  stat(path: string): Promise<Status>;
  lstat(path: string): Promise<Status>;
  /** Sorted by the bytes of their names. */
  readdir(path: string): Promise<DirEntry[]>;
  opendir(path: string): Promise<DirStream>;
  mkdir(path: string, mode: number): Promise<void>;
  rmdir(path: string): Promise<void>;
  unlink(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  link(from: string, to: string): Promise<void>;
  symlink(target: string, path: string): Promise<void>;
  readlink(path: string): Promise<string>;
  realpath(path: string): Promise<string>;
  chmod(path: string, mode: number): Promise<void>;
  chown(path: string, uid: number, gid: number): Promise<void>;
  lchown(path: string, uid: number, gid: number): Promise<void>;
  utimes(path: string, atime: number, mtime: number): Promise<void>;
  lutimes(path: string, atime: number, mtime: number): Promise<void>;
  /** Makes a new file, by a clone where it can, with the same mode. A failure leaves none behind. */
  copyFile(from: string, to: string): Promise<void>;
}

const types: Readonly<Record<number, FileType>> = {
  0o01: "fifo",
  0o02: "charDevice",
  0o04: "directory",
  0o06: "blockDevice",
  0o10: "file",
  0o12: "symlink",
  0o14: "socket",
};

/** The type in a status. */
export function typeOf(status: Status): FileType {
  return types[(status.mode >> 12) & 0o17] ?? "unknown";
}

/** What tells one file from all others on its machine. */
export function idOf(status: Status): string {
  return `${status.dev}:${status.ino}`;
}

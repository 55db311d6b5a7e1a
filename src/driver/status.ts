/** What a driver says about a file or a directory entry. */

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

/** Whether a file has an inode number. Some WebDAV drives give 0 for every file. */
export function hasInode(status: Status): boolean {
  return status.ino !== 0;
}

/** What tells a file from all others on its machine, if it {@link hasInode}. See also identity.ts. */
export function idOf({ dev, ino }: Status): string {
  return `${dev}:${ino}`;
}

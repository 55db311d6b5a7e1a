/** The interface between the operations and whatever holds the files. */
import type { Signal } from "../errors/rows.js";
import { mapSteps, type Steps } from "../operation/steps.js";
import type { DirEntry, Status } from "./status.js";

/** How to open. */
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
  /** Wait in `open` for a FIFO's writer. Only a blocking call may ask for that. */
  readonly mayBlock?: boolean;
  /** On Windows, share it with no one. That is EBUSY if anyone has it open. */
  readonly alone?: boolean;
  /** On Windows, let a directory be opened to write too, which syncing it needs. */
  readonly anyType?: boolean;
}

/** How a call on Windows waits for a file that another program holds. Elsewhere there is no such wait. */
export interface SharingRetry {
  /** Ends the wait. A clean-up is given none, since it must go on after the signal has fired. */
  readonly signal?: Signal;
  /** The default is two seconds. */
  readonly retryMs?: number;
}

/** What a link on Windows is to lead to. Without one, Node looks at what is there now. */
export type LinkType = "file" | "dir" | "junction";

/** A directory that is being read. */
export interface DirStream {
  /** Some more entries, in no order; none at the end. */
  read(): Steps<DirEntry[]>;
  close(): Steps<void>;
}

/**
 * One directory that a piece of work holds in a root, so that a path near it need not be looked up from
 * the top. Paths are spelled as ever, and one that is far from the bookmark only takes longer.
 */
export interface Bookmark {
  /** The driver whose lookups start at the bookmark. */
  readonly driver: Driver;
  /** Whether it holds anything. If so, the work should be in one directory at a time. */
  readonly holds: boolean;
  /**
   * Goes to a directory, or as near as it can, and never fails. If it finds a directory on the way
   * missing, it gives the part of the path that ends there. Otherwise it gives the whole path.
   */
  moveTo(path: string): Steps<string>;
  /** Lets go of the directory, until the next move. */
  release(): Steps<void>;
}

/**
 * The system calls that every operation is written in. Each throws an error that has an errno name in
 * `code`, or a fault. Paths are not normalised, and times are in milliseconds.
 */
export interface Driver {
  /** Whether its descriptors and paths are the operating system's own. */
  readonly native: boolean;
  /** Drivers with one realm see the same files, so their inode numbers can be compared. */
  readonly realm: unknown;
  /** What its calls go to in the end. Calls queue only behind others with the same back end. */
  readonly backEnd: object;
  /** Where temporary files go unless the caller says. */
  tempDir(): string;
  /** A path that will still lead to the same place after the working directory has changed. */
  lastingPath(path: string): string;
  /** Only on a confined driver: where an existing path lies for the driver underneath. */
  unconfine?(path: string): Steps<{ driver: Driver; path: string }>;
  /** Only on a confined driver. Call `listSorted`, which lists any other through its back end. */
  readdir?(path: string): Steps<DirEntry[]>;
  /** Only on a confined driver. Call `openListing`. */
  opendir?(path: string): Steps<DirStream>;
  /** Only on a confined driver. Call `withBookmark` or `newBookmark`. */
  bookmark?(): Bookmark;
  /**
   * Only on a confined driver. Call it when the operation has waited, or has run the caller's code. The next
   * lookup then checks that a bookmark's directory is still inside the root before it starts there.
   */
  noteWait?(): void;

  open(path: string, flags: OpenFlags, mode?: number, retry?: SharingRetry): Steps<number>;
  close(fd: number): Steps<void>;
  read(fd: number, buffer: Uint8Array, position: number | null): Steps<number>;
  write(fd: number, data: Uint8Array, position: number | null): Steps<number>;
  fstat(fd: number): Steps<Status>;
  fsync(fd: number): Steps<void>;
  ftruncate(fd: number, size: number): Steps<void>;
  fchmod(fd: number, mode: number): Steps<void>;
  fchown(fd: number, uid: number, gid: number): Steps<void>;

  stat(path: string): Steps<Status>;
  lstat(path: string): Steps<Status>;
  mkdir(path: string, mode: number): Steps<void>;
  rmdir(path: string, retry?: SharingRetry): Steps<void>;
  unlink(path: string, retry?: SharingRetry): Steps<void>;
  rename(from: string, to: string, retry?: SharingRetry): Steps<void>;
  link(from: string, to: string): Steps<void>;
  symlink(target: string, path: string, type?: LinkType): Steps<void>;
  readlink(path: string): Steps<string>;
  realpath(path: string): Steps<string>;
  chmod(path: string, mode: number): Steps<void>;
  chown(path: string, uid: number, gid: number): Steps<void>;
  lchown(path: string, uid: number, gid: number): Steps<void>;
  utimes(path: string, atime: number, mtime: number): Steps<void>;
  lutimes(path: string, atime: number, mtime: number): Steps<void>;
  /**
   * Has the kernel make a new file with the same content and mode, by a clone where it can. A failure
   * leaves none behind. Only a native driver has a kernel to ask.
   */
  copyFile(from: string, to: string, onlyByClone: boolean): Steps<void>;
}

/** The real path of something that exists. For a root's driver, it is the path outside the root. */
export function realPathOutside(driver: Driver, path: string): Steps<string> {
  if (driver.unconfine === undefined) return driver.realpath(path);
  return mapSteps(driver.unconfine(path), (outside) => outside.path);
}

/** Gives a function that keeps one `T` for each back end. */
export function perBackEnd<T>(make: () => T): (driver: Driver) => T {
  const made = new WeakMap<object, T>();
  return ({ backEnd }) => {
    let own = made.get(backEnd);
    if (own === undefined) made.set(backEnd, (own = make()));
    return own;
  };
}

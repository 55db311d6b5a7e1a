/** The public description of a file. */
import { lastName } from "../paths/syntax.js";
import { type FileType, hasInode, idOf, type Status, typeOf } from "../driver/status.js";
import { field, textField } from "../errors/classify.js";
import { randomDigits } from "./temporary/fresh-name.js";

/** What is known of a file. It is plain data. Times are milliseconds since 1970, with a fraction. */
export interface FileInfo {
  /** The last name in its path. */
  readonly name: string;
  readonly type: FileType;
  /** In bytes. */
  readonly size: number;
  /** The permission, setuid, setgid and sticky bits: at most `0o7777`. */
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** How many hard links it has. */
  readonly nlink: number;
  /** The device that holds it. */
  readonly dev: number;
  /**
   * Its device and inode, exactly. Two files that exist at once never share it. On a volume that has no
   * inode numbers it is different each time, so `sameFile` is false there.
   */
  readonly id: string;
  /** When it was last read. */
  readonly atimeMs: number;
  /** When its content last changed. */
  readonly mtimeMs: number;
  /** When its content or its metadata last changed. */
  readonly ctimeMs: number;
  /** When it was made, where the file system records that. */
  readonly birthtimeMs: number;
}

/** The public form of a status. */
export function infoOf(path: string, status: Status): FileInfo {
  return {
    name: lastName(path),
    type: typeOf(status),
    size: status.size,
    mode: status.mode & 0o7777,
    uid: status.uid,
    gid: status.gid,
    nlink: status.nlink,
    dev: status.dev,
    id: hasInode(status) ? idOf(status) : `${idOf(status)}:${randomDigits()}`,
    atimeMs: status.atimeMs,
    mtimeMs: status.mtimeMs,
    ctimeMs: status.ctimeMs,
    birthtimeMs: status.birthtimeMs,
  };
}

/** Whether two results of `stat` describe one file, by whatever paths and links it was reached. */
export function sameFile(a: FileInfo, b: FileInfo): boolean {
  const id = textField(a, "id");
  return id !== undefined && id === textField(b, "id");
}

/** The type and mode as Go prints them: `-rw-r--r--`, `drwxr-xr-x`, `Lrwxrwxrwx`, `dtrwxrwxrwx`. */
export function formatMode(info: Pick<FileInfo, "type" | "mode">): string {
  const type = textField(info, "type");
  const given = field(info, "mode");
  const mode = typeof given === "number" ? given : 0;
  const marks: readonly (readonly [string, unknown])[] = [
    ["d", type === "directory"],
    ["L", type === "symlink"],
    ["D", type === "blockDevice" || type === "charDevice"],
    ["p", type === "fifo"],
    ["S", type === "socket"],
    ["u", mode & 0o4000],
    ["g", mode & 0o2000],
    ["c", type === "charDevice"],
    ["t", mode & 0o1000],
    ["?", type === "unknown"],
  ];
  const head = marks.map(([letter, present]) => (present ? letter : "")).join("") || "-";
  const permissions = Array.from("rwxrwxrwx", (letter, at) =>
    mode & (0o400 >> at) ? letter : "-",
  );
  return head + permissions.join("");
}

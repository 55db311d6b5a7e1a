import { textField } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import { type Driver, type Status, typeOf } from "./driver.js";
import { hostDriver } from "./node-fs.js";
import { prefixOf } from "./paths.js";

/** One change, as the system reports it. */
export interface Change {
  readonly kind: "created" | "changed" | "removed";
  /** Below the watched path; `""` for that path itself. */
  readonly relative: string;
  readonly isDirectory: boolean;
}

/** Who hears of changes. */
export interface Listener {
  /** `initial` is set for what was there before the watch began. */
  change(change: Change, initial: boolean): void;
  error(thrown: unknown): void;
  ready(): void;
}

const kinds: Readonly<Record<string, Change["kind"]>> = {
  add: "created",
  addDir: "created",
  change: "changed",
  unlink: "removed",
  unlinkDir: "removed",
};

/** Watches an existing path with chokidar, which is loaded now. Gives the function that stops it. */
export async function startWatching(
  driver: Driver,
  path: string,
  depth: number,
  listener: Listener,
): Promise<() => Promise<void>> {
  if (!driver.native) throw fault("ENOTSUP", "only the machine's own file system can be watched");
  // chokidar tidies a path by its text, which is safe only once no link or `..` is left in it.
  const real = driver.unconfine ? (await driver.unconfine(path)).path : await driver.realpath(path);
  if (!real.isWellFormed() || (process.platform !== "win32" && real.includes("\\"))) {
    throw fault("ENOTSUP", "cannot watch a path that is not UTF-8 or that holds a backslash");
  }
  const { watch } = await import("chokidar");
  // `atomic` would hide every name that looks like an editor's backup.
  const watcher = watch(real, {
    atomic: false,
    followSymlinks: false,
    ...(depth < Infinity && { depth: depth - 1 }),
  });
  const prefix = prefixOf(real);
  let initial = true;
  // chokidar says nothing when a directory takes a file's place, so that is looked for here.
  const files = new Set<string>();
  watcher.on("raw", (event, name, details) => {
    const at = prefixOf(textField(details, "watchedPath") ?? real) + name;
    if (event !== "rename" || !files.has(at)) return;
    const check = (status: Status): void => {
      if (typeOf(status) !== "directory" || watcher.closed || !files.delete(at)) return;
      listener.change(
        { kind: "removed", relative: at.slice(prefix.length), isDirectory: false },
        false,
      );
      watcher.unwatch(at).add(at);
    };
    hostDriver.lstat(at).then(check, () => undefined);
  });
  watcher.on("all", (event, at) => {
    if (event === "add" && files.has(at)) return; // Found again, in such a directory.
    if (event === "add") files.add(at);
    if (event === "unlink" || event === "addDir") files.delete(at);
    const kind = kinds[event];
    if (kind === undefined || (at !== real && !at.startsWith(prefix))) return;
    listener.change(
      { kind, relative: at.slice(prefix.length), isDirectory: event.endsWith("Dir") },
      initial,
    );
  });
  watcher.on("error", (thrown) => listener.error(thrown));
  watcher.on("ready", () => {
    initial = false;
    listener.ready();
  });
  return () => watcher.close();
}

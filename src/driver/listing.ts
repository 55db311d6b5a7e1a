/** Lists a directory through node:fs, without losing a name or an entry. */
import type * as NodeFs from "node:fs";
import { textField } from "../errors/classify.js";
import type { Signal } from "../errors/rows.js";
import { hasCode, ignoreFailure, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { descriptorLimitOf } from "./descriptor-limit.js";
import type { DirStream, Driver } from "./driver.js";
import { isPlainHost } from "./host-driver.js";
import { toSystemPath, isPlainlySorted, nameFromBytes, sortByName } from "../paths/names.js";
import { prefixOf } from "../paths/syntax.js";
import { rawEncoding } from "./node/runtime.js";
import { type DirEntry, type FileType, typeOf } from "./status.js";
import { callFs, callFsThen, hostFs } from "./node/system-call.js";
import { isOnWindows } from "../paths/windows.js";

type Dirent = NodeFs.Dirent<string | Buffer>;

const asText = { withFileTypes: true };
const batchSize = 256;

function typeOfDirent(entry: Dirent): FileType {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "directory";
  if (entry.isSymbolicLink()) return "symlink";
  if (entry.isFIFO()) return "fifo";
  if (entry.isSocket()) return "socket";
  if (entry.isBlockDevice()) return "blockDevice";
  return entry.isCharacterDevice() ? "charDevice" : "unknown";
}

function entryOf(entry: NodeFs.Dirent): DirEntry {
  return { name: entry.name, type: typeOfDirent(entry) };
}

function rawName(name: string | Buffer): string {
  const isLatin1 = typeof name === "string" && rawEncoding === "latin1";
  return nameFromBytes(isLatin1 ? Buffer.from(name, "latin1") : name);
}

function rawEntryOf(entry: Dirent): DirEntry {
  return { name: rawName(entry.name), type: typeOfDirent(entry) };
}

/**
 * Where a file system records no types, Node calls `lstat` on each name that it has decoded. It fails
 * the whole listing with ENOENT if one entry has gone, or is not UTF-8. This lists such a directory.
 */
function* listUntyped(driver: Driver, path: string): Steps<DirEntry[]> {
  const fs = driver.backEnd;
  const names = yield* callFs<Buffer[]>(fs, "readdir", toSystemPath(path), {
    encoding: rawEncoding,
  });
  const entries: DirEntry[] = [];
  for (const name of names.map(rawName)) {
    const status = yield* tolerate(driver.lstat(prefixOf(path) + name), "ENOENT");
    if (status) entries.push({ name, type: typeOf(status) });
  }
  return entries;
}

function* listBackEnd(driver: Driver, path: string): Steps<DirEntry[]> {
  const fs = driver.backEnd;
  const target = toSystemPath(path);
  try {
    const entries = (yield* callFs<NodeFs.Dirent[]>(fs, "readdir", target, asText)).map(entryOf);
    if (driver.native && isPlainlySorted(entries)) return entries;
    // U+FFFD may stand for bytes that are not UTF-8, and only the raw names can tell.
    if (!entries.some(({ name }) => name.includes("\ufffd"))) return sortByName(entries);
    const raw = yield* callFs<Dirent[]>(fs, "readdir", target, {
      ...asText,
      encoding: rawEncoding,
    });
    return sortByName(raw.map(rawEntryOf));
  } catch (thrown) {
    if (!hasCode(thrown, "ENOENT")) throw thrown;
    return sortByName(yield* listUntyped(driver, path));
  }
}

/**
 * On Windows the type in a listing is a guess. `readdir` takes every reparse point for a link, as
 * OneDrive's folders are, and `opendir` takes a link to a directory for a directory.
 */
function* withCheckedTypes(
  driver: Driver,
  path: string,
  entries: DirEntry[],
  ...doubted: FileType[]
): Steps<DirEntry[]> {
  for (const [index, { name, type }] of entries.entries()) {
    if (!doubted.includes(type)) continue;
    const status = yield* ignoreFailure(driver.lstat(prefixOf(path) + name));
    if (status) entries[index] = { name, type: typeOf(status) };
  }
  return entries;
}

/** Where Windows says ENOENT of a directory, `stat` tells what is really wrong with its path. */
function* explainingNotFound<T>(driver: Driver, path: string, listing: Steps<T>): Steps<T> {
  try {
    return yield* listing;
  } catch (thrown) {
    if (hasCode(thrown, "ENOENT") && path !== "") yield* driver.stat(prefixOf(path));
    throw thrown;
  }
}

function* listOnWindows(driver: Driver, path: string): Steps<DirEntry[]> {
  const entries = yield* explainingNotFound(driver, path, listBackEnd(driver, path));
  return yield* withCheckedTypes(driver, path, entries, "symlink");
}

/** All the entries of a directory, sorted by the bytes of their names. */
export function listSorted(driver: Driver, path: string): Steps<DirEntry[]> {
  return (
    driver.readdir?.(path) ?? (isOnWindows(driver) ? listOnWindows : listBackEnd)(driver, path)
  );
}

/** {@link listSorted}, within the limit on descriptors. */
export function listDirectory(driver: Driver, path: string, signal?: Signal): Steps<DirEntry[]> {
  return descriptorLimitOf(driver).run(signal, () => listSorted(driver, path), true);
}

/**
 * The usual case of {@link listDirectory}, with no promise, for a walk that has hundreds under way. It says
 * whether it has started. If so it calls `done`, with nothing if the directory needs more care.
 */
export function tryListing(
  driver: Driver,
  path: string,
  done: (entries: DirEntry[] | undefined) => void,
): boolean {
  if (!isPlainHost(driver)) return false;
  const limit = descriptorLimitOf(driver);
  if (!limit.tryAcquire(true)) return false;
  callFsThen<NodeFs.Dirent[]>(hostFs, "readdir", [toSystemPath(path), asText], (error, found) => {
    limit.release();
    done(error || !isPlainlySorted(found) ? undefined : found.map(entryOf));
  });
  return true;
}

class Listing implements DirStream {
  private ended = false;

  constructor(
    private readonly dir: unknown,
    private readonly driver: Driver,
    private readonly path: string,
  ) {}

  *read(): Steps<DirEntry[]> {
    const entries: DirEntry[] = [];
    while (!this.ended && entries.length < batchSize) {
      try {
        const entry = yield* callFs<Dirent | null>(this.dir, "read");
        if (entry) entries.push(rawEntryOf(entry));
        else this.ended = true;
      } catch (thrown) {
        // An entry went before Node could ask for its type. The next read goes on after it.
        if (!hasCode(thrown, "ENOENT") || textField(thrown, "syscall") !== "lstat") throw thrown;
      }
    }
    if (!isOnWindows(this.driver)) return entries;
    return yield* withCheckedTypes(this.driver, this.path, entries, "symlink", "directory");
  }

  close(): Steps<void> {
    return callFs(this.dir, "close");
  }
}

/** Opens a directory to read it a batch at a time. */
export function* openListing(driver: Driver, path: string): Steps<DirStream> {
  if (driver.opendir) return yield* driver.opendir(path);
  const options = { encoding: rawEncoding, bufferSize: batchSize };
  const opening = callFs(driver.backEnd, "opendir", toSystemPath(path), options);
  const dir = yield* isOnWindows(driver) ? explainingNotFound(driver, path, opening) : opening;
  return new Listing(dir, driver, path);
}

/** The steps by which new content takes a path's place whole, or not at all. */
import { type Driver, type Status, typeOf } from "../driver/driver.js";
import { hasCode, tolerate, unsupported } from "../driver/errno.js";
import { endsInSlash, isAbsolute, parentOf, splitPath } from "../driver/paths.js";
import { afterCleanup } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { withFile } from "./descriptor.js";
import { makeAll } from "./directories.js";
import { lstatIfThere } from "./inspect.js";
import { withFreshName } from "./temp.js";

/** The options of an operation that can make the directories above its destination. */
export interface ParentOptions {
  /** Make any missing directories above the destination. They stay, even after a failure. */
  readonly createParents?: boolean | undefined;
}

/** Whether a name is one that {@link besideTarget} makes. */
export function isStagingName(name: string): boolean {
  return /^\.kindfs-\d{12}\.tmp$/.test(name);
}

/** Makes something under a new name in the directory of `target`, and gives that name with it. */
export async function besideTarget<T>(
  target: string,
  make: (path: string) => Promise<T>,
): Promise<[string, T]> {
  const { prefix, name } = splitPath(target);
  const named = (nameFor: (digits: string) => string): Promise<[string, T]> =>
    withFreshName(async (digits) => {
      const own = nameFor(digits);
      if (own === name) throw fault("EEXIST");
      return [prefix + own, await make(prefix + own)];
    });
  // The name does not grow with the target's. Where the path as a whole is at its limit, it shrinks.
  return named((digits) => `.kindfs-${digits}.tmp`).catch((thrown: unknown) => {
    if (!hasCode(thrown, "ENAMETOOLONG")) throw thrown;
    return named((digits) => digits.slice(-name.length));
  });
}

/** Where writing to a path would land once its symbolic links are followed, and what is there now. */
export async function realTarget(
  driver: Driver,
  given: string,
): Promise<{ path: string; old: Status | undefined }> {
  if (given === "") throw fault("ENOENT");
  for (let path = given, hops = 0; hops <= 40; hops++) {
    if (endsInSlash(path)) {
      await driver.stat(`${parentOf(path)}/.`);
      throw fault("EISDIR");
    }
    const old = await lstatIfThere(driver, path);
    if (old === undefined || typeOf(old) !== "symlink") return { path, old };
    // The kernel may refuse to follow it, as it does another user's link in /tmp.
    if (hops === 0) onlyReplaceFiles(await driver.stat(path).catch(tolerate("ENOENT")));
    const text = await driver.readlink(path);
    path = isAbsolute(text) ? text : splitPath(path).prefix + text;
  }
  throw fault("ELOOP");
}

/** Throws unless there is nothing at the destination, or a regular file. */
export function onlyReplaceFiles(old: Status | undefined): void {
  if (old === undefined || typeOf(old) === "file") return;
  if (typeOf(old) === "directory") throw fault("EISDIR");
  throw fault("EINVAL", `will not replace a ${typeOf(old)}, only a regular file`);
}

/** Throws unless what is at the destination is a regular file or a link, which a rename can replace. */
export function onlyReplaceLeaves(old: Status): void {
  const type = typeOf(old);
  if (type === "directory") throw fault("EISDIR");
  if (type !== "file" && type !== "symlink") throw fault("EINVAL", `will not replace a ${type}`);
}

/** Makes the directories above a path. */
export function makeParents(driver: Driver, path: string): Promise<void> {
  return makeAll(driver, parentOf(path));
}

/** Makes a hard link, the one step that refuses to replace anything. Says whether there are such links. */
export async function tryLink(driver: Driver, from: string, to: string): Promise<boolean> {
  return (
    (await driver.link(from, to).then(() => true, tolerate("EPERM", "EMLINK", ...unsupported))) ??
    false
  );
}

/** Renames unless something is at `to`. There is a gap between the look and the rename. */
export async function renameIfAbsent(driver: Driver, from: string, to: string): Promise<void> {
  if (await lstatIfThere(driver, to)) throw fault("EEXIST");
  await driver.rename(from, to).catch((thrown: unknown) => {
    throw hasCode(thrown, "ENOTEMPTY") ? fault("EEXIST") : thrown;
  });
}

/** Gives a temporary file a name at which nothing is. No one else may be using its present one. */
export async function publish(driver: Driver, temporary: string, to: string): Promise<void> {
  if (!(await tryLink(driver, temporary, to))) return renameIfAbsent(driver, temporary, to);
  await orDiscard(driver, to, () => driver.unlink(temporary));
}

/** Runs the steps that follow the making of a temporary file, and removes the file if they fail. */
export async function orDiscard<T>(
  driver: Driver,
  temporary: string,
  steps: () => Promise<T>,
): Promise<T> {
  try {
    return await steps();
  } catch (thrown) {
    throw await afterCleanup(thrown, () => driver.unlink(temporary).catch(tolerate("ENOENT")));
  }
}

/** Puts a file's or a directory's content on the device, where that can be done at all. */
export function syncPath(driver: Driver, path: string, signal?: Signal): Promise<void> {
  return withFile(driver, path, { read: true }, undefined, signal, ({ fd }) =>
    driver.fsync(fd).catch(tolerate("EINVAL", "EPERM", ...unsupported)),
  ).catch(tolerate("EACCES", "EISDIR"));
}

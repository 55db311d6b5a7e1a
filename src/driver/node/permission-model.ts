/**
 * Node's permission model refuses fsync, fchmod and fchown, since it cannot tell which file a
 * descriptor is for. These do the same work by path, which it can check.
 */
import { fault } from "../../errors/fault.js";
import { succeeds, tolerate } from "../../operation/recovery.js";
import {
  byRunner,
  stepsGiving,
  awaitPromise,
  runWaiting,
  type Steps,
} from "../../operation/steps.js";
import { type Driver, realPathOutside } from "../driver.js";
import { toSystemPath } from "../../paths/names.js";
import { idOf, typeOf } from "../status.js";
import { hostFs } from "./system-call.js";

interface Open {
  readonly driver: Driver;
  readonly fd: number;
}

/**
 * Whether the permission model is on for a driver's calls. A file that must be durable is then opened
 * with `sync`, so that each write reaches the device, since no later call may be able to put it there.
 */
export function isUnderPermissionModel(driver: Driver): boolean {
  return driver.native && process.permission !== undefined;
}

/** Whether the permission model, if it is on, allows what is done through a path. */
export function permissionModelAllows(driver: Driver, path: string): boolean {
  if (!isUnderPermissionModel(driver)) return true;
  return process.permission.has("fs.read", path) && process.permission.has("fs.write", path);
}

/** The code of the permission model's refusal, if it is on. */
export function permissionModelCodes(driver: Driver): string[] {
  return isUnderPermissionModel(driver) ? ["ERR_ACCESS_DENIED"] : [];
}

/** Node 20 and 22 allow this one, but it has no blocking form. */
function* syncByHandle(driver: Driver, path: string): Steps<void> {
  const real = toSystemPath(driver.unconfine ? yield* realPathOutside(driver, path) : path);
  yield* awaitPromise("a FileHandle", async () => {
    const { O_RDONLY, O_NONBLOCK } = hostFs.constants;
    const handle = await hostFs.promises.open(real, O_RDONLY | O_NONBLOCK);
    await handle.sync().finally(() => handle.close());
  });
}

/** `fsync`. Under the permission model, it does nothing where Node leaves no way to do it. */
export function* syncOpen({ driver, fd }: Open, path: string): Steps<void> {
  if (yield* succeeds(driver.fsync(fd), ...permissionModelCodes(driver))) return;
  yield* byRunner(
    () => stepsGiving(undefined),
    () =>
      runWaiting(tolerate(syncByHandle(driver, path), "EACCES", ...permissionModelCodes(driver))),
  );
}

function* checkStillAt({ driver, fd }: Open, path: string): Steps<void> {
  const own = yield* driver.fstat(fd);
  const found = yield* driver.lstat(path);
  // Where there are no inodes, only its type gives a link away.
  if (idOf(own) !== idOf(found) || typeOf(own) !== typeOf(found))
    throw fault("ESTALE", "the new file was replaced while it was being written");
}

/** `fchmod`, of a file that has just been made at `path`. */
export function* chmodOpen(file: Open, path: string, mode: number): Steps<void> {
  const { driver, fd } = file;
  if (yield* succeeds(driver.fchmod(fd, mode), ...permissionModelCodes(driver))) return;
  yield* checkStillAt(file, path);
  yield* driver.chmod(path, mode);
}

/** `fchown`, of a file that has just been made at `path`. */
export function* chownOpen(file: Open, path: string, uid: number, gid: number): Steps<void> {
  const { driver, fd } = file;
  if (yield* succeeds(driver.fchown(fd, uid, gid), ...permissionModelCodes(driver))) return;
  yield* checkStillAt(file, path);
  yield* driver.lchown(path, uid, gid);
}

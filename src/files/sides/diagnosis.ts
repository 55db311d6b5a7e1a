/**
 * Finds which path a system call with two of them failed on, since the system does not say. It looks
 * at the paths after the failure, changes nothing, and blames one only if what it sees explains the code.
 */
import type { Driver } from "../../driver/driver.js";
import { isMountPoint } from "../../driver/linux/proc.js";
import { endsInSlash, hasOwnName, parentOf, trimSlashes } from "../../paths/syntax.js";
import {
  permissionModelAllows,
  isUnderPermissionModel,
} from "../../driver/node/permission-model.js";
import { type Status, typeOf } from "../../driver/status.js";
import { deniesWriting, isGuardedBySticky } from "../../driver/write-permission.js";
import { codeOf } from "../../errors/classify.js";
import { lacksSide, withSide } from "../../errors/details.js";
import type { Side } from "../../errors/fault.js";
import { andFinally, ignoreFailure, succeeds } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { lstatIfThere } from "../follow-links.js";
import { leadToSameFile } from "../same-file.js";

/** The paths of a call that failed. */
interface FailedCall {
  readonly driver: Driver;
  readonly from: string;
  readonly to: string;
}

type Diagnosis = (failed: FailedCall, code: string) => Steps<Side | undefined>;

/** The codes that only the making of a new name or new content can give. ERR_INVALID_PATH is for a name that Windows forbids. */
const creationCodes = ["EEXIST", "ENOTEMPTY", "ENOSPC", "EDQUOT", "EFBIG", "ERR_INVALID_PATH"];

/** Whether steps fail with just this code. */
export function* failsWith(code: string, steps: Steps<unknown>): Steps<boolean> {
  return (yield* ignoreFailure(succeeds(steps, code))) === false;
}

/** The side that alone is at fault, if one is. */
function soleSide(source: boolean, destination: boolean): Side | undefined {
  if (source === destination) return undefined;
  return source ? "path" : "dest";
}

function isDirectory(status: Status): boolean {
  return typeOf(status) === "directory";
}

/** Whether the way to the destination explains the code. Its last name need not exist. */
function* isUnreachable({ driver, to }: FailedCall, code: string): Steps<boolean> {
  if (code !== "ENOENT") return yield* failsWith(code, driver.lstat(to));
  return to === "" || endsInSlash(to) || (yield* failsWith(code, driver.stat(parentOf(to))));
}

/** The side whose lookup gives the code, or that Node's permission model keeps from being changed. */
function* sideOfLookup(failed: FailedCall, code: string): Steps<Side | undefined> {
  const { driver, from } = failed;
  if (yield* failsWith(code, driver.lstat(from))) return "path";
  if (code !== "ERR_ACCESS_DENIED")
    return (yield* isUnreachable(failed, code)) ? "dest" : undefined;
  // In a Root, the permission model sees other paths than the caller's.
  if (!isUnderPermissionModel(driver) || driver.unconfine) return undefined;
  return permissionModelAllows(driver, from) ? "dest" : "path";
}

/** The side whose modes or owners keep this user from renaming. */
function* sideOfRefusal({ driver, from, to }: FailedCall, code: string): Steps<Side | undefined> {
  const source = yield* driver.lstat(from);
  const sourceParent = yield* driver.stat(parentOf(from));
  const destinationParent = yield* driver.stat(parentOf(to));
  if (code === "EPERM") {
    const old = yield* lstatIfThere(driver, to);
    return soleSide(
      isGuardedBySticky(sourceParent, source),
      old !== undefined && isGuardedBySticky(destinationParent, old),
    );
  }
  // A directory that gets another parent has its `..` rewritten.
  const isRewritten =
    isDirectory(source) && !(yield* leadToSameFile(driver, parentOf(from), parentOf(to)));
  return soleSide(
    deniesWriting(sourceParent) || (isRewritten && deniesWriting(source)),
    deniesWriting(destinationParent),
  );
}

/** The side that had to be a directory for a rename, and is none. */
function* sideOfMismatch({ driver, from, to }: FailedCall): Steps<Side | undefined> {
  if (!isDirectory(yield* driver.lstat(trimSlashes(from)))) {
    if (endsInSlash(from)) return "path";
    return endsInSlash(to) ? "dest" : undefined;
  }
  return isDirectory(yield* driver.lstat(trimSlashes(to))) ? undefined : "dest";
}

/** Whether a path is one that no rename can take or replace. */
function* isUnmovable(driver: Driver, path: string): Steps<boolean> {
  return !hasOwnName(path) || (yield* ignoreFailure(isMountPoint(driver, path))) === true;
}

function* sideOfRename(failed: FailedCall, code: string): Steps<Side | undefined> {
  const { driver, from, to } = failed;
  if (code === "EISDIR" || creationCodes.includes(code)) return "dest";
  const side = yield* sideOfLookup(failed, code);
  if (side !== undefined) return side;
  if (code === "EACCES" || code === "EPERM") return yield* sideOfRefusal(failed, code);
  if (code === "ENOTDIR") return yield* sideOfMismatch(failed);
  if (code === "EBUSY")
    return soleSide(yield* isUnmovable(driver, from), yield* isUnmovable(driver, to));
  return undefined;
}

function* sideOfLink(failed: FailedCall, code: string): Steps<Side | undefined> {
  const { driver, from, to } = failed;
  if (code === "EROFS" || creationCodes.includes(code)) return "dest";
  if (code === "EMLINK") return "path";
  const side = yield* sideOfLookup(failed, code);
  if (side !== undefined) return side;
  if (code === "EACCES" && deniesWriting(yield* driver.stat(parentOf(to)))) return "dest";
  // Any other EPERM may be about the source's owner, or about a file system that has no hard links.
  return code === "EPERM" && isDirectory(yield* driver.lstat(from)) ? "path" : undefined;
}

function* readFirstByte(driver: Driver, path: string): Steps<void> {
  const fd = yield* driver.open(path, { read: true });
  yield* andFinally(driver.read(fd, new Uint8Array(1), null), () => driver.close(fd));
}

function* sideOfCopy(failed: FailedCall, code: string): Steps<Side | undefined> {
  if (code === "EROFS" || creationCodes.includes(code)) return "dest";
  try {
    yield* readFirstByte(failed.driver, failed.from);
  } catch (thrown) {
    return codeOf(thrown) === code ? "path" : undefined;
  }
  // A copy needs nothing more of its source than to read it.
  const isRefusal = ["EACCES", "EPERM", "ERR_ACCESS_DENIED", "EISDIR"].includes(code);
  return isRefusal || (yield* isUnreachable(failed, code)) ? "dest" : undefined;
}

function* withDiagnosedSide(
  diagnose: Diagnosis,
  failed: FailedCall,
  thrown: unknown,
): Steps<unknown> {
  if (!lacksSide(thrown)) return thrown;
  const side = yield* ignoreFailure(diagnose(failed, codeOf(thrown)));
  return side === undefined ? thrown : withSide(thrown, side);
}

/** What a rename threw, with its side if that can be told. */
export function diagnoseRename(failed: FailedCall, thrown: unknown): Steps<unknown> {
  return withDiagnosedSide(sideOfRename, failed, thrown);
}

/** What the making of a hard link threw, with its side if that can be told. */
export function diagnoseLink(failed: FailedCall, thrown: unknown): Steps<unknown> {
  return withDiagnosedSide(sideOfLink, failed, thrown);
}

/** What the kernel's copy threw, with its side if that can be told. */
export function diagnoseCopy(failed: FailedCall, thrown: unknown): Steps<unknown> {
  return withDiagnosedSide(sideOfCopy, failed, thrown);
}

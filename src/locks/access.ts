/** Opens a lock's directories to those who may replace the locked file, and to nobody else. */
import type { Driver } from "../driver/driver.js";
import { hostDriver } from "../driver/host-driver.js";
import { isOnLinux } from "../driver/linux/proc.js";
import { listSorted } from "../driver/listing.js";
import { chmodOpen, chownOpen, permissionModelCodes } from "../driver/node/permission-model.js";
import type { DirEntry, Status } from "../driver/status.js";
import { hasOwners } from "../driver/windows/abilities.js";
import type { Descriptor } from "../files/descriptor/descriptor.js";
import { withFile } from "../files/descriptor/with-file.js";
import { ignoreFailure, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { ownerOfClaim } from "./format.js";

const sticky = 0o1000;
const setgid = 0o2000;
const groupBits = 0o070;
const othersBits = 0o007;
const writeAndSearch = 0o333;
/** Only the owner may write. A lax umask must not let others remove a claim, or swap the file in it. */
const privateMode = 0o755;
/** The id that tells `chown` to leave the owner or the group as it is. */
const unchanged = -1;

/** Lists the directory that is open, whatever has its name by now. Only Linux's /proc can do that. */
function* listOpen({ driver, fd }: Descriptor, path: string): Steps<DirEntry[]> {
  if (isOnLinux(driver)) {
    const listing = listSorted(hostDriver, `/proc/self/fd/${fd}`);
    const entries = yield* tolerate(listing, "ENOENT", "EACCES", ...permissionModelCodes(driver));
    if (entries) return entries;
  }
  return yield* listSorted(driver, path);
}

/** Who may replace one file, and so must be able to wait for its lock and to clear a dead one. */
export class LockAccess {
  /** The user to give the directories to. Only root can give anything away. */
  private readonly heir: number | undefined;

  constructor(
    private readonly driver: Driver,
    /** The directory that the file is in. */
    private readonly parent: Status,
    file: Status | undefined,
  ) {
    const isSticky = (parent.mode & sticky) !== 0;
    const { uid } = isSticky && file && file.uid !== 0 ? file : parent;
    this.heir = uid !== 0 && process.geteuid?.() === 0 ? uid : undefined;
  }

  /** The mode to make a directory with. It gives no one too much, even before {@link grant}. */
  get mode(): number {
    const { gid, mode } = this.parent;
    const getsParentsGroup = (mode & setgid) !== 0 || gid === process.getegid?.();
    return privateMode | this.writersBits(getsParentsGroup);
  }

  /** Opens up a directory that has just been made. It makes no call where nobody else needs that. */
  *grant(path: string): Steps<void> {
    const { driver } = this;
    if (!hasOwners(driver) || (this.heir === undefined && this.writersBits(true) === 0)) return;
    // If it has gone or is another user's, the next step that uses it finds that out.
    yield* tolerate(this.grantUnlessRight(path), "ENOENT", "EACCES", "EISDIR");
  }

  private *grantUnlessRight(path: string): Steps<void> {
    const { driver } = this;
    const made = yield* driver.lstat(path);
    const wanted = this.writersBits(true);
    if ((made.mode & wanted) === wanted && !this.needsGroup(made) && !this.needsOwner(made)) return;
    // Those others can put a link at the path, so the changes go through a descriptor.
    const flags = { read: true, directory: true, noFollow: true };
    yield* withFile({ driver, path, flags }, (open) => this.grantOpen(open, path, made));
  }

  /** Shares refuse these changes with all sorts of codes, and the lock excludes without them. */
  private *grantOpen(open: Descriptor, path: string, made: Status): Steps<void> {
    // The others can also rename a directory to this path, and must not gain what is in it.
    const entries = yield* listOpen(open, path);
    if (!entries.every(({ name }) => ownerOfClaim(name))) return;

    let { gid } = made;
    if (this.needsGroup(made)) {
      yield* ignoreFailure(chownOpen(open, path, unchanged, this.parent.gid));
      gid = (yield* open.stat()).gid;
    }
    const old = made.mode & (setgid | 0o777);
    const mode = (old & (setgid | privateMode)) | this.writersBits(gid === this.parent.gid);
    if (mode !== old) yield* ignoreFailure(chmodOpen(open, path, mode));
    if (this.needsOwner(made))
      yield* ignoreFailure(chownOpen(open, path, this.heir ?? unchanged, unchanged));
  }

  private needsGroup({ gid }: Status): boolean {
    return gid !== this.parent.gid && this.writersBits(true) !== this.writersBits(false);
  }

  private needsOwner({ uid }: Status): boolean {
    return this.heir !== undefined && this.heir !== uid;
  }

  /** Every permission for the group and for others, where all who are in that class may replace the file. */
  private writersBits(hasParentsGroup: boolean): number {
    const { mode } = this.parent;
    if ((mode & sticky) !== 0) return 0;
    const lacking = ~mode & writeAndSearch;
    const forGroup = (lacking & groupBits) === 0 ? groupBits : 0;
    const forOthers = (lacking & othersBits) === 0 ? othersBits : 0;
    // Under another group, each class has both members and non-members of the parent's.
    const isSound = hasParentsGroup || (forGroup !== 0 && forOthers !== 0);
    return isSound ? forGroup | forOthers : 0;
  }
}

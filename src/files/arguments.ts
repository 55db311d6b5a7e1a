/** Checks the arguments that several file operations share. */
import { field, textField } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import { integer } from "../operation/arguments.js";

/** A user or group id is an unsigned 32-bit number. */
const largestId = 2 ** 32 - 1;

/** Checks a mode. `undefined` passes where there is a default. */
export function modeOf(mode: unknown, otherwise?: number): number {
  return integer("mode", mode === undefined ? otherwise : mode, 0, 0o7777);
}

/** Checks a user and a group id, of which -1 means no change. */
export function ownerOf(uid: unknown, gid: unknown): [uid: number, gid: number] {
  return [integer("uid", uid, -1, largestId), integer("gid", gid, -1, largestId)];
}

/**
 * Catches the `flag` of options that were written for node:fs, if it asks for anything but `own`. To
 * ignore `"a"` or `"wx"` would destroy a file.
 */
export function refuseNodeFlag(options: unknown, own: "w" | "a"): void {
  const match = /^([rwa])(x?)s?\+?$/.exec(textField(options, "flag") ?? "");
  if (!match) return;
  const [, access, exclusive] = match;
  if (access === own && (!exclusive || field(options, "exclusive"))) return;
  throw fault(
    "EINVAL",
    "there is no flag option; use writeFile, appendFile or openFile, and exclusive in place of x",
  );
}

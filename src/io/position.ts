/** The arithmetic and the checks of `seek`. */
import { fault } from "../errors/fault.js";
import { badArgument, integer } from "../operation/arguments.js";
import type { Whence } from "./contracts.js";

/** Checks the arguments of a `seek`. */
export function checkSeek(offset: unknown, whence: unknown): [offset: number, whence: Whence] {
  const checked = integer("the offset", offset, -Number.MAX_SAFE_INTEGER);
  if (whence === "start" || whence === "current" || whence === "end") return [checked, whence];
  throw badArgument("whence", '"start", "current" or "end"', whence);
}

/** The position that lies `offset` bytes from `base`. */
export function positionAt(base: number, offset: number): number {
  const position = base + offset;
  if (position < 0) throw fault("EINVAL", "the position would be before the start");
  if (!Number.isSafeInteger(position)) throw fault("EINVAL", "the position would be too large");
  return position;
}

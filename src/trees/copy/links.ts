/** Follows links for a copy, without going round in a circle or reading what the copy writes. */
import type { Driver } from "../../driver/driver.js";
import { identify } from "../../driver/identity.js";
import { type Status, typeOf } from "../../driver/status.js";
import { withReasonPrefix } from "../../errors/details.js";
import { type Fault, fault } from "../../errors/fault.js";
import type { FileOnDriver } from "../../files/same-file.js";
import { blameSource, onDestination, onSource } from "../../files/sides/blame.js";
import type { Steps } from "../../operation/steps.js";
import { intoItselfFault, isWithin } from "../identity.js";
import type { Lineage } from "../walk/links.js";

/** What a link leads to, or why it cannot be followed. A filter may yet leave such a link out. */
export type LinkTarget = { readonly status: Status } | { readonly thrown: unknown };

/** The fault for a directory that a copy has reached from inside itself. */
export function linkCycleFault(): Fault {
  return fault("ELOOP", "a link leads back to a directory that is being copied", { side: "path" });
}

/** Looks at what a link leads to. `above` has the directories that the link is in. */
export function* followLink(source: Driver, path: string, above: Lineage): Steps<LinkTarget> {
  try {
    const { status, id } = yield* identify(source, path);
    return above.includes(id) ? { thrown: linkCycleFault() } : { status };
  } catch (thrown) {
    return { thrown: blameSource(withReasonPrefix(thrown, "the link's target")) };
  }
}

/** Throws if a link leads into the copy, or to a directory that holds the place where it is to go. */
export function* refuseOverlap(
  link: FileOnDriver,
  to: string,
  tops: { readonly source: FileOnDriver; readonly target: FileOnDriver },
): Steps<void> {
  const { driver, path, status } = link;
  const leadsInto = (top: FileOnDriver): Steps<boolean> => onSource(isWithin(driver, path, top));
  // The source may lie inside the destination, and nothing is ever written to the source.
  if ((yield* leadsInto(tops.target)) && !(yield* leadsInto(tops.source)))
    throw fault("EINVAL", "a link leads into the destination");
  if (typeOf(status) !== "directory") return;
  if (yield* onDestination(isWithin(tops.target.driver, to, link))) throw intoItselfFault();
}

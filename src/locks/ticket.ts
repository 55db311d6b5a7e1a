/** A waiter's place in the queue for a lock. Tickets only set the order: claims alone exclude. */
import type { Driver } from "../driver/driver.js";
import { withFile } from "../files/descriptor/with-file.js";
import { succeeds } from "../operation/recovery.js";
import { stepsGiving, type Steps } from "../operation/steps.js";
import { ticketName } from "./format.js";
import { OwnEntry } from "./own-entry.js";
import { thisOwner } from "./owner.js";

/** An empty file in the lock's directory. While it is there, no newcomer can make that directory. */
export class Ticket extends OwnEntry {
  /** `last` is the ticket that is now at the end of the queue. */
  constructor(driver: Driver, directory: string, last: string | undefined) {
    super(driver, directory, ticketName(thisOwner(), last));
  }

  take(): Steps<void> {
    const { driver, path } = this;
    const flags = { write: true, create: true, exclusive: true };
    return this.make(withFile({ driver, path, flags, mode: 0o644 }, () => stepsGiving(undefined)));
  }

  protected remove(): Steps<boolean> {
    return succeeds(this.driver.unlink(this.path), "ENOENT");
  }
}

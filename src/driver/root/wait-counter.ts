/** Tells a lookup whether a held directory may have been moved out of the root while its operation waited. */
import { slotWaitCount } from "../descriptor-limit.js";

/** All the bookmarks of one operation share a counter. */
export class WaitCounter {
  private own = 0;

  /** It grows with each wait of this operation, and with anyone's wait for a descriptor. */
  get count(): number {
    return this.own + slotWaitCount();
  }

  noteWait(): void {
    this.own++;
  }
}

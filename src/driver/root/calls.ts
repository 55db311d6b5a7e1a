/** Lets a root's calls in until it is closed, and finds descriptors for them. */
import { Condition } from "../../async/condition.js";
import { fault } from "../../errors/fault.js";
import { pause } from "../../operation/pause.js";
import type { Steps } from "../../operation/steps.js";
import { DescriptorLimit, lacksDescriptors } from "../descriptor-limit.js";
import { type Driver, perBackEnd } from "../driver.js";
import { bookmarkLimitOf } from "./bookmark-limit.js";

/** Lookups hold descriptors too. They run inside the operations' jobs, so they need their own limit. */
const lookupLimitOf = /* @__PURE__ */ perBackEnd(() => new DescriptorLimit());

/** The pause before a call that found no descriptor is tried again doubles from 1 ms up to this. */
const longestPauseMs = 64;

/** The calls of one root. */
export class RootCalls {
  private underWay = 0;
  private closed = false;
  private readonly idle = new Condition();

  constructor(private readonly base: Driver) {}

  /** Runs one call. `work` may be repeated, so it must take its descriptors before it changes anything. */
  *run<T>(work: () => Steps<T>): Steps<T> {
    if (this.closed) throw fault("EBADF", "the root is closed");
    this.underWay++;
    try {
      for (let pauseMs = 1; ; pauseMs *= 2) {
        try {
          return yield* lookupLimitOf(this.base).run(undefined, work);
        } catch (thrown) {
          // The operations' jobs may hold every descriptor, and this limit cannot wait for those jobs.
          if (pauseMs > longestPauseMs || !lacksDescriptors(thrown)) throw thrown;
          yield* bookmarkLimitOf(this.base).releaseAll();
          yield* pause(pauseMs);
        }
      }
    } finally {
      if (--this.underWay === 0) this.idle.notifyAll();
    }
  }

  /** Refuses new calls, and waits for those under way. */
  async close(): Promise<void> {
    this.closed = true;
    while (this.underWay > 0) await this.idle.wait();
  }
}

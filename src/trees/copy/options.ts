/** The options that the copying and moving operations share. */
import type { Signal } from "../../errors/rows.js";
import type { SignalOptions } from "../../io/contracts.js";
import { flag } from "../../operation/arguments.js";
import type { Fidelity } from "./entry.js";

/** The options of an operation that refuses to replace anything unless it is told to. */
export interface OverwriteOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** Replace what is at the destination. `true` takes `AlreadyExists` out of the row. */
  readonly overwrite?: boolean | undefined;
}

/** Options that are sure to overwrite. */
export interface Overwriting {
  readonly overwrite: true;
}

/** The options that `copyFile` and `copyTree` share. */
export interface CopyingOptions<S extends Signal = Signal> extends OverwriteOptions<S> {
  /** Give each copy the times of last access and last change that its source has. */
  readonly preserveTimes?: boolean | undefined;
  /**
   * By default a copy is synced before it replaces an old file, so a power cut cannot lose both.
   * `false` syncs nothing, and `true` syncs every copy and every directory that holds one.
   */
  readonly durable?: boolean | undefined;
}

/** Checks the options that say what a copy keeps. */
export function fidelityOf(options: CopyingOptions | undefined): Fidelity {
  const durable = options?.durable === undefined ? undefined : flag("durable", options.durable);
  return { times: flag("preserveTimes", options?.preserveTimes), owner: false, durable };
}

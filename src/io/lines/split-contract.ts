/** What `scan` asks of a split function. */
import type { Result } from "neverthrow";

/** What a split function found at the start of its data. */
export interface SplitStep<T> {
  /** How many bytes it has used. */
  readonly advance: number;
  /** The token, if those bytes hold one. */
  readonly token?: T | undefined;
}

/**
 * Finds the first token in `data`, or gives `null` to ask for more input; at the end of the input,
 * `null` ends the scan. An `Err` ends it too. `data` is never empty, and is valid only during the
 * call, though a token that is a part of it is copied. Its first `seen` bytes are those for which the
 * last call gave `null`, so a search can start near there.
 */
export type Split<T, E = never> = (
  data: Buffer,
  atEnd: boolean,
  seen: number,
) => SplitStep<T> | null | Result<SplitStep<T> | null, E>;

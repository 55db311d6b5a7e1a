/** Code in which `[|` and `|]` surround each part that is to be reported. */
export interface Case {
  readonly code: string;
  /** Words that each message must have. */
  readonly says?: string;
  /** The code after the fix or suggestion. It must compile, and have no report. */
  readonly becomes?: string;
}

/** The cases of one rule. No rule may report anything in one that is `correct`. */
export interface Cases {
  readonly rule: string;
  readonly reported: readonly (Case | string)[];
  readonly correct: readonly string[];
}

/** Cases whose messages have the same words. */
export const saying = (says: string, ...codes: string[]): Case[] =>
  codes.map((code) => ({ code, says }));

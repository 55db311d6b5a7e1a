/** Places in a text, as errors give them. */

/** Where a piece of text starts in the whole input. */
export interface Position {
  readonly offset: number;
  readonly line: number;
}

/** The line and column, both from 1, just after `before`. A line ends at LF, CRLF or a lone CR. */
export function endOf(before: string): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(before); line++) start = lineEnd.lastIndex;
  return { line, column: before.length - start + 1 };
}

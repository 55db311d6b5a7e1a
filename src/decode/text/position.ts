/** Places in a text, as errors give them. */

/** Where a piece of text starts in the whole input. */
export interface Position {
  readonly offset: number;
  readonly line: number;
}

/** The bytes, and code units, that end a line. */
export const LF = 0x0a;
export const CR = 0x0d;

/** The index that `indexOf` found, or the length of what it searched if it found nothing. */
export function indexOrEnd(index: number, length: number): number {
  return index < 0 ? length : index;
}

/** The line and column, both from 1, just after `before`. A line ends at LF, CRLF or a lone CR. */
export function lineAndColumnAfter(before: string): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(before); line++) start = lineEnd.lastIndex;
  return { line, column: before.length - start + 1 };
}

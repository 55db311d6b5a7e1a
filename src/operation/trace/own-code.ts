/**
 * Tells kindfs's stack frames from the program's. A bundler may put both in one file and rename every
 * function, but it keeps each of our built files in one piece. So each names a function at its start
 * and one at its end, and a frame that lies between the two is ours.
 */
import { awaitCallersCode, callersCode } from "../../errors/fault.js";
import { captureStack, framesOf, type Position, positionOf } from "./stack.js";

/** A function that shows where it is, by calling `look`. */
export type Mark = (look: () => void) => unknown;

// The start of the code that `kindfs` loads: src/index.ts imports this file first.
function codeStart(look: () => void): void {
  look();
}

// These two are built into the file of kindfs/errors, and each makes only one call.
const marks: [Mark, Mark][] = [
  [callersCode, callersCode],
  [awaitCallersCode, awaitCallersCode],
];

/**
 * Marks the start of a built file, and gives the function that marks its end. `first` must be a
 * function declaration just above this call, since a bundler may move declarations to the top of a
 * file, and a minifier may move a function to where it is used.
 */
export function markCodeStart(first: Mark): (last: Mark) => void {
  return (last) => void marks.push([first, last]);
}

/** Marks the end of the code that `kindfs` loads. */
export const markCodeEnd = markCodeStart(codeStart);

/** Where a mark is, in the terms that stack traces use at this moment. */
export function locate(mark: Mark): Position | undefined {
  let stack: object | undefined;
  const look = (): void => void (stack = captureStack(look));
  mark(look);
  return positionOf(framesOf(stack)[0] ?? "");
}

type Test = (position: Position) => boolean;

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.column - b.column;
}

function sharedFolder(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length).replace(/[^\\/]*$/, "");
}

function between(first: Position | undefined, last: Position | undefined): Test {
  if (first === undefined || last === undefined) return () => false;
  // A source map leads to our src folder. Without one, we may be in our dist folder or in a bundle.
  const folder =
    first.file === last.file
      ? /^(.*[\\/]dist[\\/])(?:cjs[\\/])?shared[\\/][A-Z\d]{8}\.js$/.exec(first.file)?.[1]
      : sharedFolder(first.file, last.file);
  if (folder) return ({ file }) => file.startsWith(folder);
  return (at) => at.file === first.file && compare(first, at) <= 0 && compare(at, last) <= 0;
}

let known: { readonly key: string; readonly tests: readonly Test[] } | undefined;

/** A test of whether a position is in kindfs's code. */
export function ownCodeTest(): Test {
  // Every position changes when the program turns source maps on or off.
  const key = JSON.stringify([marks.length, locate(codeStart)]);
  if (known?.key !== key)
    known = { key, tests: marks.map(([first, last]) => between(locate(first), locate(last))) };
  const { tests } = known;
  return (position) => tests.some((test) => test(position));
}

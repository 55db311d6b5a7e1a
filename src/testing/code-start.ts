/** Marks the start of this entry point's built file, for tracing. index.ts imports it first. */
import { markCodeStart } from "../operation/trace/own-code.js";

function codeStart(look: () => void): void {
  look();
}

/** Marks the end of that file. */
export const markCodeEnd = markCodeStart(codeStart);

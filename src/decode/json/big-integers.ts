/** Finds an integer in JSON text that a JavaScript number cannot hold. */
import { fault } from "../../errors/fault.js";
import { lineAndColumnAfter } from "../text/position.js";

/** Throws if parsing valid JSON text and writing it again would change one of its integers. */
export function refuseBigIntegers(json: string): void {
  // Every integer of up to 15 digits is below 2^53, and so is exact.
  if (!/\d{16}/.test(json)) return;
  let inString = false;
  for (const { 0: token, index } of json.matchAll(/\\.|"|\d[\d.eE+-]*/g)) {
    if (token === '"') inString = !inString;
    if (inString || !/^\d{16,}$/.test(token) || String(Number(token)) === token) continue;
    const { line } = lineAndColumnAfter(json.slice(0, index));
    throw fault(
      "EINVAL",
      `the integer at line ${line} is too large to be written back as it is; store it as a string`,
      { line },
    );
  }
}

/** Tells JSON that is nested too deeply from a bug in a codec. */
import { textField } from "../../errors/classify.js";
import { CallerThrow, fault } from "../../errors/fault.js";

/** Nesting up to here must work, so an overflow on a shallower value is the codec's own doing. */
const promisedDepth = 500;

function isDeep(value: unknown): boolean {
  const seen = new Set<unknown>();
  let level = [value];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > promisedDepth) return true;
    level = level.flatMap((item): unknown[] => {
      if (typeof item !== "object" || item === null || seen.has(item)) return [];
      seen.add(item);
      return Object.values(item);
    });
  }
  return false;
}

/** What to throw on when a codec threw on `value`: the caller's bug, unless the value is too deep. */
export function classifyCodecThrow(thrown: unknown, value: unknown, line?: number): unknown {
  const overflow =
    textField(thrown, "name") === "RangeError" &&
    /call stack/i.test(textField(thrown, "message") ?? "");
  if (!overflow || !isDeep(value)) return new CallerThrow(thrown);
  return line === undefined
    ? fault("EFBIG", "the JSON is nested too deeply")
    : fault("EFBIG", `the JSON at line ${line} is nested too deeply`, { line });
}

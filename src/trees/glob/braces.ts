/** Expands the braces of a pattern, as a shell does. picomatch 4.0 compiles `{1..10}` to `[1-10]`. */
import { type Fault, fault } from "../../errors/fault.js";

const mostPatterns = 10_000;

function tooManyPatternsFault(): Fault {
  return fault("EINVAL", `its braces stand for more than ${mostPatterns} patterns`);
}

/** The items of `1..10`, `01..10`, `a..e` or `0..10..2`. */
function rangeOf(body: string): string[] | undefined {
  // Any number of up to 15 digits is exact as a double.
  const numbers = /^(-?\d{1,15})\.\.(-?\d{1,15})(?:\.\.-?(\d+))?$/.exec(body);
  const found =
    numbers ??
    /^([a-z])\.\.([a-z])(?:\.\.-?(\d+))?$/.exec(body) ??
    /^([A-Z])\.\.([A-Z])(?:\.\.-?(\d+))?$/.exec(body);
  if (!found) return undefined;
  const [, first = "", last = "", stepText] = found;
  const valueOf = (end: string): number => (numbers ? Number(end) : end.charCodeAt(0));
  const [from, to] = [valueOf(first), valueOf(last)];
  const step = Number(stepText) || 1;
  const length = Math.floor(Math.abs(to - from) / step) + 1;
  if (length > mostPatterns) throw tooManyPatternsFault();
  const padded = /^-?0\d/.test(first) || /^-?0\d/.test(last);
  const width = padded ? Math.max(first.length, last.length) : 0;
  return Array.from({ length }, (_, at) => {
    const value = from + at * (to < from ? -step : step);
    if (!numbers) return String.fromCharCode(value);
    const sign = value < 0 ? "-" : "";
    return sign + String(Math.abs(value)).padStart(width - sign.length, "0");
  });
}

/** The patterns that the first, outermost braces stand for, or `undefined` if it has none to expand. */
function expandOnce(pattern: string): string[] | undefined {
  /** For each brace that is open: where it is, and where its commas are. */
  const open: number[][] = [];
  let first: { start: number; end: number; choices: string[] } | undefined;
  // Escapes and character classes are matched too, so that a brace or comma in one is passed over.
  for (const { 0: mark, index } of pattern.matchAll(/\\.|\[[^\]/]+\]|[{,}]/gs)) {
    if (mark === "{") open.push([index]);
    else if (mark === ",") open.at(-1)?.push(index);
    const cuts = mark === "}" ? open.pop() : undefined;
    if (cuts === undefined) continue;
    const items = cuts.map((cut, at) => pattern.slice(cut + 1, cuts[at + 1] ?? index));
    const choices = items.length > 1 ? items : rangeOf(items.join());
    const [start = 0] = cuts;
    if (choices && (first === undefined || start < first.start))
      first = { start, end: index + 1, choices };
  }
  if (first === undefined) return undefined;
  const [before, after] = [pattern.slice(0, first.start), pattern.slice(first.end)];
  return first.choices.map((choice) => before + choice + after);
}

/** The patterns that one stands for. Braces with neither a comma nor a range are plain text. */
export function expandBraces(pattern: string): string[] {
  const done: string[] = [];
  // A set's loop also reaches what is added on the way.
  const waiting = new Set([pattern]);
  for (const one of waiting) {
    waiting.delete(one);
    const expanded = expandOnce(one);
    if (expanded) for (const next of expanded) waiting.add(next);
    else done.push(one);
    if (done.length + waiting.size > mostPatterns) throw tooManyPatternsFault();
  }
  return done;
}

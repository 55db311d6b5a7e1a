/** Expands the braces of a pattern, as a shell does. */
import { type Fault, fault } from "../../errors/fault.js";
import type { Steps } from "../../operation/steps.js";
import type { Pacer } from "./pacer.js";

const mostPatterns = 10_000;
/** How many characters the braces of one search may expand to, besides what long patterns earn. */
const mostCharacters = 1_000_000;
/** What each character that the caller wrote adds to that, so that a long list of patterns is no mistake. */
const earnedPerCharacter = 8;
/** A pattern counts as at least this long, since even a short one takes some memory. */
const leastLength = 24;

// Any number of up to 15 digits is exact as a double.
const range = /^(?:-?\d{1,15}\.\.-?\d{1,15}|[a-z]\.\.[a-z]|[A-Z]\.\.[A-Z])(?:\.\.-?\d+)?$/;
/** Escapes and sets in brackets are matched too, so that a brace or comma in one is passed over. */
const marks = /\\.|\[(?:\[:\w+:\]|[^[\]/])+\]|[{,}]/gs;

function tooManyPatternsFault(): Fault {
  return fault("EINVAL", `its braces stand for more than ${mostPatterns} patterns`);
}

/** The items of `1..10`, `01..10`, `a..e` or `0..10..2`. */
function rangeOf(body: string): string[] {
  const [first = "", last = "", stepText] = body.split("..");
  const numbers = /\d/.test(first);
  const valueOf = (end: string): number => (numbers ? Number(end) : end.charCodeAt(0));
  const [from, to] = [valueOf(first), valueOf(last)];
  const step = Math.abs(Number(stepText)) || 1;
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

/** The first, outermost braces that have a comma or a range: where they are, and what they stand for. */
function firstBraces(
  pattern: string,
): { start: number; end: number; choices: string[] } | undefined {
  /** For each brace that is open: where it is, and where its commas are. */
  const open: number[][] = [];
  let first: { start: number; end: number; items: string[] } | undefined;
  for (const { 0: mark, index } of pattern.matchAll(marks)) {
    if (mark === "{") open.push([index]);
    else if (mark === ",") open.at(-1)?.push(index);
    const cuts = mark === "}" ? open.pop() : undefined;
    if (cuts === undefined) continue;
    const [start = 0] = cuts;
    if (first !== undefined && start > first.start) continue;
    const items = cuts.map((cut, at) => pattern.slice(cut + 1, cuts[at + 1] ?? index));
    if (items.length > 1 || range.test(items[0] ?? "")) first = { start, end: index + 1, items };
  }
  if (first === undefined) return undefined;
  const { start, end, items } = first;
  return { start, end, choices: items.length > 1 ? items : rangeOf(items.join()) };
}

/** Expands the patterns of one search, within one limit on their size. */
export class BraceExpander {
  private charactersLeft = mostCharacters;

  constructor(private readonly pacer: Pacer) {}

  /** The patterns that one stands for. Braces with neither a comma nor a range are plain text. */
  *expand(pattern: string): Steps<string[]> {
    this.charactersLeft += pattern.length * earnedPerCharacter;
    const done: string[] = [];
    // A set's loop also reaches what is added on the way.
    const waiting = new Set([pattern]);
    for (const one of waiting) {
      if (this.pacer.spend(Math.max(one.length, leastLength))) yield* this.pacer.pause();
      waiting.delete(one);
      const braces = firstBraces(one);
      if (braces) {
        const [before, after] = [one.slice(0, braces.start), one.slice(braces.end)];
        for (const choice of braces.choices) waiting.add(this.counted(before + choice + after));
      } else done.push(one);
      if (done.length + waiting.size > mostPatterns) throw tooManyPatternsFault();
    }
    return done;
  }

  /** Takes a pattern off the allowance. One that still has braces counts too, which bounds the time. */
  private counted(pattern: string): string {
    this.charactersLeft -= Math.max(pattern.length, leastLength);
    if (this.charactersLeft >= 0) return pattern;
    throw fault("EINVAL", `braces expand to more than ${mostCharacters} characters`);
  }
}

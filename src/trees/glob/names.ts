/** Turns the text between two slashes of a pattern into a test of one name. */
import type Picomatch from "picomatch";
import { fault } from "../../errors/fault.js";
import { loadFailure } from "../../operation/load-failure.js";
import requirePicomatch from "./require-picomatch.cjs";

/** A name that is spelled out, or a test that many may pass. */
export type NameTest = string | ((name: string) => boolean);

/** The test of `*`, where it matches hidden names too. */
export const anyName = (): boolean => true;
/** The test of `*`, where it does not. */
const visibleName = (name: string): boolean => name.charCodeAt(0) !== 0x2e;

/** An escape, a set in brackets, the start of a group, or one character. */
const token = /\\.|\[(?![!^]?\][^\]]*$)[!^]?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|[@+?*!]\(|./gsu;

function loadPicomatch(): typeof Picomatch {
  try {
    return requirePicomatch() as typeof Picomatch; // Sound: that is what it requires.
  } catch (thrown) {
    throw loadFailure("picomatch, which matches patterns", thrown);
  }
}

/** Where the tokens are that make groups. Bare parentheses make one only around a `|`. */
function groupMarks(tokens: readonly string[]): Set<number> {
  const marks = new Set<number>();
  const open: { isGroup: boolean; own: number[] }[] = [];
  for (const [at, text] of tokens.entries()) {
    const inner = open.at(-1);
    if (/^[@+?*!]?\($/.test(text)) open.push({ isGroup: text !== "(", own: [at] });
    else if (inner && text === "|") inner.own.push(at);
    else if (inner && text === ")") {
      open.pop();
      if (inner.isGroup || inner.own.length > 1)
        for (const mark of [...inner.own, at]) marks.add(mark);
    }
  }
  if (open.some(({ isGroup }) => isGroup)) throw fault("EINVAL", "a group is not closed");
  return marks;
}

const isWildcard = (text: string): boolean => /^(?:[*?]|\[.+\])$/s.test(text);
const unescaped = (text: string): string => text.replace(/^\\(?=.)/s, "");

/** A character in a form that picomatch hands on to the regular expression, and takes for no syntax. */
function quoted(char: string): string {
  if (/^[\w.]|^[^\0-\x7f]/.test(char)) return char;
  return `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

/** picomatch lets some of a regular expression's syntax through, such as `a|b`, `\d` and `(a)?`. */
function forPicomatch(tokens: readonly string[], marks: Set<number>): string {
  const pieces = tokens.map((text, at) => {
    if (marks.has(at)) return text === "(" ? "@(" : text;
    if (text === "?") return "[^/]";
    if (text === "*") return tokens[at - 1] === "*" ? "" : text;
    if (isWildcard(text)) return text.replace(/\\(.)/gsu, (_, char: string) => quoted(char));
    return quoted(unescaped(text));
  });
  return pieces.join("");
}

function compile(source: string): RegExp {
  const picomatch = loadPicomatch();
  // The flags let `?` match an emoji, and `*` a line break. Without `debug`, a mistake matches nothing.
  const options = { dot: true, posix: true, nonegate: true, fastpaths: false, debug: true };
  try {
    return picomatch.makeRe(source, { ...options, windows: false, flags: "su" });
  } catch {
    throw fault("EINVAL", "a set in brackets or a group is not valid");
  }
}

/** The test for one part of a pattern. Without `dot`, only a dot that is written matches a leading one. */
export function nameTest(part: string, dot: boolean): NameTest {
  if (!/[\\*?[(]/.test(part)) return part;
  if (/^\*+$/.test(part)) return dot ? anyName : visibleName;
  const tokens = part.match(token) ?? [];
  const marks = groupMarks(tokens);
  if (marks.size === 0 && !tokens.some(isWildcard)) return tokens.map(unescaped).join("");

  const expression = compile(forPicomatch(tokens, marks));
  const hiddenToo = dot || /^(?:[@+?*]?\((?:[^)]*\|)?)?(?:\\?\.|\[\.\])/.test(part);
  // The ending rules out most names, for less than the expression costs.
  const lastSpecial = tokens.findLastIndex((text, at) => marks.has(at) || isWildcard(text));
  const ending = tokens
    .slice(lastSpecial + 1)
    .map(unescaped)
    .join("");
  // Web frameworks give files such names as `[...slug]`.
  return (name) =>
    (hiddenToo || visibleName(name)) &&
    ((name.endsWith(ending) && expression.test(name)) || name === part);
}

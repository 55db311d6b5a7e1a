/** Turns the text between two slashes of a pattern into a test of one name. */
import { Automaton, type Effort } from "./automaton.js";
import type { Pacer } from "./pacer.js";
import { codeOf, isPlainSet, lastSingleUnit, setTest } from "./sets.js";
import { statesFor } from "./states.js";
import { type Token, tokensOf } from "./tokens.js";

/** A test that many names may pass. */
export type WildcardTest = (name: string, effort: Effort) => boolean;
/** A name that is spelled out, or a test. */
export type NameTest = string | WildcardTest;

/** The test of `*`, where it matches hidden names too. */
export const anyName = (): boolean => true;
/** The test of `*`, where it does not. */
const visibleName = (name: string): boolean => name.charCodeAt(0) !== 0x2e;

/** The longest run of plain text outside groups, which every match must hold. */
function longestText(tokens: readonly Token[]): string {
  let [longest, run, depth] = ["", "", 0];
  for (const { kind, text } of tokens) {
    if (kind === "open") depth++;
    if (kind === "close") depth--;
    run = kind === "literal" && depth === 0 ? run + text : "";
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/**
 * The test for a star followed only by text and sets, such as `*.ts`, which is what most patterns are.
 * It looks at just the end of a name, and so spares a search of a large tree more than a tenth.
 */
function endingTest(tokens: readonly Token[]): ((name: string) => boolean) | undefined {
  const [first, ...ending] = tokens;
  if (first?.kind !== "star" || !ending.every(({ kind }) => kind === "literal" || kind === "set"))
    return undefined;
  const backwards = ending
    .reverse()
    .map(({ kind, text }) => (kind === "set" ? setTest(text) : codeOf(text)));
  return (name) => {
    let end = name.length;
    for (const takes of backwards) {
      if (end === 0) return false;
      end -= (name.codePointAt(end - 2) ?? 0) > lastSingleUnit ? 2 : 1;
      const code = name.codePointAt(end) ?? 0;
      if (typeof takes === "number" ? takes !== code : !takes(code)) return false;
    }
    return true;
  };
}

function wildcardTest(tokens: readonly Token[], dot: boolean, pacer: Pacer): WildcardTest {
  const hasEnding = endingTest(tokens);
  if (hasEnding) return (name) => hasEnding(name) && (dot || visibleName(name));

  const size = tokens.reduce((sum, { text }) => sum + text.length, 0);
  const automaton = new Automaton(statesFor(tokens), size, pacer);
  // It rules out most names, for less than the automaton costs.
  const needed = longestText(tokens);
  return (name, effort) =>
    name.includes(needed) && automaton.matches(name, !dot && !visibleName(name), effort);
}

const matchesOwnText = ({ kind, text }: Token): boolean => kind === "set" && isPlainSet(text);

/** Turns a plain set into a group of the set and its own text: `[id]` becomes `@([id]|\[id\])`. */
function orOwnText(token: Token): Token[] {
  if (!matchesOwnText(token)) return [token];
  return [
    { kind: "open", text: "@" },
    token,
    { kind: "or", text: "|" },
    ...Array.from(token.text, (text): Token => ({ kind: "literal", text })),
    { kind: "close", text: ")" },
  ];
}

/**
 * The test for one part of a pattern. Without `dot`, only a dot that is written matches a leading one.
 * Web frameworks give files such names as `[id].tsx`, `[...slug]` and `+page@(app).svelte`. So a part with
 * a set or a group also matches its own text, and so does each plain set in it.
 */
export function nameTest(part: string, dot: boolean, pacer: Pacer): NameTest {
  if (!/[\\*?[(]/.test(part)) return part;
  if (/^\*+$/.test(part)) return dot ? anyName : visibleName;
  const tokens = tokensOf(part);
  if (tokens.every(({ kind }) => kind === "literal")) return longestText(tokens);

  const test = wildcardTest(tokens, dot, pacer);
  if (!tokens.some(({ kind }) => kind === "set" || kind === "open")) return test;
  const hasPlainSet = tokens.some(matchesOwnText);
  // Few names have a bracket, so only those pay for the larger automaton.
  let withOwnText: WildcardTest | undefined;
  return (name, effort) => {
    if (name === part) return true;
    if (!hasPlainSet || !name.includes("[")) return test(name, effort);
    withOwnText ??= wildcardTest(tokens.flatMap(orOwnText), dot, pacer);
    return withOwnText(name, effort);
  };
}

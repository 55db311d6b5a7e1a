/** Cuts the text between two slashes of a pattern into tokens. */
import { fault } from "../../errors/fault.js";

/** The `text` of a literal is the character that it matches, and that of `open` is the group's sign. */
export interface Token {
  readonly kind: "literal" | "star" | "any" | "set" | "open" | "or" | "close";
  readonly text: string;
}

/** Matching recurses for each `!(` inside another, so this keeps it within the stack. */
const deepestGroup = 100;

/** A set in brackets. A `]` that comes first is a member of it. */
const set = /\[(?:[!^]|(?![!^]))(?:\]|(?!\]))(?:\[:\w+:\]|\[([.=])[^\\\]]\1\]|\\.|[^\]\\])*\]/suy;
/** An escape, the start of a group, or one character. */
const other = /\\.|[@+?*!]\(|./suy;

function pieceAt(expression: RegExp, part: string, at: number): string | undefined {
  expression.lastIndex = at;
  return expression.exec(part)?.[0];
}

function piecesOf(part: string): string[] {
  const pieces: string[] = [];
  // If one bracket is not closed, no later one is, and looking again for each would be quadratic.
  let mayHaveSets = true;
  for (let at = 0; at < part.length;) {
    const piece = (mayHaveSets && pieceAt(set, part, at)) || (pieceAt(other, part, at) ?? "");
    if (piece === "[") mayHaveSets = false;
    pieces.push(piece);
    at += piece.length;
  }
  return pieces;
}

/** The token for a piece, if it is no part of a group's own syntax. */
function plainToken(text: string): Token {
  if (text === "*") return { kind: "star", text };
  if (text === "?") return { kind: "any", text };
  if (text.length > 1 && text.startsWith("[")) return { kind: "set", text };
  return { kind: "literal", text: text.length > 1 && text.startsWith("\\") ? text.slice(1) : text };
}

/** The tokens of a part, with balanced groups. Bare parentheses make a group only around a `|`. */
export function tokensOf(part: string): Token[] {
  const pieces = piecesOf(part);
  const tokens = pieces.map(plainToken);
  const open: { readonly start: number; readonly sign: string; readonly bars: number[] }[] = [];
  for (const [at, text] of pieces.entries()) {
    if (/^[@+?*!]?\($/.test(text)) open.push({ start: at, sign: text.slice(0, -1), bars: [] });
    else if (text === "|") open.at(-1)?.bars.push(at);
    const group = text === ")" ? open.pop() : undefined;
    if (group === undefined || (group.sign === "" && group.bars.length === 0)) continue;
    if (open.length >= deepestGroup)
      throw fault("EINVAL", `its groups are nested more than ${deepestGroup} deep`);
    tokens[group.start] = { kind: "open", text: group.sign || "@" };
    for (const bar of group.bars) tokens[bar] = { kind: "or", text: "|" };
    tokens[at] = { kind: "close", text };
  }
  if (open.some(({ sign }) => sign !== "")) throw fault("EINVAL", "a group is not closed");
  return tokens;
}

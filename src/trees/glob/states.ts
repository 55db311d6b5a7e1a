/** Builds the states of the automaton that matches one name. */
import { type CharacterTest, codeOf, setTest } from "./sets.js";
import type { Token } from "./tokens.js";

/**
 * A `literal` or a `set` takes one character, and a `star` any number. A `fork` takes none, and leads to
 * its branches too. A `not` takes any text over which none of its branches comes to an `end`.
 */
type Kind = "literal" | "set" | "star" | "fork" | "not" | "end";

/** One place in a pattern. */
export class State {
  next: State | undefined = undefined;
  branches: State[] | undefined = undefined;
  /** The automaton's clock when it was last here. */
  visited = 0;

  constructor(
    readonly kind: Kind,
    /** The code point of a `literal`, or the test of a `set`. */
    readonly takes: number | CharacterTest = 0,
  ) {}
}

interface Group {
  readonly sign: string;
  readonly entry: State;
  readonly exit: State;
}

const anyCharacter = (): boolean => true;

function stateFor({ kind, text }: Token): State {
  if (kind === "star") return new State("star");
  if (kind === "any") return new State("set", anyCharacter);
  // Like `\.`, this counts as a dot that is written.
  if (text === "[.]") return new State("literal", codeOf("."));
  return kind === "set" ? new State("set", setTest(text)) : new State("literal", codeOf(text));
}

function addBranch(from: State, to: State): State {
  if (from.branches) from.branches.push(to);
  else from.branches = [to];
  return to;
}

function newGroup(sign: string): Group {
  if (sign === "!") return { sign, entry: new State("not"), exit: new State("end") };
  const [entry, exit] = [new State("fork"), new State("fork")];
  if (sign === "?" || sign === "*") addBranch(entry, exit);
  if (sign === "+" || sign === "*") addBranch(exit, entry);
  return { sign, entry, exit };
}

/** Links up the states for some tokens, and gives the first. */
export function statesFor(tokens: readonly Token[]): State {
  const start = new State("fork");
  const open: Group[] = [];
  let last = start;
  for (const token of tokens) {
    const group = open.at(-1);
    if (token.kind === "open") {
      const inner = newGroup(token.text);
      open.push(inner);
      last.next = inner.entry;
      last = addBranch(inner.entry, new State("fork"));
    } else if (group && token.kind === "or") {
      last.next = group.exit;
      last = addBranch(group.entry, new State("fork"));
    } else if (group && token.kind === "close") {
      open.pop();
      last.next = group.exit;
      last = group.sign === "!" ? group.entry : group.exit;
    } else {
      last.next = stateFor(token);
      last = last.next;
    }
  }
  last.next = new State("end");
  return start;
}

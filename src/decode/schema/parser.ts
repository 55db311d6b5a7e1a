/** Runs a caller's parser, and says where it failed without repeating anything from the text. */
import { field, isInstance, isThenable, textField } from "../../errors/classify.js";
import { CallerThrow, Fault, fault } from "../../errors/fault.js";
import { isEither, resultIn } from "../../operation/outcome.js";
import type { Accepted, Check } from "./schema.js";

/** Turns text into a value, a `Result`, an `Either` or a promise of one. It may throw if it cannot. */
export type Parser = (text: string) => unknown;

/** A line or column that counts from `first`, as one that counts from 1. */
function toOneBased(value: unknown, first = 1): number | undefined {
  const isCount = typeof value === "number" && Number.isSafeInteger(value) && value >= first;
  return isCount ? value + 1 - first : undefined;
}

/** The line and column of a parser's error, both from 1. Each library has its own fields for them. */
function lineAndColumnOf(thrown: unknown): (number | undefined)[] {
  // The yaml package sets `linePos` in dist/errors.js, as of 2.9.
  const inYaml = field(field(thrown, "linePos"), 0);
  const inJsYaml = field(thrown, "mark");
  if (inYaml) return [toOneBased(field(inYaml, "line")), toOneBased(field(inYaml, "col"))];
  if (inJsYaml)
    return [toOneBased(field(inJsYaml, "line"), 0), toOneBased(field(inJsYaml, "column"), 0)];
  // @iarna/toml 3.0 counts lines from 0, in lib/parser.js.
  if (field(thrown, "fromTOML") === true) return [toOneBased(field(thrown, "line"), 0)];
  if (field(thrown, "lineNumber") !== undefined)
    return [toOneBased(field(thrown, "lineNumber")), toOneBased(field(thrown, "columnNumber"))];
  // Bun gives every error the line of the program that made it.
  if (field(thrown, "sourceURL") !== undefined) return [];
  return [toOneBased(field(thrown, "line")), toOneBased(field(thrown, "column"))];
}

/** The parser's message quotes the text, so only its place is kept, and a code such as DUPLICATE_KEY. */
function syntaxFault(thrown: unknown, text: string): Fault {
  const [line, column] = lineAndColumnOf(thrown);
  const code = textField(thrown, "code") ?? "";
  const why = /^[A-Z_]{1,40}$/.test(code) && !text.includes(code) ? ` (${code})` : "";
  const where = line ? ` at line ${line}${column ? `, column ${column}` : ""}` : "";
  const message = `invalid syntax${where}${why}`;
  const details = { issues: [{ path: "", message }], total: 1, ...(line && { line }) };
  return new Fault("InvalidShape", "ERR_SYNTAX", message, details);
}

function isCyclic(value: unknown, open = new Set(), done = new Set()): boolean {
  if (typeof value !== "object" || value === null || done.has(value)) return false;
  if (open.has(value)) return true;
  open.add(value);
  if (Object.values(value).some((inner) => isCyclic(inner, open, done))) return true;
  done.add(value);
  return false;
}

/** An alias in YAML can make a value that holds itself, on which a recursive schema never ends. */
function checkParsed<T>(value: unknown, check: Check<T>): ReturnType<Check<T>> {
  const blame = (thrown: unknown): never => {
    const overflow =
      isInstance(thrown, CallerThrow) && textField(thrown.thrown, "name") === "RangeError";
    throw overflow && isCyclic(value) ? fault("EFBIG", "the value holds itself") : thrown;
  };
  try {
    const checked = check(value);
    return checked instanceof Promise ? checked.catch(blame) : checked;
  } catch (thrown) {
    return blame(thrown);
  }
}

/** Whether a parser's `Either` may be what the text holds, and not the parser's own outcome. */
function isEitherFromText(given: unknown, text: string): boolean {
  return isEither(given) && text.includes("_tag") && text.includes(given._tag);
}

/** Parses text and checks the value. A throw from the parser is bad input. It is async only if it must be. */
export function parseAndCheck<T>(
  text: string,
  parse: Parser,
  check: Check<T>,
): Accepted<T> | Promise<Accepted<T>> {
  const refuse = (thrown: unknown): never => {
    throw syntaxFault(thrown, text);
  };
  const accept = (given: unknown): ReturnType<Check<T>> => {
    const result = isEitherFromText(given, text) ? undefined : resultIn(given);
    if (result === undefined) return checkParsed(given, check);
    return result.isErr() ? refuse(result.error) : checkParsed(result.value, check);
  };
  let parsed: unknown;
  try {
    parsed = parse(text);
  } catch (thrown) {
    return refuse(thrown);
  }
  return isThenable(parsed) ? Promise.resolve(parsed).then(accept, refuse) : accept(parsed);
}

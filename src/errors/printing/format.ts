/** Describes an error, with its causes and the errors that it lists, as lines for a person. */
import { ErrorWalk, isList } from "../chain.js";
import { field, textField } from "../classify.js";
import { dataKeys, headline, isErrorList, valueText } from "./headline.js";
import { issueLinesOfChain } from "./issue-lines.js";
import { printable } from "../message.js";
import { traceOf } from "../trace.js";

function listIn(error: unknown, key: string): readonly unknown[] {
  const list = field(error, key);
  return isList(list) ? list : [];
}

/** How much of the end of a child's standard error is shown. */
const maxStderrCharacters = 4000;
const maxStderrLines = 20;

function lastLines(text: string): string[] {
  if (text.trim() === "") return [];
  return text.trimEnd().slice(-maxStderrCharacters).split(/\r?\n/).slice(-maxStderrLines);
}

/** Whether a cause is only the system's form of what the error above it has said. */
function restatesParent(cause: unknown, above: unknown): boolean {
  const code = textField(cause, "code");
  if (code === undefined || code !== textField(above, "code") || field(cause, "kind") !== undefined)
    return false;
  return textField(above, "message")?.endsWith(textField(cause, "message") ?? "") === true;
}

/** The fields of an error that hold arrays. Those of a foreign error are its own business. */
function arrayKeys(error: unknown): string[] {
  if (textField(error, "kind") === undefined) return [];
  return dataKeys(error).filter((key) => isList(field(error, key)));
}

/** The lines for what an error holds besides its message, its issues and other errors. */
function detailLines(error: unknown): string[] {
  // Without a message, the fields are in the headline.
  const arrays = textField(error, "message") === undefined ? [] : arrayKeys(error);
  return [
    ...arrays
      .filter((key) => !isErrorList(field(error, key)))
      .map((key) => `${key}=${valueText(field(error, key)) ?? ""}`),
    ...lastLines(textField(error, "stderr") ?? "").map((line) => `| ${line}`),
  ];
}

/** The lists of errors that an error holds, each with the words that go before its items. */
function listsOf(error: unknown): (readonly [string, readonly unknown[]])[] {
  if (isList(error)) return [["- ", error]];
  const named = arrayKeys(error).filter((key) => isErrorList(field(error, key)));
  // An AggregateError has no kind, and its `errors` are not among its keys.
  const aggregate = textField(error, "kind") === undefined && textField(error, "name");
  return [
    ["- ", aggregate ? listIn(error, "errors") : []],
    ...named.map((key) => [`${key}: `, listIn(error, key)] as const),
    ["also ", listIn(error, "suppressed")],
  ];
}

/**
 * Describes an error of any type for a person: one line for it, then one for each cause, schema
 * issue and suppressed error, and the end of a failed child's standard error. An array or an
 * `AggregateError` shows each of its errors, and a traced error shows where the program called the
 * operation. Control characters are escaped.
 */
export function formatError(error: unknown): string {
  const walk = new ErrorWalk();
  const lines: string[] = [];
  const print = (line: string): void => void lines.push(printable(line));

  const printChain = (links: unknown[], first: string, indent: string): void => {
    const issues = issueLinesOfChain(links);
    let shown: unknown;
    for (const [depth, link] of links.entries()) {
      if (depth > 0 && restatesParent(link, links[depth - 1])) continue;
      const inner = indent + (depth === 0 ? "  " : "    ");
      const [words = "", ...more] = headline(link).trimEnd().split(/\r?\n/);
      print((depth === 0 ? first : `${indent}  caused by `) + words);
      // The bar keeps a line of a message from passing for a cause or a frame.
      for (const line of more) print(`${inner}| ${line}`);
      for (const line of [...(issues[depth] ?? []), ...detailLines(link)]) print(inner + line);

      const next = links[depth + 1];
      const trace = traceOf(link) ?? (restatesParent(next, link) ? traceOf(next) : undefined);
      if (trace !== shown) for (const frame of trace ?? []) print(`${inner}at ${frame}`);
      shown = trace ?? shown;

      for (const [lead, list] of listsOf(link)) {
        const left = walk.each(list, (item) => printError(item, inner + lead, inner));
        if (left > 0) print(`${inner}and ${left} more`);
      }
    }
  };
  const printError = (one: unknown, first: string, indent: string): void =>
    walk.chainOf(one, (links) => printChain(links, first, indent));
  printError(error, "", "");
  return lines.join("\n") || "undefined";
}

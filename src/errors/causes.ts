import { field, isA, textField } from "./classify.js";
import type { Kind, KindfsError } from "./kinds.js";
import { printable, typeName } from "./message.js";

/** A chain is cut here, since a getter can make one that never repeats and never ends. */
const longestChain = 1000;

/** The error and its causes, each once. */
function chain(error: unknown, seen: Set<unknown>): unknown[] {
  const links: unknown[] = [];
  let link = error;
  while (link !== undefined && !seen.has(link) && seen.size < longestChain) {
    seen.add(link);
    links.push(link);
    link = field(link, "cause") ?? undefined;
  }
  return links;
}

/**
 * The first error of the given kind among `error` and its causes, or `undefined`: Go's `errors.Is`
 * and `errors.As` in one. The chain may hold foreign errors and cycles. Only `kind` is compared, so
 * an error of your own that shares a kindfs kind's name is taken for the kindfs error.
 */
export function findCause<K extends Kind | (string & {})>(
  error: unknown,
  kind: K,
): (K extends Kind ? KindfsError<K> : { readonly kind: K }) | undefined;
export function findCause(error: unknown, kind: string): unknown {
  return chain(error, new Set()).find((link) => field(link, "kind") === kind);
}

/** The simple fields of an error that has no message, as `name=value`. */
function fieldsOf(error: object): string {
  let keys: string[];
  try {
    keys = Object.keys(error);
  } catch {
    return "";
  }
  return keys
    .filter((key) => key !== "kind" && key !== "cause")
    .flatMap((key) => {
      const value = field(error, key);
      if (typeof value === "string") return [`${key}=${JSON.stringify(value)}`];
      return typeof value === "number" || typeof value === "boolean" ? [`${key}=${value}`] : [];
    })
    .join(" ");
}

function headline(error: unknown): string {
  if (typeof error === "function") return typeName(error);
  if (typeof error !== "object" || error === null) return printable(String(error));
  const label = textField(error, "kind") ?? textField(error, "code") ?? textField(error, "name");
  const words = textField(error, "message") ?? fieldsOf(error);
  const syscall = textField(error, "syscall");
  const line = [label, words].filter(Boolean).join(": ") || "unknown error";
  return printable(syscall === undefined || line.includes(syscall) ? line : `${line} (${syscall})`);
}

function listIn(error: unknown, key: string): unknown[] {
  const list = field(error, key);
  return isA(list, Array) ? list : [];
}

function lastLines(text: string): string[] {
  return text.trim() === "" ? [] : text.trimEnd().slice(-4000).split(/\r?\n/).slice(-20);
}

/** Whether a cause is only the system's form of what the error above it has said. */
function repeats(cause: unknown, above: unknown): boolean {
  const code = textField(cause, "code");
  if (code === undefined || code !== textField(above, "code") || field(cause, "kind") !== undefined)
    return false;
  return textField(above, "message")?.endsWith(textField(cause, "message") ?? "") === true;
}

function describe(error: unknown, seen: Set<unknown>, first: string, indent: string): string[] {
  return chain(error, seen).flatMap((link, depth, links) => {
    if (depth > 0 && repeats(link, links[depth - 1])) return [];
    const lead = depth === 0 ? first : `${indent}  caused by `;
    const inner = indent + (depth === 0 ? "  " : "    ");
    const issues = field(link, "kind") === "InvalidShape" ? listIn(link, "issues") : [];
    return [
      lead + headline(link),
      // The first issue is in the message already.
      ...issues.slice(1).map((issue) => {
        const path = textField(issue, "path") || "(the value)";
        return inner + printable(`${path}: ${textField(issue, "message") ?? ""}`);
      }),
      ...lastLines(textField(link, "stderr") ?? "").map((line) => `${inner}| ${printable(line)}`),
      ...listIn(link, "suppressed").flatMap((later) =>
        describe(later, seen, `${inner}also `, inner),
      ),
    ];
  });
}

/**
 * Describes an error of any type for a person: one line for it, then one for each cause, schema
 * issue and suppressed error, and the end of a failed child's standard error. Control characters are escaped.
 */
export function formatError(error: unknown): string {
  return describe(error, new Set(), "", "").join("\n") || "undefined";
}

/**
 * Makes a real `Error`, for a logger or for code that throws. It has a stack, the error's fields,
 * and its kind as `name`; each cause becomes an `Error` too. An `Error` comes back as it is.
 */
export function toError<E>(
  error: E,
): E extends Error ? E : Error & (E extends object ? E : unknown);
export function toError(error: unknown): Error {
  const links = chain(error, new Set());
  const firstReal = links.findIndex((link) => isA(link, Error));
  const plain = firstReal < 0 ? links : links.slice(0, firstReal);
  // Sound: `firstReal` is the index of an Error, or -1, which gives undefined.
  const real = links[firstReal] as Error | undefined;
  return plain.reduceRight(wrap, real) ?? new Error("undefined");
}

function wrap(cause: Error | undefined, link: unknown): Error {
  const made = new Error(textField(link, "message") ?? headline(link), cause && { cause });
  const name = textField(link, "kind") ?? textField(link, "name") ?? "Error";
  const own = { writable: true, configurable: true };
  Object.defineProperty(made, "name", { ...own, value: name });
  try {
    for (const [key, value] of typeof link === "object" ? Object.entries(link ?? {}) : []) {
      if (!Object.hasOwn(made, key))
        Object.defineProperty(made, key, { ...own, value, enumerable: true });
    }
  } catch {
    // A value that cannot be listed has no fields to copy.
  }
  return made;
}

/** What a program does with a chain of causes: search it, print it, or make real `Error`s of it. */
import { causeChain, ErrorWalk, isList } from "../chain.js";
import { field, isError, textField } from "../classify.js";
import { keysOf, summary } from "./headline.js";
import type { Kind, KindfsError } from "../kinds.js";
import { printable } from "../message.js";
import { setTrace, type Trace, traceOf } from "../trace.js";

/**
 * The first error of the given kind among `error` and its causes, or `undefined`: Go's `errors.Is`
 * and `errors.As` in one. If the chain has none, each array and `AggregateError` in it is searched in
 * order. The chain may hold foreign errors and cycles. Only `kind` is compared, so an error of your own
 * that shares a kindfs kind's name is taken for the kindfs error.
 */
export function findCause<K extends Kind | (string & {})>(
  error: unknown,
  kind: K,
): (K extends Kind ? KindfsError<K> : { readonly kind: K }) | undefined;
export function findCause(error: unknown, kind: string): unknown {
  const walk = new ErrorWalk();
  let found: unknown;
  const search = (one: unknown): void =>
    walk.chainOf(one, (links) => {
      found ??= links.find((link) => field(link, "kind") === kind);
      for (const link of links) if (found === undefined) walk.each(errorsIn(link), search);
    });
  search(error);
  return found;
}

/** The errors that an array or an `AggregateError` holds. */
function errorsIn(link: unknown): readonly unknown[] {
  const list = isError(link) ? field(link, "errors") : link;
  return isList(list) ? list : [];
}

/**
 * Makes a real `Error`, for a logger or for code that throws. It has a stack, the error's fields,
 * and its kind as `name`; each cause becomes an `Error` too. The stack of a traced error starts where
 * the program called the operation. An array becomes an `AggregateError`, and an `Error` comes back as it is.
 */
export function toError<E>(
  error: E,
): E extends Error ? E : Error & (E extends object ? E : unknown);
export function toError(error: unknown): Error {
  return convert(error, new ErrorWalk()) ?? new Error("undefined");
}

function convert(error: unknown, walk: ErrorWalk): Error | undefined {
  return walk.chainOf(error, (links) => {
    const firstReal = links.findIndex(isError);
    const plain = firstReal < 0 ? links : links.slice(0, firstReal);
    // `firstReal` is the index of an Error, or -1, which gives undefined.
    const real = links[firstReal] as Error | undefined;
    return plain.reduceRight<Error | undefined>(
      (cause, link) =>
        isList(link) ? toAggregateError(link, cause, walk) : toSingleError(link, cause),
      real,
    );
  });
}

function define(error: Error, key: PropertyKey, value: unknown, enumerable = false): void {
  Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
}

/** The trace of an error, or else of the nearest of its causes that has one. */
function nearestTrace(error: unknown): Trace | undefined {
  return causeChain(error).map(traceOf).find(Boolean);
}

function setStack(error: Error, trace: Trace | undefined): void {
  if (trace === undefined) {
    // Not every browser has this function.
    if ("captureStackTrace" in Error) Error.captureStackTrace(error, toError);
    return;
  }
  const frames = trace.map((frame) => `\n    at ${printable(frame)}`);
  define(error, "stack", `${error.name}: ${error.message}${frames.join("")}`);
}

function toSingleError(link: unknown, cause: Error | undefined): Error {
  const message = textField(link, "message") ?? printable(summary(link));
  const made = new Error(message, cause && { cause });
  define(made, "name", textField(link, "kind") ?? textField(link, "name") ?? "Error");
  setStack(made, traceOf(link) ?? nearestTrace(cause));
  setTrace(made, traceOf(link));
  for (const key of keysOf(link))
    if (!Object.hasOwn(made, key)) define(made, key, field(link, key), true);
  return made;
}

function toAggregateError(
  list: readonly unknown[],
  cause: Error | undefined,
  walk: ErrorWalk,
): Error {
  const items: unknown[] = [];
  const errors: Error[] = [];
  walk.each(list, (item) => {
    items.push(item);
    const error = convert(item, walk);
    if (error) errors.push(error);
  });
  const made = new AggregateError(errors, printable(summary(list)), cause && { cause });
  setStack(made, errors.map(nearestTrace).find(Boolean));
  // An array's fields are its items. They are hidden, so that a logger does not print each twice.
  items.forEach((item, index) => define(made, index, item));
  define(made, "length", items.length);
  const later = field(list, "suppressed");
  if (later !== undefined) define(made, "suppressed", later, true);
  return made;
}

/** Starts on a caller's iterable, whether or not it is asynchronous. */
import { callersCode } from "../errors/fault.js";
import { badArgument } from "./arguments.js";

/** Items that are there already, or that come in time. */
export type Items<T> = Iterable<T> | AsyncIterable<T>;

/** Starts on a caller's items. `waits` is whether each step is a promise. */
export function iterate<T>(
  name: string,
  items: Items<T>,
): { waits: true; iterator: AsyncIterator<T> } | { waits: false; iterator: Iterator<T> } {
  const loose = items as Partial<Iterable<T> & AsyncIterable<T>> | null | undefined;
  const later = loose?.[Symbol.asyncIterator];
  if (typeof later === "function")
    return { waits: true, iterator: callersCode(() => later.call(items)) };
  const now = loose?.[Symbol.iterator];
  if (typeof now === "function")
    return { waits: false, iterator: callersCode(() => now.call(items)) };
  throw badArgument(name, "iterable", items);
}

/** Walks from an error to its causes and to the errors that it lists, and always comes to an end. */
import { field } from "./classify.js";

/** Walks are cut at these sizes, since a getter can make errors that never repeat and never end. */
const maxChainLength = 1000;
const maxListDepth = 32;
/** An error costs the square of its depth: a flat list may be long, and one that branches ends soon. */
const budget = 1_000_000;

/** The causes of errors that are frozen, and so cannot hold one themselves. */
export const frozenCauses: WeakMap<object, unknown> = /* @__PURE__ */ new WeakMap();

function causeOf(error: unknown): unknown {
  // A WeakMap gives undefined for any value that is not one of its keys.
  return field(error, "cause") ?? frozenCauses.get(error as object);
}

/** The error and its causes, each once, as far as the first that is in `seen`. It adds them to `seen`. */
export function causeChain(error: unknown, seen: Set<unknown> = new Set()): unknown[] {
  const links: unknown[] = [];
  let link = error;
  while (link !== undefined && !seen.has(link) && seen.size < maxChainLength) {
    seen.add(link);
    links.push(link);
    link = causeOf(link);
  }
  return links;
}

/** `Array.isArray`, for a value that may be a revoked proxy. */
export function isList(value: unknown): value is readonly unknown[] {
  try {
    return Array.isArray(value);
  } catch {
    return false;
  }
}

/** The length of an array that may be a proxy. */
export function lengthOf(list: readonly unknown[]): number {
  const length = field(list, "length");
  return typeof length === "number" ? length : 0;
}

/** The first items of an array that may have holes, or getters that throw. */
export function firstItems(list: readonly unknown[], most: number): unknown[] {
  return Array.from({ length: Math.min(lengthOf(list), most) }, (_, index) => field(list, index));
}

/** One walk through an error. An error is visited wherever it occurs, except inside itself. */
export class ErrorWalk {
  private readonly enclosing = new Set<unknown>();
  private depth = 0;
  private left = budget;

  /** Calls `visit` with an error and its causes. */
  chainOf<T>(error: unknown, visit: (links: unknown[]) => T): T {
    const links = causeChain(error, this.enclosing);
    this.depth++;
    this.left -= (links.length || 1) * this.depth ** 2;
    const result = visit(links);
    this.depth--;
    for (const link of links) this.enclosing.delete(link);
    return result;
  }

  /** Calls `visit`, which must call `chainOf`, with each error of a list. Gives how many it left out. */
  each(list: readonly unknown[], visit: (error: unknown) => unknown): number {
    const length = lengthOf(list);
    let index = 0;
    while (index < length && this.left > 0 && this.depth < maxListDepth)
      visit(field(list, index++));
    return length - index;
  }
}

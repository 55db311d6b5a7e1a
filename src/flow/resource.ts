/** What a resource is, and how a scope releases or gives up on one. */
import { ok, okAsync, type Result, ResultAsync } from "neverthrow";
import { toError } from "../errors/printing/causes.js";
import { field } from "../errors/classify.js";
import type { FailureOf, Outcome } from "../operation/outcome.js";

/** The key of what a scope calls in place of `close`. */
export const release: unique symbol = Symbol.for("kindfs.release");

/** The key of what a writer has if it can tell its reader that the data stops short. */
export const abandon: unique symbol = Symbol.for("kindfs.abandon");

/** Gives up on a writer whose data stops short for `reason`. One that cannot say so is released. */
export function abandonWriter(writer: unknown, reason: unknown): unknown {
  const method = field(writer, abandon);
  return typeof method === "function" ? method.call(writer, reason) : releaseResource(writer);
}

/** The key of what a scope that has failed calls, where a resource has it, in place of `release`. */
export const releaseAfterFailure: unique symbol = Symbol.for("kindfs.releaseAfterFailure");

/**
 * Releases a resource whose scope has failed for `reason`. Unlike {@link abandonWriter}, it leaves a
 * writer to decide whether its reader is told.
 */
export function releaseInFailedScope(resource: unknown, reason: unknown): unknown {
  const method = field(resource, releaseAfterFailure);
  return typeof method === "function" ? method.call(resource, reason) : releaseResource(resource);
}

/** Something that `bracket` and `scoped` can release. */
export interface Resource {
  close(): Outcome;
}

/** A kindfs resource. A scope, or `await using`, closes it unless it is closed already. */
export interface Releasable<E> extends AsyncDisposable {
  /** Used by `bracket` and `scoped`: `close` without the `Closed` error. A test double may leave it out. */
  readonly [release]?: () => ResultAsync<void, E>;
}

/** The errors that releasing an `R` can give. */
export type ReleaseError<R> = R extends { close(): infer Closing }
  ? FailureOf<
      typeof release extends keyof R
        ? NonNullable<R[typeof release]> extends () => infer Out
          ? Out
          : never
        : Closing
    >
  : never;

/** Releases a value in the best way that it has. One that has none needs none. */
export function releaseResource(resource: unknown): unknown {
  const method = field(resource, release) ?? field(resource, "close");
  return typeof method === "function" ? method.call(resource) : ok();
}

function defineHiddenMethod(
  holder: object,
  key: symbol,
  value: (reason: unknown) => unknown,
): void {
  Object.defineProperty(holder, key, { value, writable: true, configurable: true });
}

/** The life of a kindfs resource: it closes once, and releasing it after that is harmless. */
export abstract class Closable<E, Again = E> implements Releasable<E> {
  #closing: ResultAsync<void, E> | undefined;
  #settled = false;
  declare [release]: () => ResultAsync<void, E>;

  constructor() {
    // A bundler cannot drop a class that has a method with a computed key, even if it is unused.
    defineHiddenMethod(this, release, () => this.#release());
  }

  /** Does the closing. It is called once. */
  protected abstract shutDown(): ResultAsync<void, E>;
  /** What a second `close` gives. */
  protected abstract closedAgain(): ResultAsync<void, Again>;

  /** Whether `close` has been called. */
  protected get closed(): boolean {
    return this.#closing !== undefined;
  }

  close(): ResultAsync<void, E | Again> {
    if (this.#closing) return this.closedAgain();
    const outcome = Promise.resolve(this.shutDown()).finally(() => (this.#settled = true));
    this.#closing = new ResultAsync(outcome);
    return this.#closing;
  }

  #release(): ResultAsync<void, E> {
    // A close that has ended was reported to whoever called it. One still under way was not.
    if (this.#closing) return this.#settled ? okAsync() : this.#closing;
    // This is the first close, so it cannot give the error of a second.
    return this.close() as ResultAsync<void, E>;
  }

  /** For `await using`, which can report a failed close only by throwing. */
  async [Symbol.asyncDispose](): Promise<void> {
    const outcome: Result<void, unknown> = await this[release]();
    if (outcome.isErr()) throw toError(outcome.error);
  }
}

/** A writer that closes differently if it was given up on, or if its scope has failed. */
export abstract class ClosableWriter<E, Again = E> extends Closable<E, Again> {
  protected abandoned: { reason: unknown } | undefined;
  protected scopeFailed: { reason: unknown } | undefined;

  constructor() {
    super();
    defineHiddenMethod(this, abandon, (reason) => {
      this.abandoned = { reason };
      return this[release]();
    });
    defineHiddenMethod(this, releaseAfterFailure, (reason) => {
      if (!this.closed) this.scopeFailed = { reason };
      return this[release]();
    });
  }
}

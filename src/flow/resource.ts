/** What a resource is, and how a scope releases or gives up on one. */
import { ok, okAsync, type Result, ResultAsync } from "neverthrow";
import { toError } from "../errors/printing/causes.js";
import { field } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import type { KindfsError } from "../errors/kinds.js";
import type { Op, Row } from "../errors/rows.js";
import { attempt, Call, type RowError } from "../operation/call.js";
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

/** The errors of a first `close`. Only a second one is `Closed`. */
type FirstCloseError<O extends Op> = KindfsError<Exclude<Row<O>, "Closed">>;

/** The life of a kindfs resource: it closes once, and releasing it after that is harmless. */
export abstract class Closable<O extends Op> implements Releasable<FirstCloseError<O>> {
  readonly #newCall: () => Call<O>;
  #closing: ResultAsync<void, RowError<O>> | undefined;
  #settled = false;
  declare [release]: () => ResultAsync<void, FirstCloseError<O>>;

  /** `op` and `path` are those of the errors of `close`. */
  constructor(op: O, path: string | undefined) {
    this.#newCall = () => new Call(op, path);
    // A bundler cannot drop a class that has a method with a computed key, even if it is unused.
    defineHiddenMethod(this, release, () => this.#release());
  }

  /** Does the closing. It is called once, just before `closed` becomes true. */
  protected abstract shutDown(call: Call): Promise<void>;

  /** What a second `close` does. */
  protected closeAgain(): Promise<void> {
    throw fault("ERR_CLOSED");
  }

  /** Whether `close` has been called. */
  protected get closed(): boolean {
    return this.#closing !== undefined;
  }

  close(): ResultAsync<void, RowError<O>> {
    if (this.#closing) return attempt(this.#newCall(), undefined, () => this.closeAgain());
    const outcome = attempt(this.#newCall(), undefined, (call) => this.shutDown(call));
    this.#closing = new ResultAsync(Promise.resolve(outcome).finally(() => (this.#settled = true)));
    return this.#closing;
  }

  #release(): ResultAsync<void, RowError<O>> {
    // A close that has ended was reported to whoever called it. One still under way was not.
    return this.#settled ? okAsync() : (this.#closing ?? this.close());
  }

  /** For `await using`, which can report a failed close only by throwing. */
  async [Symbol.asyncDispose](): Promise<void> {
    const outcome: Result<void, unknown> = await this[release]();
    if (outcome.isErr()) throw toError(outcome.error);
  }
}

/** A writer that closes differently if it was given up on, or if its scope has failed. */
export abstract class ClosableWriter<O extends Op> extends Closable<O> {
  protected abandoned: { reason: unknown } | undefined;
  protected scopeFailed: { reason: unknown } | undefined;

  constructor(op: O, path: string | undefined) {
    super(op, path);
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

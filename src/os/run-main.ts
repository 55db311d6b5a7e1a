import type { Result, ResultAsync } from "neverthrow";
import { formatError } from "../errors/causes.js";
import type { Tagged } from "../errors/kinds.js";
import { ruleFor } from "../errors/translate.js";
import { isResult } from "../flow/outcome.js";
import { outputWritten, stderr } from "../fs/standard.js";

/** The exit code for each kind of `E` that should not have 1. */
export type ExitCodes<E> = { readonly [K in Extract<E, Tagged>["kind"]]?: number };

/**
 * Ends a command-line program. After an `Err` it prints `formatError` to standard error and sets
 * `process.exitCode` from the table, or to 1; a kind whose code is 0 ends quietly. It then waits for
 * pending output. It never calls `process.exit`, which would cut that output short.
 */
export async function runMain<E>(
  result: Result<unknown, E> | ResultAsync<unknown, E> | Promise<Result<unknown, E>>,
  exitCodes?: ExitCodes<NoInfer<E>>,
): Promise<void> {
  const outcome: unknown = await result;
  if (!isResult(outcome) || outcome.isErr()) {
    const error = isResult(outcome)
      ? outcome.isErr() && outcome.error
      : "runMain must be given a Result";
    const listed = ruleFor(exitCodes ?? {}, error);
    // The system keeps only the low byte, so 256 would mean success.
    const code = typeof listed === "number" && (listed & 0xff) === listed ? listed : 1;
    process.exitCode = code;
    // If standard error is broken too, the exit code is all that is left.
    if (code !== 0) await stderr.write(`${formatError(error)}\n`).unwrapOr(0);
  }
  await outputWritten();
}

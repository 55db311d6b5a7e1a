/** The top of a command-line program: its error message, its exit code and its interruption. */
import { err, ok, type Result, type ResultAsync } from "neverthrow";
import { causeChain } from "../errors/chain.js";
import { formatError } from "../errors/printing/format.js";
import { field } from "../errors/classify.js";
import type { Tagged } from "../errors/kinds.js";
import { ruleFor } from "../errors/matching/translate.js";
import { outputWritten, stderr } from "../handles/standard.js";
import { resultIn, startIfTask } from "../operation/outcome.js";
import { dieOfSignal, Interrupts } from "./interrupts.js";

/** The exit code for each kind of `E` that should not have 1. */
export type ExitCodes<E> = { readonly [K in Extract<E, Tagged>["kind"]]?: number };

/** fp-ts's `Either`, known by its shape. */
type Either<E> = { readonly _tag: "Left"; readonly left: E } | { readonly _tag: "Right" };

/** The outcome of a program, now or later. */
type Ending<E> =
  | Result<unknown, E>
  | ResultAsync<unknown, E>
  | Promise<Result<unknown, E>>
  | Either<E>
  | Promise<Either<E>>;

/** Whether an error says only that the work was aborted. A failed clean-up, or a list of errors, is more. */
function isOnlyAborted(error: unknown): boolean {
  const aborted = causeChain(error).find((link) => field(link, "kind") === "Aborted");
  return aborted !== undefined && [error, aborted].every((one) => !field(one, "suppressed"));
}

async function reportOutcome(
  outcome: unknown,
  exitCodes: object,
  interrupted = false,
): Promise<void> {
  const result = resultIn(outcome) ?? err("runMain must be given a Result");
  if (result.isErr()) {
    const { error } = result;
    const listed = ruleFor(exitCodes, error);
    // The system keeps only the low byte, so 256 would mean success.
    const code = typeof listed === "number" && (listed & 0xff) === listed ? listed : 1;
    process.exitCode = code;
    const quiet = code === 0 || (interrupted && isOnlyAborted(error));
    // If standard error is broken too, the exit code is all that is left.
    if (!quiet) await stderr.write(`${formatError(error)}\n`).unwrapOr(0);
  }
  await outputWritten();
}

/**
 * Ends a command-line program. After an `Err` it prints `formatError` to standard error and sets
 * `process.exitCode` from the table, or to 1; a kind whose code is 0 ends quietly. It then waits for
 * pending output, and leaves the process to exit by itself.
 *
 * Given a function, it calls it with a signal that SIGINT or SIGTERM aborts. Once the function has
 * then ended and the output has gone out, the process dies of that same signal. A second Ctrl-C ends
 * it at once. The handlers are there only while the function runs.
 *
 * It takes an `Either` as it takes a `Result`. A `TaskEither` is a function, so it is run with those
 * handlers in place, and no signal reaches it: pass `(signal) => task` to let Ctrl-C stop its work.
 */
export async function runMain<E>(
  result: Ending<E> | ((signal: AbortSignal) => Ending<E> | (() => Promise<Either<E>>)),
  exitCodes?: ExitCodes<NoInfer<E>>,
): Promise<void> {
  if (typeof result !== "function") return reportOutcome(await result, exitCodes ?? {});
  const interrupts = new Interrupts();
  let outcome: unknown = ok();
  try {
    outcome = await startIfTask(result(interrupts.signal));
  } catch (thrown) {
    // This is how `fetch` and Node's own functions obey the signal. Any other throw is a bug.
    const obeyed = field(thrown, "name") === "AbortError" && !field(thrown, "suppressed");
    if (!(interrupts.received && obeyed)) throw thrown;
  } finally {
    await interrupts.stop();
  }
  await reportOutcome(outcome, exitCodes ?? {}, interrupts.received !== undefined);
  if (interrupts.received) dieOfSignal(interrupts.received);
}

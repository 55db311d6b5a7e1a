/** Runs a task's steps, one after another, until one fails. */
import { translateSome, traverse, type Writer } from "kindfs";
import { run } from "kindfs/os";
import type { ResultAsync } from "neverthrow";
import type { Step, StepError, Task } from "./task.js";

function runStep({ id, command, args }: Step): ResultAsync<Buffer, StepError> {
  return run(command, args)
    .map((output) => output.stdout)
    .mapErr(
      translateSome(
        { NotFound: () => ({ kind: "CommandUnavailable", step: id, command }) },
        () => ({ kind: "StepFailed", step: id }),
      ),
    );
}

export function runTask<E>(task: Task, output: Writer<E>): ResultAsync<unknown, StepError | E> {
  return traverse(task.steps, (step) => runStep(step).andThen((said) => output.write(said)), {
    concurrency: 1,
  });
}

/** Runs a task's steps, one after another, until one fails. */
import { translateSome, traverse, type Writer } from "kindfs";
import { run } from "kindfs/os";
import { type Task, TaskError } from "./task.js";

const runStep = ({ id: step, command, args }: Task["steps"][number]) =>
  run(command, args).mapErr(
    translateSome({ NotFound: () => TaskError.CommandUnavailable({ step, command }) }, () =>
      TaskError.StepFailed({ step }),
    ),
  );

export const runTask = <E>({ steps }: Task, output: Writer<E>) =>
  traverse(steps, (step) => runStep(step).andThen(({ stdout }) => output.write(stdout)), {
    concurrency: 1,
  });

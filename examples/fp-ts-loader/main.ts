/** The task runner's loader in fp-ts. Usage: `node main.js FILE` */
import { pipe } from "fp-ts/lib/function.js";
import * as RTE from "fp-ts/lib/ReaderTaskEither.js";
import * as t from "io-ts";
import { host, type TaskFileSystem, translateSome } from "kindfs/fp-ts";
import { runMain } from "kindfs/os";

const Task = t.type({ name: t.string, steps: t.array(t.type({ id: t.string })) });

const loadTask = (path: string) =>
  pipe(
    RTE.ask<TaskFileSystem>(),
    RTE.flatMapTaskEither((fs) => fs.readJson(path, Task)),
    RTE.mapLeft(
      translateSome({
        NotFound: (e) => ({ kind: "TaskFileUnavailable", path: e.path }),
        InvalidJson: (e) => ({ kind: "TaskFileMalformed", path: e.path, line: e.line }),
      }),
    ),
  );

const program = pipe(
  loadTask(process.argv[2] ?? "task.json"),
  RTE.map((task) => console.log(`${JSON.stringify(task.name)} has ${task.steps.length} steps`)),
);

await runMain(program(host)(), { TaskFileUnavailable: 66, TaskFileMalformed: 65 });

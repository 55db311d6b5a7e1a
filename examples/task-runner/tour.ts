/** What `npm start` shows when it is given no file: one good task, and real failures. */
import { bracket, chmod, formatError, host, openRoot, tempFile } from "kindfs";
import { effectiveUserId } from "kindfs/os";
import { okAsync, type Result, type ResultAsync } from "neverthrow";
import { exitCodes, taskCommand } from "./cli.js";

const data = "examples/task-runner/data";

async function show(title: string, outcome: () => ReturnType<typeof taskCommand>): Promise<void> {
  console.log(`\n# ${title}`);
  const result = await outcome();
  if (result.isErr())
    console.log(`${formatError(result.error)}\n(exit code ${exitCodes[result.error.kind]})`);
}

/** Root may read any file, so for root the refusal comes from a `Root` that the path leaves. */
function showRefusal(): ResultAsync<unknown, unknown> {
  const title = "PermissionDenied passes through untranslated";
  if (effectiveUserId().unwrapOr(0) === 0) {
    return bracket(openRoot(data), (root) =>
      okAsync().map(() => show(title, () => taskCommand(root, "../secret.json", false))),
    );
  }
  return bracket(tempFile({ pattern: "task-*.json" }), ({ path }) =>
    chmod(path, 0).map(() => show(title, () => taskCommand(host, path, false))),
  );
}

export async function tour(): Promise<Result<unknown, unknown>> {
  const files = {
    "A good file": "release.json",
    "A missing file": "missing.json",
    "A trailing comma": "trailing-comma.json",
    "A file saved as windows-1252": "windows-1252.json",
    "The wrong shape": "wrong-shape.json",
    "A step that fails": "failing.json",
  };
  for (const [title, name] of Object.entries(files))
    await show(title, () => taskCommand(host, `${data}/${name}`, true));
  return showRefusal();
}

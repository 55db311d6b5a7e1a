/** One call of an operation on a driver, with its arguments read as its row lays them out. */
import type { ResultAsync } from "neverthrow";
import { field, textField } from "../errors/classify.js";
import { type Op, rows, type RowSpec } from "../errors/rows.js";
import { attempt, Call, type RowError } from "../operation/call.js";
import type { Origin } from "../operation/trace/origin.js";
import type { Driver } from "./driver.js";
import { checkPath, pathText, tempTemplate } from "./path-argument.js";

/** The argument that has a role in an operation's row, or `undefined` if none has. */
function argumentFor(role: RowSpec["args"][number], row: RowSpec, args: unknown[]): unknown {
  const index = row.args.indexOf(role);
  return index < 0 ? undefined : args[index];
}

/** The options among a call's arguments. */
export function optionsIn(row: RowSpec, args: unknown[]): unknown {
  return argumentFor(row.args[0] === "temp" ? "temp" : "options", row, args);
}

/** What a call's errors have as `path`. */
function shownPath(row: RowSpec, driver: Driver, args: unknown[]): string | undefined {
  if (row.pathIn) return pathText(field(optionsIn(row, args), row.pathIn));
  if (row.args[0] === "temp") return tempTemplate(driver, args[0]);
  if (row.args[0] !== "fd") return pathText(argumentFor("path", row, args));
  const [fd, options] = args;
  return textField(options, "name") ?? (typeof fd === "number" ? `/dev/fd/${fd}` : undefined);
}

/** The first parameter of every operation: its driver, and the options that change its row. */
export class FileCall<O extends Op = Op> extends Call<O> {
  /** Whether the blocking runner has it. */
  blocks = false;

  /** Nothing is checked yet, so this never throws. */
  constructor(
    op: O,
    /** An operation may exchange it for a bookmark's, which reaches the same files. */
    public driver: Driver,
    private readonly args: unknown[],
    origin?: Origin,
  ) {
    const row = rows[op];
    super(op, shownPath(row, driver, args), pathText(argumentFor("dest", row, args)), origin);
  }

  /** The options that the caller gave, not yet checked. */
  get options(): unknown {
    return optionsIn(this.spec, this.args);
  }

  /** The caller's arguments, with each path checked and turned into a string. */
  checkedArguments(): unknown[] {
    const args = this.args.slice();
    const path = this.spec.args.indexOf("path");
    const dest = this.spec.args.indexOf("dest");
    if (dest >= 0) {
      args[path] = checkPath(args[path], this.path, { side: "path" });
      args[dest] = checkPath(args[dest], this.dest, { side: "dest" });
    } else if (path >= 0) args[path] = checkPath(args[path], this.path);
    return args;
  }
}

/** The edge of an operation on one path that needs no driver, such as starting a program. */
export function attemptOnPath<O extends Op, T>(
  op: O,
  given: unknown,
  options: unknown,
  work: (path: string, call: Call) => Promise<T>,
): ResultAsync<T, RowError<O>> {
  return attempt(new Call(op, pathText(given)), options, (call) =>
    work(checkPath(given, call.path), call),
  );
}

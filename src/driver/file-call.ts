/** One call of an operation on a driver, with its arguments read as its row lays them out. */
import type { ResultAsync } from "neverthrow";
import { field, textField } from "../errors/classify.js";
import type { Op, RowSpec } from "../errors/rows.js";
import { attempt, Call, CallWithRow, type RowError } from "../operation/call.js";
import type { Origin } from "../operation/trace/origin.js";
import type { Driver } from "./driver.js";
import { checkPath, pathText, tempTemplate } from "./path-argument.js";

/** The first parameter of every operation: its driver, and the options that change its row. */
export class FileCall<O extends Op = Op> extends CallWithRow<O> {
  readonly driver: Driver;
  /** Whether the blocking runner has it. */
  blocks = false;

  /** Nothing is checked yet, so this never throws. */
  constructor(layout: ArgumentLayout<O>, driver: Driver, args: unknown[], origin?: Origin) {
    const dest = layout.dest < 0 ? undefined : pathText(args[layout.dest]);
    super(layout.spec, layout.op, layout.shownPath(driver, args), dest, origin);
    this.driver = driver;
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

/** Where an operation has its paths and options among its arguments; -1 where it has none. */
export class ArgumentLayout<O extends Op = Op> {
  readonly path: number;
  readonly dest: number;
  readonly options: number;

  constructor(
    readonly op: O,
    readonly spec: RowSpec,
  ) {
    const { args } = spec;
    this.path = args.indexOf("path");
    this.dest = args.indexOf("dest");
    this.options = args[0] === "temp" ? 0 : args.indexOf("options");
  }

  optionsIn(args: unknown[]): unknown {
    return this.options < 0 ? undefined : args[this.options];
  }

  /** Checks the paths, and puts them in the arguments as strings. */
  checkPaths(call: Call, args: unknown[]): void {
    const { path, dest } = this;
    if (dest >= 0) {
      args[path] = checkPath(args[path], call.path, { side: "path" });
      args[dest] = checkPath(args[dest], call.dest, { side: "dest" });
    } else if (path >= 0) args[path] = checkPath(args[path], call.path);
  }

  /** What its errors have as `path`. */
  shownPath(driver: Driver, args: unknown[]): string | undefined {
    if (this.path >= 0) return pathText(args[this.path]);
    if (this.spec.pathIn) return pathText(field(this.optionsIn(args), this.spec.pathIn));
    if (this.spec.args[0] === "temp") return tempTemplate(driver, args[0]);
    if (this.spec.args[0] !== "fd") return undefined;
    const [fd, options] = args;
    return textField(options, "name") ?? (typeof fd === "number" ? `/dev/fd/${fd}` : undefined);
  }
}

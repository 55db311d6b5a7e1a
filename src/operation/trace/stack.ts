/** Captures and reads stack traces, as text, so that whatever applies source maps to them still does. */
import { textField } from "../../errors/classify.js";

/** Room for kindfs's own frames, however many an operation has, and for the program's below them. */
const mostFrames = 50;

/** Where a frame is. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The stack below the running call of `above`, for {@link framesOf}. */
export function captureStack(above: (...args: never[]) => unknown): object {
  const holder = {};
  const limit = Error.stackTraceLimit;
  // `Reflect.set` does not throw where `Error` is frozen.
  const raised = typeof limit === "number" && Reflect.set(Error, "stackTraceLimit", mostFrames);
  try {
    Error.captureStackTrace(holder, above);
  } catch {
    // The program's `prepareStackTrace` threw. The operation goes on without a trace.
  }
  if (raised) Error.stackTraceLimit = limit;
  return holder;
}

/** The frames of a captured stack, each without its "at". */
export function framesOf(stack: object | undefined): string[] {
  return textField(stack, "stack")?.match(/(?<=^ +at ).*/gm) ?? [];
}

/** The position in `name (file:line:column)` or `file:line:column`. A built-in's frame has none. */
export function positionOf(frame: string): Position | undefined {
  const form = frame.endsWith(")") ? / \((.+):(\d+):(\d+)\)$/ : /^(?:async )?(.+):(\d+):(\d+)$/;
  const [, file, line, column] = form.exec(frame) ?? [];
  return file === undefined ? undefined : { file, line: Number(line), column: Number(column) };
}

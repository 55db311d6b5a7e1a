/** Reads a thrown value of any type, and finds its code and its kind. */
import { lookUpCode, nameOfErrno } from "./codes.js";
import { Fault, fault } from "./fault.js";
import { printable } from "./message.js";

/** Reads a property of a value that may be anything, a revoked proxy included. */
export function field(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Record<PropertyKey, unknown> | null | undefined)?.[key];
  } catch {
    return undefined;
  }
}

/** {@link field}, if it is a string. */
export function textField(value: unknown, key: string): string | undefined {
  const found = field(value, key);
  return typeof found === "string" ? found : undefined;
}

/** `instanceof`, for a value that may be a revoked proxy. */
export function isInstance<T>(
  value: unknown,
  type: abstract new (...args: never[]) => T,
): value is T {
  try {
    return value instanceof type;
  } catch {
    return false;
  }
}

/** Whether a value is an `Error`. Under Jest, Node's own come from another realm. */
export function isError(value: unknown): boolean {
  try {
    return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
  } catch {
    return false;
  }
}

/** Whether `await` would wait for a value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === "function";
}

/** The code of a thrown value: its errno name wherever one can be found. */
export function codeOf(thrown: unknown): string {
  const code = textField(thrown, "code");
  if (code !== undefined && code.startsWith("E") && !code.startsWith("ERR_")) return code;

  const name = textField(thrown, "name");
  const message = textField(thrown, "message") ?? "";
  if (name === "TimeoutError") return "TIMEOUT_ERR";
  if (name === "AbortError") {
    return textField(field(thrown, "cause"), "name") === "TimeoutError"
      ? "TIMEOUT_ERR"
      : "ABORT_ERR";
  }
  if (name === "NotCapable") return "ERR_ACCESS_DENIED"; // Deno's refusal of a permission.
  if (code === undefined) {
    if (name !== "RangeError") return "UNKNOWN";
    if (message.includes("allocation failed")) return "ENOMEM";
    return message === "Invalid string length" ? "ERR_STRING_TOO_LONG" : "UNKNOWN";
  }
  if (code.startsWith("ERR_INVALID_ARG") && /'path'|"path"|null bytes/.test(message)) {
    return "ERR_INVALID_PATH";
  }
  // Node's own ERR_FS_* and ERR_SYSTEM_ERROR keep the errno's name one level down.
  const inner = textField(field(thrown, "info"), "code");
  if (inner !== undefined) return inner;
  const errno = field(thrown, "errno");
  const unnamed = code.startsWith("Unknown system error") || code === "UNKNOWN";
  return (unnamed && typeof errno === "number" ? nameOfErrno(errno) : undefined) ?? code;
}

/** A thrown value's own words, less the parts that quote paths or content. */
function safeMessageOf(thrown: unknown): string {
  const message = typeof thrown === "string" ? thrown : textField(thrown, "message");
  if (message === undefined || message === "") return "unknown failure";
  if (textField(thrown, "name") === "SyntaxError") return "syntax error";
  const system = /^(?:E[A-Z0-9_]+|UNKNOWN|Unknown system error -?\d+): ([^,]+),/.exec(message);
  return printable(system?.[1] ?? message.replace(/\.? Received [^]*/, ""));
}

/** How many causes a snapshot keeps. A chain of them may be a cycle. */
const maxCauseDepth = 4;

/** A thrown value as plain data, which an `Error` is not: JSON drops its message. */
export function snapshot(thrown: unknown, depth = 0): Readonly<Record<string, unknown>> {
  const code = codeOf(thrown);
  const errno = field(thrown, "errno");
  const syscall = textField(thrown, "syscall");
  const cause = field(thrown, "cause");
  // A tagged error that crossed a Node or web stream as an Error can still be found by its kind.
  const kind = textField(thrown, "kind");
  const data: Record<string, unknown> = {
    name: textField(thrown, "name") ?? "Error",
    message: (kind === undefined ? lookUpCode(code)?.wording : undefined) ?? safeMessageOf(thrown),
  };
  if (kind !== undefined) {
    data["kind"] = kind;
    data["op"] = textField(thrown, "op") ?? "";
    data["path"] = textField(thrown, "path") ?? "";
  }
  if (code !== "UNKNOWN") data["code"] = code;
  if (Number.isInteger(errno)) data["errno"] = errno;
  if (syscall !== undefined) data["syscall"] = syscall;
  if (cause !== undefined && depth < maxCauseDepth) data["cause"] = snapshot(cause, depth + 1);
  return data;
}

/** The fault for any thrown value. */
export function classify(thrown: unknown): Fault {
  if (isInstance(thrown, Fault)) return thrown;
  const cause = snapshot(thrown);
  return fault(codeOf(thrown), String(cause["message"]), { cause });
}

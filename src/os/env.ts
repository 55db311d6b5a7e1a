/** Reads, changes and expands environment variables. */
import type { Result } from "neverthrow";
import { Fault, fault } from "../errors/fault.js";
import type { EnvError, FsError } from "../errors/kinds.js";
import { typeName } from "../errors/message.js";
import type { Row } from "../errors/rows.js";
import { attemptNow, Call } from "../operation/call.js";

function isName(name: unknown): name is string {
  return typeof name === "string" && /^[^=\0]+$/.test(name) && name.isWellFormed();
}

/** Checks a variable's name. It is not shown, since `NAME=secret` is a likely mistake. */
export function checkVariableName(name: unknown): string {
  if (isName(name)) return name;
  throw fault(
    "EINVAL",
    "a variable's name must be a string of valid Unicode that is not empty and holds no = or NUL",
  );
}

/** Checks a variable's value. Node would cut it at a NUL, or replace a lone surrogate, and say nothing. */
export function checkVariableValue(name: string, value: unknown): string {
  if (typeof value === "string" && !value.includes("\0") && value.isWellFormed()) return value;
  throw fault("EINVAL", `the value of ${name} must be a string of valid Unicode that holds no NUL`);
}

/** The fault for a variable that is not set. */
export function missingVariable(variable: string, reason = `${variable} is not set`): Fault {
  return new Fault("MissingEnv", "ERR_MISSING_ENV", reason, { variable });
}

/** A variable's value, or `undefined` if it is not set. An empty one is set. */
export function lookupEnv(name: string): string | undefined {
  // `process.env` inherits `toString` and the like.
  const value: unknown = isName(name) ? process.env[name] : undefined;
  return typeof value === "string" ? value : undefined;
}

/** A variable's value, which may be empty, or `MissingEnv` if it is not set. */
export function requireEnv(name: string): Result<string, EnvError> {
  return attemptNow(new Call("requireEnv"), () => {
    const value = lookupEnv(name);
    if (value !== undefined) return value;
    // A name such as `NAME=secret` is shown without its value.
    throw missingVariable(typeof name === "string" ? name.replace(/=.*/s, "=...") : typeName(name));
  });
}

/** Node drops the error if the system refuses a change, so the change is read back. */
function verifyChange(name: string, value: string | undefined): void {
  if (lookupEnv(name) !== value) throw fault("EIO", `the system did not change ${name}`);
}

/** Sets a variable, for this process and for the children that it starts afterwards. */
export function setEnv(name: string, value: string): Result<void, FsError<Row<"setEnv">>> {
  return attemptNow(new Call("setEnv"), () => {
    process.env[checkVariableName(name)] = checkVariableValue(name, value);
    verifyChange(name, value);
  });
}

/** Removes a variable. One that is not set is no error. */
export function unsetEnv(name: string): Result<void, FsError<Row<"unsetEnv">>> {
  return attemptNow(new Call("unsetEnv"), () => {
    Reflect.deleteProperty(process.env, checkVariableName(name));
    verifyChange(name, undefined);
  });
}

/** Removes every variable. */
export function clearEnv(): void {
  for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
}

/** A copy of the environment. */
export function environ(): Record<string, string> {
  return Object.fromEntries(
    Object.entries(process.env).map(([name, value]) => [name, value ?? ""]),
  );
}

/**
 * Replaces each `$name` and `${name}` by what `mapping` gives for the name, or by nothing for
 * `undefined`, as Go's `os.Expand` does. A digit or one of `*#$@!?-` is a whole name. An empty or
 * unclosed `${` is dropped, and any other `$` stays. What is put in is not expanded again.
 */
export function expand(template: string, mapping: (name: string) => string | undefined): string {
  if (typeof template !== "string" || typeof mapping !== "function") return template;
  // Past the last closing brace no search for one is made, which keeps the time linear.
  const split = template.lastIndexOf("}") + 1;
  const replace = (_: string, bare?: string, braced?: unknown): string => {
    const name = bare ?? (typeof braced === "string" ? braced : "");
    return name === "" ? "" : (mapping(name) ?? "");
  };
  return (
    template.slice(0, split).replace(/\$(?:([*#$@!?\d-]|\w+)|\{([^}]*)\})/g, replace) +
    template.slice(split).replace(/\$(?:([*#$@!?\d-]|\w+)|\{)/g, replace)
  );
}

/** {@link expand} with the environment. A variable that is not set becomes nothing. */
export function expandEnv(template: string): string {
  return expand(template, lookupEnv);
}

/** Names the errnos that libuv cannot. */
import { field } from "../errors/classify.js";

/** Gives its name to an errno that libuv has none for, such as EDQUOT. */
export function withErrnoName(error: unknown): unknown {
  const code = field(error, "code");
  if (typeof code !== "string" || !code.startsWith("Unknown system error")) return error;
  const errno = Math.abs(Number(field(error, "errno")));
  const known = Object.entries(process.getBuiltinModule("node:os").constants.errno);
  const name = known.find(([, number]) => number === errno)?.[0];
  return name === undefined
    ? error
    : Object.assign(error as object, { code: name, message: `system error ${name}` });
}

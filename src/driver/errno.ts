import { codeOf, field } from "../errors/classify.js";

/** Whether a driver's failure has one of the codes. */
export function hasCode(thrown: unknown, ...codes: readonly string[]): boolean {
  return codes.includes(codeOf(thrown));
}

/** A `catch` handler that takes these codes for `undefined`, and throws any other on. */
export function tolerate(...codes: readonly string[]): (thrown: unknown) => undefined {
  return (thrown) => {
    if (!hasCode(thrown, ...codes)) throw thrown;
    return undefined;
  };
}

/** The ways in which a file system says that it lacks a feature. */
export const unsupported = ["ENOTSUP", "EOPNOTSUPP", "ENOSYS"] as const;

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

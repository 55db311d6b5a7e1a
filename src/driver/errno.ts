import { codeOf } from "../errors/classify.js";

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

/** Turns what other code threw into an `FsError`. */
import { buildError } from "./build.js";
import { classify, textField } from "./classify.js";
import { type FsError, fsErrorKinds } from "./kinds.js";

/**
 * Classifies what `node:fs` or another library threw, for `ResultAsync.fromPromise` and the like.
 * It accepts any value; one that it does not recognise is `Io`. `op` is the error's `syscall`, and
 * `cause` is a plain copy of its name, message, code and errno.
 */
export function fromNodeError(thrown: unknown): FsError {
  const site = {
    op: textField(thrown, "syscall") ?? "unknown",
    path: textField(thrown, "path"),
    dest: textField(thrown, "dest"),
    row: () => fsErrorKinds,
  };
  // The site admits the kinds of FsError and no others.
  return buildError(site, classify(thrown)) as FsError;
}

/** Finds what kept a program from starting: its directory, the search of `PATH`, or the program itself. */
import { hostDriver } from "../driver/host-driver.js";
import { hasSeparator, isAbsolute, prefixOf } from "../paths/syntax.js";
import { isWindows } from "../paths/windows.js";
import { withReasonPrefix, withDetails } from "../errors/details.js";
import { fault } from "../errors/fault.js";
import { hasCode, ignoreFailure } from "../operation/recovery.js";
import { runWaiting } from "../operation/steps.js";

/** What to throw for a program that did not start, given its directory and the `PATH` it was sought in. */
export async function explainStart(
  thrown: unknown,
  command: string,
  cwd: string | undefined,
  searched: string | undefined,
): Promise<unknown> {
  if (!hasCode(thrown, "ENOENT", "ENOTDIR", "EACCES", "ELOOP", "ENAMETOOLONG")) return thrown;
  const start = prefixOf(cwd ?? ".");
  try {
    if (cwd !== undefined) await runWaiting(hostDriver.stat(`${start}.`));
  } catch (ofDirectory) {
    // On Windows a start fails with ENOENT whatever is wrong with the directory.
    const reason = isWindows ? ofDirectory : thrown;
    return withDetails(withReasonPrefix(reason, "the working directory"), { path: cwd ?? "" });
  }
  const wasSought = searched !== undefined && !hasSeparator(command) && !isWindows;
  if (!wasSought || !hasCode(thrown, "EACCES", "ENOTDIR")) return thrown;
  // One directory in PATH that cannot be searched makes every missing program look forbidden.
  for (const directory of searched.split(":")) {
    const candidate = prefixOf(isAbsolute(directory) ? directory : start + directory) + command;
    if (await runWaiting(ignoreFailure(hostDriver.stat(candidate)))) return thrown;
  }
  return fault("ENOENT");
}

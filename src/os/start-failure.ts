/** One errno from a failed start can be about the directory, the search or the program. */
import { hostDriver } from "../driver/host-driver.js";
import { hasSeparator, isAbsolute, prefixOf } from "../paths/syntax.js";
import { isWindows } from "../paths/windows.js";
import { withReasonPrefix, withDetails } from "../errors/details.js";
import { fault } from "../errors/fault.js";
import { hasCode } from "../operation/recovery.js";
import { runWaiting } from "../operation/steps.js";

const isThere = (path: string): Promise<boolean> =>
  runWaiting(hostDriver.stat(path)).then(Boolean, () => false);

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
    // Windows says ENOENT whatever is wrong with it.
    const reason = isWindows ? ofDirectory : thrown;
    return withDetails(withReasonPrefix(reason, "the working directory"), { path: cwd ?? "" });
  }
  if (
    hasSeparator(command) ||
    searched === undefined ||
    isWindows ||
    !hasCode(thrown, "EACCES", "ENOTDIR")
  )
    return thrown;
  // One directory in PATH that cannot be searched makes every missing program look forbidden.
  for (const directory of searched.split(":")) {
    if (await isThere(prefixOf(isAbsolute(directory) ? directory : start + directory) + command))
      return thrown;
  }
  return fault("ENOENT");
}

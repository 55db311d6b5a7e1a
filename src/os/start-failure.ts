/** One errno from a failed start can be about the directory, the search or the program. */
import { hasCode } from "../driver/errno.js";
import { hostDriver } from "../driver/node-fs.js";
import { hasSeparator, isAbsolute, prefixOf } from "../driver/paths.js";
import { withBlame, withDetails } from "../errors/amend.js";
import { fault } from "../errors/fault.js";

const isThere = (path: string): Promise<boolean> =>
  hostDriver.stat(path).then(Boolean, () => false);

/** What to throw for a program that did not start, given its directory and the `PATH` it was sought in. */
export async function explainStart(
  thrown: unknown,
  command: string,
  cwd: string | undefined,
  searched: string | undefined,
): Promise<unknown> {
  if (!hasCode(thrown, "ENOENT", "ENOTDIR", "EACCES", "ELOOP", "ENAMETOOLONG")) return thrown;
  const start = prefixOf(cwd ?? ".");
  if (cwd !== undefined && !(await isThere(`${start}.`))) {
    return withDetails(withBlame(thrown, "the working directory"), { path: cwd });
  }
  if (
    hasSeparator(command) ||
    searched === undefined ||
    process.platform === "win32" ||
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

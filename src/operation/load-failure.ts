/** The failure of a dependency that is loaded on first use. */
import { snapshot } from "../errors/classify.js";
import { Fault } from "../errors/fault.js";

/** The fault for what a `require` threw. Its code, such as ENOENT, must not pass for the file's own. */
export function loadFailure(what: string, thrown: unknown): Fault {
  const cause = snapshot(thrown);
  const reason = `could not load ${what}: ${String(cause["message"])}`;
  return new Fault("Io", "ERR_LOAD_FAILED", reason, { cause });
}

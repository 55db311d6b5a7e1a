/** Catches the `flag` of an options object that was written for node:fs. */
import { field, textField } from "../errors/classify.js";
import { fault } from "../errors/fault.js";

/** Throws for a flag that asks for anything but `own`. To ignore `"a"` or `"wx"` would destroy a file. */
export function refuseNodeFlag(options: unknown, own: "w" | "a"): void {
  const flag = textField(options, "flag");
  const [, letter, more] = (flag && /^([rwa])(x?)s?\+?$/.exec(flag)) || [];
  if (letter === undefined || (letter === own && (!more || field(options, "exclusive")))) return;
  throw fault(
    "EINVAL",
    "there is no flag option; use writeFile, appendFile or openFile, and exclusive in place of x",
  );
}

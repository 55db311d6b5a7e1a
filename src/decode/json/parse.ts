/** Parses JSON, and places and names a mistake in it. */
import { Fault } from "../../errors/fault.js";
import { checkJson } from "./find-mistake.js";
import { reasonInFile, reasonInRecord } from "./lookalikes.js";
import { lineAndColumnAfter } from "../text/position.js";

/** How to read text as JSON. */
export interface JsonOptions {
  /** Accept comments and trailing commas, as tsconfig.json has them. */
  readonly jsonc?: boolean | undefined;
}

/**
 * Parses JSON. `jsonc` is `undefined` where the operation has no such option. `record` is the line that
 * the text stands on, where it is one of JSON Lines.
 */
export function parseJson(text: string, jsonc: boolean | undefined, record?: number): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const checked = checkJson(text, jsonc === true);
    if (typeof checked === "string") return JSON.parse(checked);

    const { line: lineInText, column } = lineAndColumnAfter(text.slice(0, checked.at));
    const line = record ?? lineInText;
    const found =
      record === undefined ? reasonInFile(text, checked) : reasonInRecord(text, checked);
    const why = jsonc === undefined ? found.replace(/; pass \{ jsonc.*/, "") : found;
    const reason = `invalid JSON at line ${line}, column ${column}: ${why}`;
    throw new Fault("InvalidJson", "ERR_INVALID_JSON", reason, { line, column });
  }
}

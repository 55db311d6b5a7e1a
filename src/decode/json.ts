import { Fault } from "../errors/fault.js";
import { checkJson } from "./json-check.js";
import { endOf } from "./text.js";

/** How to read text as JSON. */
export interface JsonOptions {
  /** Accept comments and trailing commas, as tsconfig.json has them. */
  readonly jsonc?: boolean | undefined;
}

/** The reason for a mistake, as it applies to one line of JSON Lines. */
function asRecord(reason: string, line: string): string {
  if (/^\s*[[{]\s*$/.test(line))
    return "a value that spans lines; if the whole file is one value, use readJson";
  return reason.replace(/; if this is JSON Lines.*/, "; JSON Lines has one to a line");
}

/** Parses JSON. `record` is the line that the text stands on, where it is one of JSON Lines. */
export function parseJson(text: string, jsonc: boolean, record?: number): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Files that were joined, or saved twice over, keep a mark at the start of each part.
    const body = text.startsWith("\ufeff") ? text.slice(1) : text;
    const checked = checkJson(body, jsonc);
    if (typeof checked === "string") return JSON.parse(checked);

    const { line: own, column } = endOf(body.slice(0, checked.at));
    const line = record ?? own;
    const why = record === undefined ? checked.reason : asRecord(checked.reason, body);
    const reason = `invalid JSON at line ${line}, column ${column}: ${why}`;
    throw new Fault("InvalidJson", "ERR_INVALID_JSON", reason, { line, column });
  }
}

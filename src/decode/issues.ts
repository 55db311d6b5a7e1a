import { Fault } from "../errors/fault.js";
import type { Issue } from "../errors/kinds.js";
import { printable } from "../errors/message.js";

const mostIssues = 100;

/** What a schema had against a value. Only the issues that will be shown are ever worded. */
export class Refusal {
  readonly issues: readonly Issue[];

  constructor(
    found: readonly (() => Issue)[],
    readonly total = found.length,
  ) {
    this.issues = found.slice(0, mostIssues).map((word) => word());
  }

  /** The `InvalidShape` fault. `line` is that of a JSON Lines record. */
  toFault(line?: number): Fault {
    const { issues, total } = this;
    const [first = { path: "", message: "refused by the schema" }] = issues;
    const where = line === undefined ? "" : ` at line ${line}`;
    const field = first.path === "" ? "" : `${shorten(first.path)}: `;
    const more = total > 1 ? ` (and ${total - 1} more)` : "";
    return new Fault(
      "InvalidShape",
      "ERR_INVALID_SHAPE",
      `invalid shape${where}: ${field}${shorten(first.message)}${more}`,
      { issues, total, ...(line !== undefined && { line }) },
    );
  }
}

function shorten(text: string): string {
  return text.length > 300 ? `${text.slice(0, 150)}...${text.slice(-150)}` : text;
}

/** Writes a path as it would be in code: `steps[2].id`, `scripts["pre build"]`. */
export function fieldPath(keys: readonly PropertyKey[]): string {
  const parts = keys.map((key, index) => {
    if (typeof key === "number") return `[${key}]`;
    const name = String(key);
    if (!/^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name)) return `[${printable(JSON.stringify(name))}]`;
    return index === 0 ? name : `.${name}`;
  });
  return parts.join("");
}

/** What a schema had against a value, as a short list of issues. */
import { Fault } from "../../errors/fault.js";
import type { Issue } from "../../errors/kinds.js";
import { printable, typeName } from "../../errors/message.js";

const maxIssues = 100;
/** How many characters a summary keeps at each end of a long path or message. */
const keptAtEachEnd = 150;

/** Counts what is added and keeps only what can be shown, since there may be millions. */
export class Tally<T> {
  readonly kept: T[] = [];
  total = 0;

  add(make: () => T): void {
    if (this.total++ < maxIssues) this.kept.push(make());
  }

  addAll(other: Tally<T>): void {
    this.kept.push(...other.kept.slice(0, maxIssues - this.kept.length));
    this.total += other.total;
  }

  /** The refusal in which each thing that was kept is one issue. */
  toRefusal(toIssue: (found: T) => Issue): Refusal {
    return new Refusal(
      this.kept.map((found) => () => toIssue(found)),
      this.total,
    );
  }
}

/** What a schema had against a value. Only the issues that will be shown are ever worded. */
export class Refusal {
  readonly issues: readonly Issue[];

  constructor(
    found: readonly (() => Issue)[],
    readonly total = found.length,
  ) {
    this.issues = found.slice(0, maxIssues).map((toIssue) => toIssue());
  }

  /** The first issue, and how many more there are. */
  summary(): string {
    const [first = { path: "", message: "refused by the schema" }] = this.issues;
    const field = first.path === "" ? "" : `${shorten(first.path)}: `;
    const more = this.total > 1 ? ` (and ${this.total - 1} more)` : "";
    return `${field}${shorten(first.message)}${more}`;
  }

  /** The `InvalidShape` fault. `line` is that of a JSON Lines record. */
  toFault(line?: number): Fault {
    const { issues, total } = this;
    const where = line === undefined ? "" : ` at line ${line}`;
    return new Fault(
      "InvalidShape",
      "ERR_INVALID_SHAPE",
      `invalid shape${where}: ${this.summary()}`,
      { issues, total, ...(line !== undefined && { line }) },
    );
  }
}

function shorten(text: string): string {
  if (text.length <= 2 * keptAtEachEnd) return text;
  return `${text.slice(0, keptAtEachEnd)}...${text.slice(-keptAtEachEnd)}`;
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

/** The words for a value that is not what was expected. They name its type, never the value. */
export function mismatchMessage(expected: string, actual: unknown): string {
  if (actual === undefined) return `expected ${expected}, but it is missing`;
  const rightType = expected.startsWith('"') && typeof actual === "string";
  return `expected ${expected}, found ${rightType ? "another string" : typeName(actual)}`;
}

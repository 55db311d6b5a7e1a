/** What a schema had against a value, as a short list of issues. */
import { Fault } from "../../errors/fault.js";
import type { Issue } from "../../errors/kinds.js";
import { printable, typeName } from "../../errors/message.js";

const mostIssues = 100;

/** Counts what is added and keeps only what can be shown, since there may be millions. */
export class Tally<T> {
  readonly kept: T[] = [];
  total = 0;

  add(make: () => T): void {
    if (this.total++ < mostIssues) this.kept.push(make());
  }

  addAll(other: Tally<T>): void {
    this.kept.push(...other.kept.slice(0, mostIssues - this.kept.length));
    this.total += other.total;
  }

  /** The refusal in which each thing that was kept is one issue. */
  toRefusal(word: (found: T) => Issue): Refusal {
    return new Refusal(
      this.kept.map((found) => () => word(found)),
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
    this.issues = found.slice(0, mostIssues).map((word) => word());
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

/** The words for a value that is not what was expected. They name its type, never the value. */
export function mismatch(expected: string, actual: unknown): string {
  if (actual === undefined) return `expected ${expected}, but it is missing`;
  const rightType = expected.startsWith('"') && typeof actual === "string";
  return `expected ${expected}, found ${rightType ? "another string" : typeName(actual)}`;
}

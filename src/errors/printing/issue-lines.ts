/** The lines for the schema issues that an error holds. They are not yet escaped. */
import { firstItems, isList, lengthOf } from "../chain.js";
import { field, isError, textField } from "../classify.js";

/** A longer list is shown as any other list is. It may be a proxy that claims any length. */
const maxIssues = 10_000;
const maxPathLength = 100;

/** An issue's path is text in kindfs's errors, and a list of keys in those of schema libraries. */
function pathOf(issue: unknown): string | undefined {
  const path = field(issue, "path");
  if (!isList(path)) return textField(issue, "path");
  return firstItems(path, maxPathLength)
    .map((step) => field(step, "key") ?? step)
    .map((key) =>
      typeof key === "number" ? `[${key}]` : `.${typeof key === "string" ? key : "?"}`,
    )
    .join("")
    .replace(/^\./, "");
}

function isIssue(item: unknown): boolean {
  const isAnError = isError(item) || (field(item, "kind") ?? field(item, "cause")) !== undefined;
  return !isAnError && textField(item, "message") !== undefined && pathOf(item) !== undefined;
}

/** A line for each item of an error's `issues`, if they are all schema issues, and otherwise none. */
export function issueLines(error: unknown): string[] {
  const kind = textField(error, "kind");
  const list = field(error, "issues");
  if (kind === undefined || !isList(list)) return [];
  const issues = firstItems(list, maxIssues);
  if (kind !== "InvalidShape" && (lengthOf(list) > maxIssues || !issues.every(isIssue))) return [];
  return issues.map(
    (issue) => `${pathOf(issue) || "(the value)"}: ${textField(issue, "message") ?? ""}`,
  );
}

/** The issue lines to show under each error of a chain of causes. An issue is shown where it started. */
export function issueLinesOfChain(links: readonly unknown[]): string[][] {
  const inCauses = new Set<string>();
  const fromInnermost = [...links].reverse().map((link) => {
    const lines = issueLines(link);
    // The first issue of an InvalidShape is in its message already.
    const shown =
      field(link, "kind") === "InvalidShape"
        ? lines.slice(1)
        : lines.filter((line) => !inCauses.has(line));
    for (const line of lines) inCauses.add(line);
    return shown;
  });
  return fromInnermost.reverse();
}

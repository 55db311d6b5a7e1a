/** The words for one error, without its causes. They are not yet escaped. */
import { firstItems, isList, lengthOf } from "../chain.js";
import { field, isInstance, textField } from "../classify.js";
import { issueLines } from "./issue-lines.js";
import { typeName } from "../message.js";

const maxItems = 50;
const maxValueDepth = 3;
const maxSummarizedErrors = 10;

/** The names of a value's own fields. A value that cannot be listed has none. */
export function keysOf(value: unknown): string[] {
  try {
    return typeof value === "object" && value !== null ? Object.keys(value) : [];
  } catch {
    return [];
  }
}

/** Whether a value is an object literal, of any realm. An instance may hold anything, secrets too. */
function isPlain(value: unknown): boolean {
  try {
    const prototype: unknown = Object.getPrototypeOf(value);
    return prototype === null || Object.getPrototypeOf(prototype) === null;
  } catch {
    return false;
  }
}

/** Whether a value is an array that starts with an error. Each of its items gets lines of its own. */
export function isErrorList(value: unknown): value is readonly unknown[] {
  const first = isList(value) ? field(value, 0) : undefined;
  return (
    isInstance(first, Error) ||
    (textField(first, "kind") ?? textField(first, "message")) !== undefined
  );
}

function joinWithRemainder(shown: string[], total: number, separator: string): string {
  const more = total > shown.length ? [`and ${total - shown.length} more`] : [];
  return [...shown, ...more].join(separator);
}

/** A field's value as text, or `undefined` if it is not plain data. */
export function valueText(value: unknown, depth = 0): string | undefined {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number" || typeof value === "boolean" || typeof value === "bigint")
    return String(value);
  if (value === null) return "null";
  if (typeof value !== "object" || depth >= maxValueDepth) return undefined;
  const inner = (item: unknown): string => valueText(item, depth + 1) ?? typeName(item);
  if (isList(value))
    return `[${joinWithRemainder(firstItems(value, maxItems).map(inner), lengthOf(value), ", ")}]`;
  if (!isPlain(value)) return undefined;
  const keys = keysOf(value);
  const shown = keys.slice(0, maxItems).map((key) => `${key}=${inner(field(value, key))}`);
  return `{${joinWithRemainder(shown, keys.length, " ")}}`;
}

/** The names of the fields that hold an error's own data, and not its links to other errors. */
export function dataKeys(error: unknown): string[] {
  const elsewhere = ["kind", "cause", "suppressed"];
  if (field(error, "kind") === "InvalidShape" || issueLines(error).length > 0)
    elsewhere.push("issues");
  return keysOf(error).filter((key) => !elsewhere.includes(key));
}

/** The fields of an error that has no message, as `name=value`. */
function fieldsOf(error: object): string {
  return dataKeys(error)
    .flatMap((key) => {
      const value = field(error, key);
      const text = isErrorList(value) ? undefined : valueText(value);
      return text === undefined ? [] : [`${key}=${text}`];
    })
    .join(" ");
}

/** An error's kind and message, or for an array the number of errors in it. */
export function headline(error: unknown): string {
  if (typeof error === "function") return typeName(error);
  if (typeof error !== "object" || error === null) return String(error);
  if (isList(error)) return lengthOf(error) === 1 ? "1 error" : `${lengthOf(error)} errors`;
  const label = textField(error, "kind") ?? textField(error, "code") ?? textField(error, "name");
  const words = textField(error, "message") ?? fieldsOf(error);
  const syscall = textField(error, "syscall");
  const line = [label, words].filter(Boolean).join(": ") || "unknown error";
  return syscall === undefined || line.includes(syscall) ? line : `${line} (${syscall})`;
}

/** {@link headline}, and for an array the headlines of its first errors too. */
export function summary(error: unknown): string {
  if (!isList(error) || lengthOf(error) === 0) return headline(error);
  const first = firstItems(error, maxSummarizedErrors).map(headline);
  return `${headline(error)}: ${joinWithRemainder(first, lengthOf(error), "; ")}`;
}

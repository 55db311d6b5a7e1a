/** The check on an argument that is one string or several. */
import { badArgument, text } from "../operation/arguments.js";

/** Checks for a string or an array of strings, and gives an array. */
export function textList(name: string, value: unknown): string[] {
  if (typeof value === "string") return [value];
  if (!Array.isArray(value)) throw badArgument(name, "a string or an array of strings", value);
  return Array.from(value, (item, at) => text(`${name}[${at}]`, item));
}

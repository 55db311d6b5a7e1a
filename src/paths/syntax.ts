/** Path arithmetic that never normalises: `link/..` is not `.`, and only the kernel can tell. */
import { isWindows, windowsRootLength } from "./windows.js";

function isSeparator(char: string | undefined): boolean {
  return char === "/" || (isWindows && char === "\\");
}

/** The length of the root at the start of a path: 0 for a relative one. */
function rootLength(path: string): number {
  if (isWindows) return windowsRootLength(path);
  return path.startsWith("/") ? 1 : 0;
}

/** Whether a path ignores the directory that it is looked up from. */
export function isAbsolute(path: string): boolean {
  return rootLength(path) > 0;
}

/** Whether a path ends in a separator. */
export function endsInSlash(path: string): boolean {
  return isSeparator(path.at(-1));
}

/** Whether text holds a separator. */
export function hasSeparator(text: string): boolean {
  return text.includes("/") || (isWindows && text.includes("\\"));
}

/** The names between a path's separators. */
export function componentsOf(path: string): string[] {
  return path.split(isWindows ? /[\\/]/ : "/").filter((name) => name !== "");
}

/** A path without the separators at its end. A root keeps its own. */
export function trimSlashes(path: string): string {
  const root = rootLength(path);
  let end = path.length;
  while (end > root && isSeparator(path[end - 1])) end--;
  return path.slice(0, end);
}

/** A path's last name, and all before it. `prefix + name` is the path, less separators at its end. */
export function splitPath(path: string): { prefix: string; name: string } {
  const trimmed = trimSlashes(path);
  const root = rootLength(trimmed);
  let start = trimmed.length;
  while (start > root && !isSeparator(trimmed[start - 1])) start--;
  return { prefix: trimmed.slice(0, start), name: trimmed.slice(start) };
}

/** Whether a path ends in the name of an entry, as a root, `.` and `..` do not. */
export function hasOwnName(path: string): boolean {
  return !["", ".", ".."].includes(splitPath(path).name);
}

/** A path's last name, or for a root, the root itself. */
export function lastName(path: string): string {
  const { prefix, name } = splitPath(path);
  return name || prefix;
}

/** The directory that holds a path's last name. A root is its own parent, and so is `.`. */
export function parentOf(path: string): string {
  return trimSlashes(splitPath(path).prefix) || ".";
}

/** What the paths of a directory's entries start with. */
export function prefixOf(directory: string): string {
  if (endsInSlash(directory)) return directory;
  if (!isWindows) return `${directory}/`;
  // `C:` is that drive's working directory, and `C:\` is its root.
  return /^\w:$/.test(directory) ? directory : `${directory}\\`;
}

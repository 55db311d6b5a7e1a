/** The operation that looks for a name in a directory and in those above it. */
import { withBookmark } from "../driver/bookmark.js";
import type { Bookmark, Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { checkPath, type Path, pathText } from "../driver/path-argument.js";
import { isAbsolute, parentOf, prefixOf } from "../paths/syntax.js";
import { withDetails } from "../errors/details.js";
import { Fault, fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import type { Form, Gives } from "../operation/forms.js";
import { mapFailure, succeeds, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { textList } from "./text-list.js";

/** Options of `findUp`. */
export interface FindUpOptions {
  /** The first directory to look in, or a file in it. The default is the working directory. */
  readonly from?: Path | undefined;
  /** The last directory to look in. One that is not on the way up has no effect. */
  readonly stopAt?: Path | undefined;
}

/** The operation that looks upwards. */
export interface FindUpOperation<F extends Form> {
  /**
   * Gives the path of the nearest entry that has one of the names, in a directory or above it. In one
   * directory, the earlier name wins. It climbs from the real path of `from`, so the path is absolute,
   * except in a `Root`. If there is none it is `NotFound`, and "cannot tell" is an error of its own kind.
   */
  findUp(
    this: void,
    names: string | readonly string[],
    options?: FindUpOptions,
  ): Gives<F, string, FsError<Row<"findUp">>>;
}

function checkNames(given: unknown): string[] {
  const names = textList("names", given).map((name) => checkPath(name));
  if (names.length === 0) throw fault("EINVAL", "names must hold at least one name");
  if (names.some((name) => name === "" || isAbsolute(name)))
    throw fault("EINVAL", "a name to look for cannot be empty or absolute");
  return names;
}

/** Runs steps whose failure is about `path`. */
function withErrorPath<T>(path: string | undefined, steps: Steps<T>): Steps<T> {
  return mapFailure(steps, (thrown) =>
    path === undefined ? thrown : withDetails(thrown, { path }),
  );
}

/** A generator, so that a bad path is thrown when the steps run, and gets the same details. */
function* realPathOf(driver: Driver, given: unknown): Steps<string> {
  return yield* driver.realpath(checkPath(given));
}

/** What to look for, and between which real paths. */
interface Search {
  readonly names: readonly string[];
  readonly start: string;
  readonly end: string | undefined;
  /** The start as the caller spelled it. */
  readonly shownStart: string;
}

function* searchUpwards(
  bookmark: Bookmark,
  { names, start, end, shownStart }: Search,
): Steps<string> {
  for (let directory = start; ; directory = parentOf(directory)) {
    yield* bookmark.moveTo(directory);
    for (const name of names) {
      const path = directory === "." ? name : prefixOf(directory) + name;
      const exists = succeeds(bookmark.driver.stat(path), "ENOENT", "ENOTDIR");
      if (yield* withErrorPath(path, exists)) return path;
    }
    if (directory !== end && directory !== parentOf(directory)) continue;
    const reason = `found no ${names.join(" or ")} from here up to ${directory}`;
    throw new Fault("NotFound", "ERR_NO_MATCH", reason, { path: shownStart });
  }
}

export function* findUp(
  { driver }: FileCall,
  given: unknown,
  options?: FindUpOptions,
): Steps<string> {
  const names = checkNames(given);
  const { from = ".", stopAt } = options ?? {};
  const start = yield* withErrorPath(pathText(from), realPathOf(driver, from));
  const end =
    stopAt === undefined
      ? undefined
      : yield* withErrorPath(
          pathText(stopAt),
          tolerate(realPathOf(driver, stopAt), "ENOENT", "ENOTDIR"),
        );

  const search = { names, start, end, shownStart: pathText(from) ?? start };
  return yield* withBookmark(driver, (bookmark) => searchUpwards(bookmark, search));
}

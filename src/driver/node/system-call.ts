/** One call of node:fs, or of something like it. */
import type * as NodeFs from "node:fs";
import { fault } from "../../errors/fault.js";
import { withErrnoName } from "../../operation/errno-name.js";
import { step, type Steps } from "../../operation/steps.js";
import { Batcher } from "./batcher.js";

/**
 * node:fs itself. An `import` of it would evaluate every export, and so load `fs/promises` and the
 * streams, which this package seldom needs.
 */
export const hostFs: typeof NodeFs = process.getBuiltinModule("node:fs");

const batcher = /* @__PURE__ */ new Batcher();

/** The name of each function's blocking twin. V8 is slow to look up a name that has just been put together. */
const syncNames: Record<string, string> = {};

/** Calls a function of `fs`. It is looked up for each call, so that a test's patches to it are seen. */
function callByName(fs: unknown, name: string, args: unknown[]): unknown {
  const method = (fs as Record<string, unknown> | null | undefined)?.[name];
  if (typeof method !== "function")
    throw fault("ENOSYS", `the file system has no ${name} function`);
  return method.apply(fs, args);
}

/**
 * A call of a function of `fs`, as a step. The waiting runner gives the function a callback, and the
 * blocking runner calls its `Sync` twin. `T` is what node:fs documents, and is not checked.
 */
export function callFs<T>(fs: unknown, name: string, ...args: unknown[]): Steps<T> {
  const block = (): T => {
    try {
      return callByName(fs, (syncNames[name] ??= `${name}Sync`), args) as T;
    } catch (thrown) {
      throw withErrnoName(thrown);
    }
  };
  const wait = (): Promise<T> =>
    new Promise((resolve, reject) => {
      callFsThen<T>(fs, name, args, (error, value) => (error ? reject(error) : resolve(value)));
    });
  return step(block, wait);
}

/**
 * The waiting half of {@link callFs}, with no promise, which the quick paths use directly. `done` is
 * called once, also if the function throws.
 */
export function callFsThen<T>(
  fs: unknown,
  name: string,
  args: unknown[],
  done: (error: unknown, value: T) => void,
): void {
  const isBatched = fs === hostFs;
  const callback = (error: unknown, value?: T): void => {
    if (isBatched) batcher.done();
    done(error && withErrnoName(error), value as T); // Sound: there is a value unless there is an error.
  };
  const start = (): void => {
    try {
      callByName(fs, name, [...args, callback]);
    } catch (thrown) {
      callback(thrown || fault("EIO"));
    }
  };
  if (isBatched) batcher.add(start);
  else start();
}

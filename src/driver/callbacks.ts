/** Turns calls that end in a callback into promises. */
import type * as NodeFs from "node:fs";
import { fault } from "../errors/fault.js";
import { withErrnoName } from "../flow/errno-name.js";
import { Batcher } from "./batch.js";

/**
 * node:fs itself. An `import` of it would evaluate every export, and so load `fs/promises` and the
 * streams, which this package seldom needs.
 */
export const hostFs: typeof NodeFs = process.getBuiltinModule("node:fs");

const batcher = new Batcher();

/**
 * Calls a function that ends in a callback, and gives what `convert` makes of its value. The function
 * is looked up each time, so patches to it are seen.
 */
export function call<Raw, T>(
  target: unknown,
  name: string,
  args: unknown[],
  convert: (value: Raw) => T | Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const method = (target as Record<string, unknown> | null | undefined)?.[name];
    if (typeof method !== "function")
      throw fault("ENOSYS", `the file system has no ${name} function`);
    const batched = target === hostFs;
    const done = (error: unknown, value?: Raw): void => {
      if (batched) batcher.done();
      if (error) return reject(withErrnoName(error));
      try {
        // Sound: a call that succeeds gives its value. If a back end does not, `convert` throws.
        resolve(convert(value as Raw));
      } catch (thrown) {
        reject(thrown);
      }
    };
    const submit = (): void => {
      try {
        Reflect.apply(method, target, args);
      } catch (thrown) {
        done(thrown || fault("EIO"));
      }
    };
    args.push(done);
    if (batched) batcher.add(submit);
    else submit();
  });
}

const same = <T>(value: T): T => value;
const nothing = (): void => undefined;

/** {@link call}, for the value as it comes. */
export function invoke<T>(target: unknown, name: string, ...args: unknown[]): Promise<T> {
  return call(target, name, args, same<T>);
}

/** {@link call}, for a function that gives nothing. Some back ends give their insides all the same. */
export function perform(target: unknown, name: string, ...args: unknown[]): Promise<void> {
  return call(target, name, args, nothing);
}

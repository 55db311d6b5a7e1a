/** One call of node:fs, or of something like it, as a step. */
import type * as NodeFs from "node:fs";
import { fault } from "../errors/fault.js";
import { withErrnoName } from "../operation/errno-name.js";
import { Step, type Steps } from "../operation/steps.js";
import { Batcher } from "./batcher.js";

/**
 * node:fs itself. An `import` of it would evaluate every export, and so load `fs/promises` and the
 * streams, which this package seldom needs.
 */
export const hostFs: typeof NodeFs = process.getBuiltinModule("node:fs");

type Method = (...args: unknown[]) => unknown;

const batcher = /* @__PURE__ */ new Batcher();
/** A name that is joined anew for each call is slow to look up. */
const syncNames: Record<string, string> = {};

/** The function is looked up for each call, so patches to it are seen. */
function methodOf(target: unknown, name: string): Method {
  const method = (target as Record<string, unknown> | null | undefined)?.[name];
  // Sound: what it gives is checked by whoever uses it.
  if (typeof method === "function") return method as Method;
  throw fault("ENOSYS", `the file system has no ${name} function`);
}

type SyncFs = Readonly<Record<`${"open" | "read" | "close"}Sync`, Method>>;

/** Calls the `Sync` twin of `name`. A back end that does not give a `T` fails whoever uses the value. */
export function blockOn<T>(target: unknown, name: string, args: unknown[]): T {
  try {
    if (target === hostFs) {
      // V8 can inline a call that is spelled out, which is worth it for the quickest ones.
      const fs = target as SyncFs; // Sound: node:fs has them all.
      if (name === "open") return fs.openSync(args[0], args[1], args[2]) as T;
      if (name === "read") return fs.readSync(args[0], args[1], args[2], args[3], args[4]) as T;
      if (name === "close") return fs.closeSync(args[0]) as T;
    }
    return methodOf(target, (syncNames[name] ??= `${name}Sync`)).apply(target, args) as T;
  } catch (thrown) {
    throw withErrnoName(thrown);
  }
}

/** Calls `name` with a callback. `retry` may give a second call whose outcome is to count instead. */
export function waitOn<T>(
  target: unknown,
  name: string,
  args: unknown[],
  gives = true,
  retry?: (error: unknown, value: T) => Promise<T> | false,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const method = methodOf(target, name);
    const batched = target === hostFs;
    const done = (error: unknown, value?: T): void => {
      if (batched) batcher.done();
      const given = (gives ? value : undefined) as T; // Sound: as in `blockOn`.
      const again = retry?.(error, given);
      if (error && !again) reject(withErrnoName(error));
      else resolve(again || given);
    };
    const submit = (): void => {
      try {
        method.apply(target, args);
      } catch (thrown) {
        done(thrown || fault("EIO"));
      }
    };
    args.push(done);
    if (batched) batcher.add(submit);
    else submit();
  });
}

class SystemCall<T> extends Step<T> {
  constructor(
    private readonly target: unknown,
    private readonly name: string,
    private readonly args: unknown[],
    private readonly gives: boolean,
  ) {
    super();
  }

  block(): T {
    const value = blockOn(this.target, this.name, this.args);
    return (this.gives ? value : undefined) as T; // Sound: as in `blockOn`.
  }

  wait(): Promise<T> {
    return waitOn(this.target, this.name, this.args, this.gives);
  }
}

/** One call, as a step. */
export function invoke<T>(target: unknown, name: string, ...args: unknown[]): Steps<T> {
  return new SystemCall(target, name, args, true);
}

/** {@link invoke}, for a function that gives nothing. Some back ends give their insides all the same. */
export function perform(target: unknown, name: string, ...args: unknown[]): Steps<void> {
  return new SystemCall(target, name, args, false);
}

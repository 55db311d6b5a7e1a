/** One call of node:fs, or of something like it, as a step. */
import type * as NodeFs from "node:fs";
import { fault } from "../../errors/fault.js";
import { withErrnoName } from "../../operation/errno-name.js";
import { Step, type Steps } from "../../operation/steps.js";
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

/** Calls the `Sync` twin of `name`. A back end that does not give a `T` fails whoever uses the value. */
export function blockOn<T>(target: unknown, name: string, args: unknown[]): T {
  try {
    return methodOf(target, (syncNames[name] ??= `${name}Sync`)).apply(target, args) as T;
  } catch (thrown) {
    throw withErrnoName(thrown);
  }
}

/** Calls `name` with a callback, which is called once, also if the call throws. */
export function submit<T>(
  target: unknown,
  name: string,
  args: unknown[],
  done: (error: unknown, value: T) => void,
): void {
  const batched = target === hostFs;
  const callback = (error: unknown, value?: T): void => {
    if (batched) batcher.done();
    done(error && withErrnoName(error), value as T); // Sound: as in `blockOn`.
  };
  const start = (): void => {
    try {
      methodOf(target, name).apply(target, args);
    } catch (thrown) {
      callback(thrown || fault("EIO"));
    }
  };
  args.push(callback);
  if (batched) batcher.add(start);
  else start();
}

/** {@link submit}, as a promise. */
export function waitOn<T>(
  target: unknown,
  name: string,
  args: unknown[],
  gives = true,
): Promise<T> {
  return new Promise((resolve, reject) => {
    submit<T>(target, name, args, (error, value) =>
      // Sound: as in `blockOn`.
      error ? reject(error) : resolve((gives ? value : undefined) as T),
    );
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

// The real file system, on which a test decides when each call happens, and so in what order.
import { AsyncLocalStorage } from "node:async_hooks";
import { getEventListeners } from "node:events";
import fs from "node:fs";
import { setImmediate as turn } from "node:timers/promises";
import { fileSystem, pipe } from "kindfs";
import { calls, systemError } from "./faulty.js";

/** An operation that a test has started. `kind` is "ok" or the error's, once it has ended. */
export interface Task {
  readonly id: number;
  readonly signal?: AbortSignal;
  kind?: string;
  value?: any;
}

/** A call of node:fs, the task that made it, and whether that task had been aborted by then. */
export interface Call {
  readonly name: string;
  readonly args: any[];
  readonly task: Task;
  readonly afterAbort: boolean;
  readonly perform: () => void;
  /** Performs it now, and gives the function that tells kindfs the outcome. */
  readonly performLate: () => () => void;
}

const current = new AsyncLocalStorage<Task>();

/**
 * A call for which `holds` is true waits in `held` until it is released. Every call is performed by
 * its blocking twin, so no thread or clock has a say in the order. An `open` past `descriptors` fails.
 */
export function heldSystem(holds: (name: string) => boolean = () => true, descriptors = Infinity) {
  const held: Call[] = [];
  const made: Call[] = [];
  const tasks: Task[] = [];
  const open = new Set<number>();

  function performNow(name: string, args: any[]) {
    if (name === "open" && open.size >= descriptors) throw systemError("EMFILE", name);
    const result = (name === "realpath" ? fs.realpathSync.native : fs[`${name}Sync`])(...args);
    if (name === "open") open.add(result);
    if (name === "close") open.delete(args[0]);
    return result;
  }

  const wrap =
    (name: string) =>
    (...args: any[]) => {
      const done = args.pop();
      const performLate = () => {
        try {
          const result = performNow(name, args);
          return () => done(null, result);
        } catch (error) {
          return () => done(error);
        }
      };
      const perform = () => performLate()();
      const task = current.getStore()!;
      const call = {
        name,
        args,
        task,
        afterAbort: task.signal?.aborted === true,
        perform,
        performLate,
      };
      made.push(call);
      if (holds(name)) held.push(call);
      else queueMicrotask(perform);
    };
  const wrapped: any = Object.fromEntries(calls.map((name) => [name, wrap(name)]));

  /** Waits until nothing more can happen without the test. kindfs may give up a turn between steps. */
  async function settle() {
    for (let quiet = 0; quiet < 4;) {
      const before = made.length;
      await turn();
      quiet = made.length === before ? quiet + 1 : 0;
    }
  }

  /** Performs one of the held calls, if there are any. Any number picks one. */
  function release(pick = 0) {
    if (held.length > 0) held.splice(pick % held.length, 1)[0].perform();
  }

  return {
    system: fileSystem({ ...wrapped, Stats: fs.Stats, constants: fs.constants }),
    held,
    made,
    tasks,
    open,
    settle,
    release,

    /** Starts an operation, to which all the calls that follow from it belong. */
    start: (operation: () => PromiseLike<any>, signal?: AbortSignal) => {
      const task: Task = { id: tasks.length, signal };
      tasks.push(task);
      void current.run(task, operation).then((result) => {
        task.kind = result.isOk() ? "ok" : result.error.kind;
        task.value = result.unwrapOr(undefined);
      });
      return task;
    },

    /** Releases calls until none is left, the newest first, since that favours overtaking. */
    drain: async () => {
      for (await settle(); held.length > 0; await settle()) release(held.length - 1);
    },
  };
}

/** A reader that waits, or obeys its signal, until `arrive` gives it the text and the end. */
export function lateReader(text: string) {
  const { reader, writer } = pipe();
  const late = {
    reader,
    arrived: false,
    arrive() {
      if (late.arrived) return;
      late.arrived = true;
      void writer
        .write(text)
        .andThen(() => writer.close())
        .unwrapOr(undefined);
    },
  };
  return late;
}

/** How many listeners each signal has. */
export const listenersOn = (controllers: AbortController[]) =>
  controllers.map(({ signal }) => getEventListeners(signal, "abort").length);

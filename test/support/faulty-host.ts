// Fails calls of the real node:fs, which is the only way to reach the quick paths.
import fs from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { readDir } from "kindfs";
import { calls, type Decide, systemError } from "./faulty.js";

/** The functions that open, transfer and close, each with the system call of its transfer. */
const wholeFileCalls = { readFile: "read", writeFile: "write", appendFile: "write" };

/**
 * Asks `decide` about each system call that a function makes. For the first that is to fail, it gives the
 * error, and the arguments of a real call that has the effects of those before it.
 */
function planFailure(decide: Decide, call: string, args: any[]) {
  const transfer = wholeFileCalls[call];
  for (const stage of transfer ? ["open", transfer, "close"] : [call]) {
    const name = decide(stage, args);
    if (!name) continue;
    const error = systemError(name, stage);
    if (stage === "close") return { error, partial: args };
    if (transfer && stage === "write") return { error, partial: [args[0], "", ...args.slice(2)] };
    return { error };
  }
}

/** Wraps every function that kindfs calls, of those whose names end in `suffix`. Gives what undoes that. */
function patch(suffix: string, wrap: (call: string, real: any) => any) {
  const real = {};
  for (const call of [...calls, ...Object.keys(wholeFileCalls)]) {
    const own = (real[call + suffix] = fs[call + suffix]);
    fs[call + suffix] = wrap(call, own);
    if (own.native) fs[call + suffix].native = wrap(call, own.native);
  }
  return () => Object.assign(fs, real);
}

/** Runs work while a call of node:fs's Sync functions fails if `decide` gives an errno's name for it. */
export function withFaultySyncCalls<T>(decide: Decide, work: () => T): T {
  // Neither `decide` nor Node's own functions are given faults.
  let inside = false;
  const restore = patch("Sync", (call, real) => (...args) => {
    if (inside) return real(...args);
    inside = true;
    try {
      const failure = planFailure(decide, call, args);
      if (!failure) return real(...args);
      if (failure.partial) real(...failure.partial);
      throw failure.error;
    } finally {
      inside = false;
    }
  });
  try {
    return work();
  } finally {
    restore();
  }
}

/** The same for the functions that take a callback. */
export async function withFaultyCalls<T>(decide: Decide, work: () => PromiseLike<T>): Promise<T> {
  const restore = patch("", (call, real) => (...all) => {
    const [args, done] = [all.slice(0, -1), all.at(-1)];
    const failure = planFailure(decide, call, args);
    if (!failure) return real(...all);
    const fail = (sooner?: unknown) => done(sooner ?? failure.error);
    return failure.partial ? real(...failure.partial, fail) : setImmediate(fail);
  });
  try {
    return await work();
  } finally {
    restore();
  }
}

/** How many listings the host lets in at once. It falls by one for each slot that has not been given back. */
export async function countHostSlots(): Promise<number> {
  const { readdir } = fs;
  const held: (() => void)[] = [];
  let hold = (answer: () => void) => void held.push(answer);
  fs.readdir = ((_, __, done) => hold(() => done(null, []))) as any;
  try {
    const listings = Array.from({ length: 1100 }, () => readDir("never-read"));
    for (let before = -1; held.length > before; await nextTurn().then(() => nextTurn()))
      before = held.length;
    hold = (answer) => queueMicrotask(answer);
    for (const answer of held) answer();
    await Promise.all(listings);
    if (held.length === listings.length) throw new Error("too few listings to reach the limit");
    return held.length;
  } finally {
    fs.readdir = readdir;
  }
}

/** Tracing: while it is on, each call of an operation remembers where the program made it. */
import type { Trace } from "../../errors/trace.js";
import { locate, ownCodeTest } from "./own-code.js";
import { captureStack, framesOf, positionOf } from "./stack.js";

const mostFrames = 10;
/** A task may build the next one for ever, and must not keep all the earlier ones alive. */
const mostDeferrals = 4;
/** The runtime, and the libraries that call an operation for the program, as in `andThen(readText)`. */
const plumbing = /^(?:node|ext):|^native$|[\\/]node_modules[\\/](?:neverthrow|fp-ts)[\\/]/;

/** Where a call was made: its stack, then the stack of each earlier call that it carries out. */
export type Origin = readonly object[];

let tracing: boolean | undefined;
let deferredFrom: Origin = [];

/**
 * Turns tracing on or off for the calls that follow, whatever `KINDFS_TRACE` says. While it is on, an
 * error remembers where the program called the operation, and `formatError`, `runMain` and the stack
 * of `toError` show that place. The error's fields do not change.
 */
export function traceCalls(on: boolean): void {
  tracing = on;
}

interface Deno {
  readonly permissions: { querySync(what: object): { readonly state: string } };
}

function askedByEnvironment(): boolean {
  const variable = "KINDFS_TRACE";
  try {
    // Without permission, Deno would throw, or stop to ask the user.
    // Sound: only Deno has this global, and the `try` covers any other.
    const { Deno } = globalThis as { Deno?: Deno };
    if (Deno && Deno.permissions.querySync({ name: "env", variable }).state !== "granted")
      return false;
    return ["1", "true"].includes(process.env[variable] ?? "");
  } catch {
    return false;
  }
}

/** The origin of the call that is being made, or `undefined` while tracing is off. */
export function captureOrigin(): Origin | undefined {
  if (!(tracing ??= askedByEnvironment())) return undefined;
  return [captureStack(captureOrigin), ...deferredFrom.slice(0, mostDeferrals)];
}

/** Runs work that the program asked for earlier. Its calls are traced to `origin`, not to who runs it. */
export function runDeferred<T>(origin: Origin | undefined, work: () => T): T {
  if (origin === undefined) return work();
  const outer = deferredFrom;
  deferredFrom = origin;
  try {
    return work();
  } finally {
    deferredFrom = outer;
  }
}

/** The program's frames in an origin. Reading a stack costs most, so this waits for a failure. */
export function traceFrom(origin: Origin): Trace {
  const isOwn = ownCodeTest();
  const runner = origin.length > 1 && JSON.stringify(locate((look) => runDeferred([], look)));
  const trace: string[] = [];
  for (const stack of origin) {
    for (const frame of framesOf(stack)) {
      const position = positionOf(frame);
      // Below `runDeferred` is whoever ran the work. The next stack has whoever asked for it.
      if (stack !== origin.at(-1) && JSON.stringify(position) === runner) break;
      if (position && !isOwn(position) && !plumbing.test(position.file)) trace.push(frame);
    }
  }
  return trace.slice(0, mostFrames);
}

/** Makes a blocking function from an operation's steps: one that gives a `Result`, or an iterable. */
import { ok, type Result } from "neverthrow";
import type { Driver } from "../driver/driver.js";
import { FileCall } from "../driver/file-call.js";
import { hostDriver } from "../driver/host-driver.js";
import { fault } from "../errors/fault.js";
import { rows, type RowSpec } from "../errors/rows.js";
import { type BlockingProducer, END, WAIT } from "../flow/cursor.js";
import { runBlocking, type Steps } from "../operation/steps.js";
import { captureOrigin } from "../operation/trace/origin.js";
import { asOperation, type Definition, type Name, stepsOf } from "../system/bind.js";
import { definitions } from "../system/definitions.generated.js";
import type { Operations } from "../system/file-system.js";
import { currentStandIn } from "../system/stand-in.js";

/** What a synchronous operation works on. */
export interface SyncTarget {
  readonly driver: Driver;
  /** Sees each call before it is made, and may throw a fault for it. The testing kit does that. */
  readonly beforeCall?: (call: FileCall) => void;
}

type IterableDefinition<O extends Name> = Definition<O> &
  ((...args: never[]) => Steps<BlockingProducer<unknown>>);

const hostTarget: SyncTarget = { driver: hostDriver };

function runCall<T>(definition: Definition<Name>, call: FileCall, target: SyncTarget): T {
  call.blocks = true;
  if (call.accept(call.options).signal) {
    // A signal could not fire while the call blocks. Without it, the error has the plain row.
    call.signal = undefined;
    throw fault("EINVAL", "a signal cannot be used in a synchronous call");
  }
  target.beforeCall?.(call);
  return runBlocking(stepsOf<T>(definition, call));
}

/** An operation on a target. With no target it is a top-level function, which a test can redirect. */
function bind<O extends Name>(
  op: O,
  target: SyncTarget | undefined,
  run: (target: SyncTarget, args: unknown[]) => unknown,
): Operations<"sync">[O] {
  // Every function of kindfs/sync was released with a `length` of 0.
  return asOperation(op, 0, (...args) => {
    const standIn = target ? undefined : currentStandIn();
    return standIn ? standIn.blocking[op]?.(...args) : run(target ?? hostTarget, args);
  });
}

/** The operation that gives a `Result`. */
export function bindSync<O extends Name>(
  op: O,
  definition: Definition<O>,
  given?: SyncTarget,
): Operations<"sync">[O] {
  return bind(op, given, (target, args) => {
    const call = new FileCall(op, target.driver, args);
    try {
      return ok(runCall(definition, call, target));
    } catch (thrown) {
      return call.failure(thrown);
    }
  });
}

/** As in a stream, a failure to open is the only item, and a throw from `next` is one bad item. */
function* itemsOf<T>(
  call: FileCall,
  open: () => BlockingProducer<T>,
): Generator<Result<T, unknown>, void> {
  let producer: BlockingProducer<T>;
  try {
    producer = open();
  } catch (thrown) {
    yield call.failure(thrown);
    return;
  }
  for (;;) {
    let result: Result<T, unknown> | undefined;
    try {
      const item = producer.next();
      if (item === END) return;
      if (item !== WAIT) result = ok(item);
    } catch (thrown) {
      result = call.failure(thrown);
    }
    if (result) yield result;
    else producer.fillBlocking();
  }
}

/** The operation that gives an iterable of `Result`s. Each loop over it is a call of its own. */
export function bindIterable<O extends Name>(
  op: O,
  definition: IterableDefinition<O>,
  given?: SyncTarget,
): Operations<"sync">[O] {
  return bind(op, given, (target, args) => {
    const origin = captureOrigin();
    return {
      [Symbol.iterator]() {
        const call = new FileCall(op, target.driver, args, origin);
        return itemsOf(call, () => runCall<BlockingProducer<unknown>>(definition, call, target));
      },
    };
  });
}

/** All the synchronous operations, on one target. */
export function syncOperationsOver(target: SyncTarget): object {
  // Sound: the keys are names, and host.generated.ts binds each definition as its row says.
  const all = Object.entries(definitions) as [Name, IterableDefinition<Name>][];
  const entries = all.flatMap(([op, definition]) => {
    const { sync, stream }: RowSpec = rows[op];
    return sync ? [[op, (stream ? bindIterable : bindSync)(op, definition, target)] as const] : [];
  });
  return Object.fromEntries(entries);
}

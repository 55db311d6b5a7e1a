/** Makes a blocking function from an operation's steps: one that gives a `Result`, or an iterable. */
import { ok, type Result } from "neverthrow";
import { FileCall, ArgumentLayout } from "../driver/file-call.js";
import { hostDriver } from "../driver/host-driver.js";
import { fault } from "../errors/fault.js";
import type { RowSpec } from "../errors/rows.js";
import { type BlockingProducer, END, WAIT } from "../flow/cursor.js";
import { captureOrigin } from "../operation/trace/origin.js";
import { runBlocking, type Steps } from "../operation/steps.js";
import { type AnyDefinition, type Definition, type Name, named, stepsOf } from "../system/bind.js";
import type { Operations } from "../system/file-system.js";
import { borrowed, type StandIn, standIn } from "../system/stand-in.js";

function run<T>(
  definition: AnyDefinition<T>,
  layout: ArgumentLayout,
  call: FileCall,
  args: unknown[],
  on: StandIn | undefined,
): T {
  call.blocks = true;
  if (call.accept(layout.optionsIn(args)).signal) {
    // It could not fire while the call blocks.
    call.signal = undefined;
    throw fault("EINVAL", "a signal cannot be used in a synchronous call");
  }
  on?.screen(call);
  return runBlocking(stepsOf(definition, layout, call, args));
}

/** The operation that gives a `Result`. */
export function blocking<O extends Name>(
  op: O,
  row: RowSpec,
  definition: Definition<O>,
): Operations<"sync">[O] {
  const layout = new ArgumentLayout(op, row);
  return named(op, (...args) => {
    const loan = borrowed();
    if (loan) return loan.blocking[op]?.(...args);
    const on = standIn;
    const call = new FileCall(layout, on ? on.driver : hostDriver, args);
    try {
      // Sound: see `named`.
      return ok(run(definition as AnyDefinition, layout, call, args, on));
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
export function iterating<O extends Name>(
  op: O,
  row: RowSpec,
  definition: Definition<O> & ((...args: never[]) => Steps<BlockingProducer<unknown>>),
): Operations<"sync">[O] {
  const layout = new ArgumentLayout(op, row);
  // Sound: see `named`.
  const open = definition as unknown as AnyDefinition<BlockingProducer<unknown>>;
  return named(op, (...args) => {
    const loan = borrowed();
    if (loan) return loan.blocking[op]?.(...args);
    const origin = captureOrigin();
    const on = standIn;
    return {
      [Symbol.iterator]() {
        const call = new FileCall(layout, on ? on.driver : hostDriver, args, origin);
        return itemsOf(call, () => run(open, layout, call, [...args], on));
      },
    };
  });
}

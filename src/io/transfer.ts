/** How the library calls a reader or a writer, which may be the caller's own and may misbehave. */
import { textField } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { withMethod } from "../flow/arguments.js";
import { valueFrom } from "../flow/outcome.js";
import { cancellation, checkSignal, onAbort } from "../flow/signal.js";
import type { CancellableReader, CancellableWriter, Reader, Writer } from "./contracts.js";

/** The size of a read. Larger chunks fall out of the cache, and make the young heap churn. */
export const chunkSize = 64 * 1024;
/** The most that one buffer of `readFile` or `readAll` holds. */
export const mostBytes = 2 ** 31 - 1;

const mostEmptyReads = 100;
/** How long a reader or writer has to honour a signal before it is left behind. */
const graceMs = 100;

/** Puts at least one byte into a buffer that has room and gives the count, or gives 0 at the end. */
export type Fill = (buffer: Buffer) => Promise<number>;

/** The path to put in errors about a reader or writer: a file's name, or none. */
export function nameOf(stream: unknown): string | undefined {
  return textField(stream, "name");
}

/** One call of `read`, unchecked. A signal is passed on as a hint, which kindfs's own readers honour. */
export function askReader(
  reader: Reader<unknown>,
  buffer: Uint8Array,
  signal?: Signal,
): Promise<number | null> {
  const source: CancellableReader<unknown> = withMethod("the reader", reader, "read");
  const outcome = valueFrom(() => (signal ? source.read(buffer, { signal }) : source.read(buffer)));
  // Sound as far as the reader keeps to its type; whoever uses the bytes checks, by `readOnce`.
  return outcome as Promise<number | null>;
}

/** One call of `read`, whose count is sure to be within the buffer. */
export async function readOnce(
  reader: Reader<unknown>,
  buffer: Uint8Array,
  signal?: Signal,
): Promise<number | null> {
  const count = await askReader(reader, buffer, signal);
  if (count === null) return null;
  if (Number.isInteger(count) && count >= 0 && count <= buffer.length) {
    return count;
  }
  throw fault(
    "ERR_BAD_COUNT",
    "the reader gave a count that is neither null nor within the buffer",
  );
}

/** A {@link Fill} from a reader. One that keeps giving 0 is an error, not a spin. */
export async function readSome(
  reader: Reader<unknown>,
  buffer: Uint8Array,
  signal?: Signal,
): Promise<number> {
  for (let tries = 0; tries < mostEmptyReads; tries++) {
    const count = await readOnce(reader, buffer, signal);
    if (count !== 0) return count ?? 0;
  }
  throw fault("ERR_NO_PROGRESS", `the reader gave no bytes ${mostEmptyReads} times in a row`);
}

/** One call of `write`. A writer that reports success for only a part is an error. */
export async function writeAll(
  writer: Writer<unknown>,
  data: Uint8Array,
  signal?: Signal,
): Promise<void> {
  withMethod("the writer", writer, "write");
  const sink: CancellableWriter<unknown> = writer;
  const count = await valueFrom(() => (signal ? sink.write(data, { signal }) : sink.write(data)));
  if (typeof count === "number" && count < data.length) {
    throw fault("ERR_SHORT_WRITE", "the writer took only part of the data", {
      written: Math.max(count, 0),
    });
  }
}

let steps = 0;

/** Runs one read or write, and gives up on it if it outlasts the signal. */
export async function cancellable<T>(signal: Signal, step: () => Promise<T>): Promise<T> {
  if (signal === undefined) return step();
  // A source in memory never lets the event loop turn, so no timer could fire the signal.
  if (++steps % 64 === 0) await new Promise(setImmediate);
  checkSignal(signal);
  let timer: NodeJS.Timeout | undefined;
  let forget = (): void => undefined;
  const overdue = new Promise<never>((_, reject) => {
    forget = onAbort(signal, () => (timer = setTimeout(reject, graceMs, cancellation(signal))));
  });
  try {
    return await Promise.race([step(), overdue]);
  } finally {
    forget();
    clearTimeout(timer);
  }
}

/** A {@link Fill} that reads from a caller's reader under a signal. */
export function fillFrom(reader: Reader<unknown>, signal: Signal): Fill {
  withMethod("the reader", reader, "read");
  return (buffer) => cancellable(signal, () => readSome(reader, buffer, signal));
}

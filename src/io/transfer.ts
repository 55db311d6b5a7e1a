/** How the library calls a reader or a writer, which may be the caller's own and may misbehave. */
import { field, textField } from "../errors/classify.js";
import { awaitCallersCode, fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { badArgument, isBytes, withMethod } from "../operation/arguments.js";
import { overdueTurn } from "../operation/event-loop.js";
import { isResult, unwrap } from "../operation/outcome.js";
import { cancellation, checkSignal, onAbort } from "../operation/signal.js";
import type { CancellableReader, CancellableWriter, Reader, Writer } from "./contracts.js";

/** The size of a read. Larger chunks fall out of the cache, and make the young heap churn. */
export const chunkSize = 64 * 1024;
/** The most that one buffer of `readFile` or `readAll` holds. */
export const maxBufferBytes = 2 ** 31 - 1;

const maxEmptyReads = 100;
/** How long a reader or writer has to honour a signal before it is left behind. */
const graceMs = 100;

/** Puts at least one byte into a buffer that has room and gives the count, or gives 0 at the end. */
export type Fill = (buffer: Buffer) => Promise<number>;

/** The path to put in errors about a reader or writer: a file's name, or none. */
export function nameOf(stream: unknown): string | undefined {
  return textField(stream, "name");
}

/** Checks for a reader or a writer. A Node stream and a Buffer have these methods too, with other meanings. */
export function checkStream<T>(stream: T, method: "read" | "write"): T {
  const name = method === "read" ? "Reader" : "Writer";
  if (isBytes(stream)) throw fault("EINVAL", `bytes are no ${name}; bytes${name} makes one`);
  if (typeof field(stream, "pipe") === "function") {
    const adapter = method === "read" ? "fromNodeReadable" : "fromNodeWritable";
    throw fault("EINVAL", `a Node stream is no ${name}; ${adapter} makes one of it`);
  }
  return withMethod(`the ${name.toLowerCase()}`, stream, method);
}

/** Waits for a call of `read` or `write`. An answer that is no `Result` must not pass for success. */
async function awaitResult(call: () => unknown): Promise<unknown> {
  const answer = await awaitCallersCode(call);
  if (isResult(answer)) return unwrap(answer);
  throw badArgument("what read and write give", "a Result", answer);
}

/** One call of `read`, unchecked. A signal is passed on as a hint, which kindfs's own readers honour. */
export function callRead(
  reader: Reader<unknown>,
  buffer: Uint8Array,
  signal?: Signal,
): Promise<number | null> {
  const source: CancellableReader<unknown> = checkStream(reader, "read");
  const outcome = awaitResult(() =>
    signal ? source.read(buffer, { signal }) : source.read(buffer),
  );
  // The count is trusted here. Code that uses the bytes calls `readOnce`, which checks it.
  return outcome as Promise<number | null>;
}

/** One call of `write`, and the count that it reports. One that reports none has written everything. */
export async function callWrite(
  writer: Writer<unknown>,
  data: Uint8Array,
  signal?: Signal,
): Promise<number> {
  const sink: CancellableWriter<unknown> = checkStream(writer, "write");
  const count = await awaitResult(() => (signal ? sink.write(data, { signal }) : sink.write(data)));
  return typeof count === "number" ? count : data.length;
}

/** One call of `read`, whose count is sure to be within the buffer. */
export async function readOnce(
  reader: Reader<unknown>,
  buffer: Uint8Array,
  signal?: Signal,
): Promise<number | null> {
  const count = await callRead(reader, buffer, signal);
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
  for (let tries = 0; tries < maxEmptyReads; tries++) {
    const count = await readOnce(reader, buffer, signal);
    if (count !== 0) return count ?? 0;
  }
  throw fault("ERR_NO_PROGRESS", `the reader gave no bytes ${maxEmptyReads} times in a row`);
}

/** One call of `write`. A writer that reports success for only a part is an error. */
export async function writeAll(
  writer: Writer<unknown>,
  data: Uint8Array,
  signal?: Signal,
): Promise<void> {
  const count = await callWrite(writer, data, signal);
  if (!(count >= data.length)) {
    throw fault("ERR_SHORT_WRITE", "the writer took only part of the data", {
      written: count > 0 ? count : 0,
    });
  }
}

/** Runs one read or write, and gives up on it if it outlasts the signal. */
export async function cancellable<T>(signal: Signal, step: () => Promise<T>): Promise<T> {
  checkSignal(signal);
  const value = await (signal ? waitWithGrace(signal, step()) : step());
  // A source in memory never lets the event loop turn. The wait comes after the step, so that the
  // first step keeps its place among the caller's other calls.
  const turn = overdueTurn();
  if (turn) await turn;
  return value;
}

/** Waits for a read or write that has begun, unless it outlasts the signal. */
export async function waitWithGrace<T>(signal: Signal, step: Promise<T>): Promise<T> {
  if (signal === undefined) return step;
  let timer: NodeJS.Timeout | undefined;
  let forget = (): void => undefined;
  const overdue = new Promise<never>((_, reject) => {
    const countDown = (): void => {
      timer = setTimeout(reject, graceMs, cancellation(signal));
    };
    if (signal.aborted) countDown();
    else forget = onAbort(signal, countDown);
  });
  try {
    return await Promise.race([step, overdue]);
  } finally {
    forget();
    clearTimeout(timer);
  }
}

/** A {@link Fill} that reads from a caller's reader under a signal. */
export function fillFrom(reader: Reader<unknown>, signal: Signal): Fill {
  checkStream(reader, "read");
  return (buffer) => cancellable(signal, () => readSome(reader, buffer, signal));
}

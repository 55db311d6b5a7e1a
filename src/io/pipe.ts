/** A reader joined to a writer, with no buffer between them. */
import { okAsync, ResultAsync } from "neverthrow";
import { Condition } from "../async/condition.js";
import { Mutex } from "../async/mutex.js";
import { snapshot } from "../errors/classify.js";
import { withDetails } from "../errors/details.js";
import { fault, Passed } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row, Signal } from "../errors/rows.js";
import { abandon, releaseAfterFailure } from "../flow/resource.js";
import { bytes, data as toBytes } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";
import { checkSignal } from "../operation/signal.js";
import type { CancellableReader, CancellableWriter } from "./contracts.js";

/** The end of a {@link pipe} that is read from. */
export interface PipeReader<E = never> extends CancellableReader<E | FsError<Row<"pipe.read">>> {
  /** Makes pending and later writes fail, with `error` or else `BrokenPipe`. It may be repeated. */
  close(error?: E): ResultAsync<void, never>;
}

/** The end of a {@link pipe} that is written to. */
export interface PipeWriter<E = never> extends CancellableWriter<E | FsError<Row<"pipe.write">>> {
  /**
   * Waits for pending writes, then ends the input. With `error` it does not wait: pending writes are
   * `Closed`, and reads fail with that error. It may be repeated. If a scope that owns the writer
   * fails before this is called, the reader gets `UnexpectedEof` after the bytes.
   */
  close(error?: E): ResultAsync<void, never>;
}

/** The two ends of a {@link pipe}. */
export interface Pipe<E = never> {
  readonly reader: PipeReader<E>;
  readonly writer: PipeWriter<E>;
}

/**
 * Joins code that writes to code that reads. There is no buffer: a write settles once all of it has
 * been read. `E` is the type of the errors that one end may hand to the other when it closes.
 */
export function pipe<E = never>(): Pipe<E> {
  const reads = new Mutex();
  const writes = new Mutex();
  const changed = new Condition();
  let offered: Uint8Array = new Uint8Array();
  let readerEnd: { error: E | undefined } | undefined;
  /** `thrown` is what reads then fail with. */
  let writerEnd: { thrown: unknown } | undefined;
  let writerClosing = false;
  let writesMade = 0;
  /** Whether bytes are missing that the writer had no chance to send again. */
  let hasGap = false;

  const read = async (buffer: Uint8Array, signal: Signal): Promise<number | null> => {
    for (;;) {
      if (readerEnd) throw fault("ERR_CLOSED");
      if (buffer.length === 0) return 0;
      if (writerEnd?.thrown) throw writerEnd.thrown;
      if (offered.length > 0) break;
      if (writerEnd && hasGap) throw fault("EOF", "a write was cancelled, so bytes are missing");
      if (writerEnd) return null;
      await changed.wait(signal);
    }
    const part = offered.subarray(0, buffer.length);
    buffer.set(part);
    offered = offered.subarray(part.length);
    changed.notifyAll();
    return part.length;
  };

  const write = async (content: Uint8Array, signal: Signal): Promise<number> => {
    checkSignal(signal);
    offered = content;
    changed.notifyAll();
    try {
      do {
        if (readerEnd)
          throw readerEnd.error === undefined ? fault("EPIPE") : new Passed(readerEnd.error);
        if (writerEnd) throw fault("ERR_CLOSED");
        if (offered.length > 0) await changed.wait(signal);
      } while (offered.length > 0);
      return content.length;
    } catch (thrown) {
      throw withDetails(thrown, { written: content.length - offered.length });
    } finally {
      offered = new Uint8Array();
    }
  };

  const queueWrite = (content: Uint8Array, signal: Signal): Promise<number> => {
    const turn = ++writesMade;
    return writes
      .run(() => write(content, signal), signal)
      .catch((thrown: unknown) => {
        hasGap ||= writesMade > turn || writerClosing;
        throw thrown;
      });
  };

  const cutShort = (reason: unknown): unknown =>
    fault("EOF", "the writer's source failed", { cause: snapshot(reason) });

  const endInput = (when: "now" | "in turn", thrown?: unknown): ResultAsync<void, never> => {
    writerClosing = true;
    const end = (): Promise<void> => {
      writerEnd ??= { thrown };
      return Promise.resolve(changed.notifyAll());
    };
    return ResultAsync.fromSafePromise(when === "now" ? end() : writes.run(end));
  };

  return {
    reader: {
      read: (buffer: Uint8Array, options?: unknown) =>
        attempt(new Call("pipe.read"), options, ({ signal }) =>
          reads.run(() => read(bytes("the buffer", buffer), signal), signal),
        ),
      close(error) {
        readerEnd ??= { error };
        changed.notifyAll();
        return okAsync();
      },
    },
    writer: {
      write: (data: Uint8Array | string, options?: unknown) =>
        // The options are taken in below, so that a signal that has fired already is noted too.
        attempt(new Call("pipe.write"), undefined, (call) => {
          const { signal } = call.accept(options);
          if (!writerClosing) return queueWrite(toBytes(data), signal);
          checkSignal(signal);
          throw fault("ERR_CLOSED");
        }),
      close: (error) =>
        error === undefined ? endInput("in turn") : endInput("now", new Passed(error)),
      // The spread keeps these two out of the check against `PipeWriter`, which does not list them.
      ...{
        [abandon]: (reason: unknown) => endInput("now", cutShort(reason)),
        [releaseAfterFailure]: (reason: unknown) =>
          writerEnd ? okAsync() : endInput("in turn", cutShort(reason)),
      },
    },
  };
}

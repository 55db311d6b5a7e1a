import { okAsync, ResultAsync } from "neverthrow";
import { withDetails } from "../errors/amend.js";
import { snapshot } from "../errors/classify.js";
import { fault, Passed } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row, Signal } from "../errors/rows.js";
import { bytes, data as toBytes } from "../flow/arguments.js";
import { Bell } from "../flow/bell.js";
import { attempt, Call } from "../flow/call.js";
import { abandon } from "../flow/resource.js";
import { Serial } from "../flow/serial.js";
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
   * `Closed`, and reads fail with that error. It may be repeated.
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
  const reads = new Serial();
  const writes = new Serial();
  const bell = new Bell();
  let offered: Uint8Array = new Uint8Array();
  let readerEnd: { error: E | undefined } | undefined;
  /** `thrown` is what reads then fail with. */
  let writerEnd: { thrown: unknown } | undefined;
  let writerClosing = false;

  const read = async (buffer: Uint8Array, signal: Signal): Promise<number | null> => {
    for (; ; await bell.wait(signal)) {
      if (readerEnd) throw fault("ERR_CLOSED");
      if (buffer.length === 0) return 0;
      if (writerEnd?.thrown) throw writerEnd.thrown;
      if (offered.length > 0) break;
      if (writerEnd) return null;
    }
    const part = offered.subarray(0, buffer.length);
    buffer.set(part);
    offered = offered.subarray(part.length);
    bell.ring();
    return part.length;
  };

  const write = async (content: Uint8Array, signal: Signal): Promise<number> => {
    offered = content;
    bell.ring();
    try {
      do {
        if (readerEnd)
          throw readerEnd.error === undefined ? fault("EPIPE") : new Passed(readerEnd.error);
        if (writerEnd) throw fault("ERR_CLOSED");
        if (offered.length > 0) await bell.wait(signal);
      } while (offered.length > 0);
      return content.length;
    } catch (thrown) {
      throw withDetails(thrown, { written: content.length - offered.length });
    } finally {
      offered = new Uint8Array();
    }
  };

  const endInput = (thrown: unknown): ResultAsync<void, never> => {
    writerClosing = true;
    const end = (): Promise<void> => {
      writerEnd ??= { thrown };
      return Promise.resolve(bell.ring());
    };
    return ResultAsync.fromSafePromise(thrown ? end() : writes.run(end));
  };

  return {
    reader: {
      read: (buffer: Uint8Array, options?: unknown) =>
        attempt(new Call("pipe.read"), options, ({ signal }) =>
          reads.run(() => read(bytes("the buffer", buffer), signal), signal),
        ),
      close(error) {
        readerEnd ??= { error };
        bell.ring();
        return okAsync();
      },
    },
    writer: {
      write: (data: Uint8Array | string, options?: unknown) =>
        attempt(new Call("pipe.write"), options, ({ signal }) => {
          if (writerClosing) throw fault("ERR_CLOSED");
          const content = toBytes(data);
          return writes.run(() => write(content, signal), signal);
        }),
      close: (error) => endInput(error === undefined ? undefined : new Passed(error)),
      ...{
        [abandon]: (reason: unknown) =>
          endInput(fault("EOF", "the writer's source failed", { cause: snapshot(reason) })),
      },
    },
  };
}

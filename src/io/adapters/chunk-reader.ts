/** What the adapters from Node's and the web's streams have in common. */
import type { ResultAsync } from "neverthrow";
import { Mutex } from "../../async/mutex.js";
import { field } from "../../errors/classify.js";
import { fault } from "../../errors/fault.js";
import type { FsError } from "../../errors/kinds.js";
import type { Row, Signal } from "../../errors/rows.js";
import { Closable, type Releasable } from "../../flow/resource.js";
import { bytes, data as toBytes, flag } from "../../operation/arguments.js";
import { attempt, Call } from "../../operation/call.js";
import type { CancellableReader, CancellableWriter, Closer } from "../contracts.js";

/** A reader over a Node or web stream. Closing it destroys or cancels the stream. */
export interface StreamReader
  extends
    CancellableReader<FsError<Row<"stream.read">>>,
    Closer<FsError<Row<"stream.cancel">>>,
    Releasable<FsError<Exclude<Row<"stream.cancel">, "Closed">>> {}

/**
 * A writer over a Node or web stream. Closing it ends the stream and waits for it to finish. A stream
 * does not say how much of a chunk it passed on, so after a failure `written` counts none of it.
 * If a cancelled write is still waiting, or never reached the stream, closing breaks the stream off
 * and is an error.
 */
export interface StreamWriter
  extends
    CancellableWriter<FsError<Row<"stream.write">>>,
    Closer<FsError<Row<"stream.close">>>,
    Releasable<FsError<Row<"stream.close">>> {}

/** The options of `fromNodeWritable` and `fromWebWritable`. */
export interface StreamWriterOptions {
  /**
   * Breaks the stream off if the `bracket` or `scoped` that owns the writer fails, so that its other
   * end does not take a part for the whole. By default the stream is flushed and ended as usual.
   */
  readonly abortOnFailure?: boolean | undefined;
}

/** Checks `abortOnFailure`. An array's `map` passes an index for the options, which sets nothing. */
export function abortsOnFailure(options: unknown): boolean {
  return flag("abortOnFailure", field(options, "abortOnFailure"));
}

/** The options of an adapter to a Node or web stream. */
export interface AdapterOptions {
  /** Whether to close the reader or writer when the stream ends. The default is true. */
  readonly autoClose?: boolean | undefined;
}

/** Bytes that are not in shared memory: `Uint8Array<ArrayBuffer>`, in a form that TypeScript 5.4 reads. */
export type OwnBytes = ReturnType<Uint8Array["slice"]>;

/** A foreign stream that is read from. */
export interface ChunkSource {
  /** The next chunk, or `null` at the end. After a cancelled wait, the chunk is still to come. */
  next(signal: Signal): Promise<unknown>;
  /** Also ends a wait in `next`. */
  cancel(): Promise<void>;
}

/** A foreign stream that is written to. */
export interface ChunkSink {
  write(chunk: OwnBytes): Promise<void>;
  end(): Promise<void>;
  /** Breaks the stream off, so that its other end does not take what it has for the whole. */
  abort(reason: unknown): void | Promise<void>;
  /** Whether a scope that has failed calls `abort` in place of `end`. */
  readonly abortOnFailure?: boolean;
}

/** Makes the source or sink at once. If that fails, as for a wrong argument, each use fails. */
export function deferFailure<T>(make: () => T): () => T {
  try {
    const made = make();
    return () => made;
  } catch (thrown) {
    return () => {
      throw thrown;
    };
  }
}

/** A {@link StreamReader} over chunks. */
export class ChunkReader extends Closable<"stream.cancel"> implements StreamReader {
  readonly #source: () => ChunkSource;
  readonly #mutex = new Mutex();
  #rest: Uint8Array = new Uint8Array();

  constructor(
    make: () => ChunkSource,
    readonly name?: string,
  ) {
    super("stream.cancel", name);
    this.#source = deferFailure(make);
  }

  read(
    buffer: Uint8Array,
    options?: unknown,
  ): ResultAsync<number | null, FsError<Row<"stream.read">>> {
    return attempt(new Call("stream.read", this.name), options, ({ signal }) =>
      this.#mutex.run(async () => {
        this.#checkOpen();
        if (bytes("the buffer", buffer).length === 0) return 0;
        while (this.#rest.length === 0) {
          const chunk = await this.#source()
            .next(signal)
            .finally(() => this.#checkOpen());
          if (chunk === null) return null;
          this.#rest = toBytes(chunk);
        }
        const part = this.#rest.subarray(0, buffer.length);
        buffer.set(part);
        this.#rest = this.#rest.subarray(part.length);
        return part.length;
      }, signal),
    );
  }

  #checkOpen(): void {
    if (this.closed) throw fault("ERR_CLOSED");
  }

  protected shutDown(): Promise<void> {
    return this.#source().cancel();
  }
}

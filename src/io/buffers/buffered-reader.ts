/** A reader that can look ahead and read small pieces cheaply. */
import type { ResultAsync } from "neverthrow";
import { Mutex } from "../../async/mutex.js";
import { LineDecoder } from "../../decode/text/line-decoder.js";
import { CR, LF } from "../../decode/text/position.js";
import { utf8Only } from "../../decode/text/decode-text.js";
import { field } from "../../errors/classify.js";
import { fault } from "../../errors/fault.js";
import type { FsError, KindfsError } from "../../errors/kinds.js";
import type { Op, Row, Signal } from "../../errors/rows.js";
import {
  Closable,
  type Releasable,
  type ReleaseError,
  releaseResource,
} from "../../flow/resource.js";
import {
  asBuffer,
  badArgument,
  bytes,
  data as toBytes,
  integer,
} from "../../operation/arguments.js";
import { attempt, Call, type RowError } from "../../operation/call.js";
import { valueFrom } from "../../operation/outcome.js";
import { waitAtMost } from "../../operation/signal.js";
import type { CancellableReader, Closer, Reader } from "../contracts.js";
import type { ReadError } from "../readers.js";
import { chunkSize, nameOf, waitWithGrace, readSome } from "../transfer.js";
import { countLineFeeds, lineLimit, tooLong, Window } from "../window.js";
import { type BufferOptions, bufferSizeOf } from "./buffer-size.js";

/** Options of {@link bufferedReader}. */
export interface BufferedReaderOptions extends BufferOptions {
  /** The most bytes that `peek`, `readUntil` and `readLine` will hold. The default is 64 MiB. */
  readonly maxLineBytes?: number | undefined;
}

/**
 * A reader with a buffer, over a source whose reads fail with `E` and whose close fails with `C`.
 * Calls take effect in call order, and the bytes that they give are the caller's to keep.
 */
export interface BufferedReader<E, C = never>
  extends
    CancellableReader<E | FsError<Row<"buffered.read">>>,
    Closer<C | FsError<Row<"buffered.close">>>,
    Releasable<C | FsError<"Io">> {
  /** How many bytes can be read without going to the source. */
  readonly buffered: number;
  /** The next `count` bytes, or fewer at the end of the input. They stay to be read. */
  peek(count: number): ResultAsync<Buffer, E | FsError<Row<"peek">>>;
  /** The next byte, or `null` at the end. */
  readByte(): ResultAsync<number | null, E | FsError<Row<"readByte">>>;
  /** Puts back the last byte that was read. It works once, and not after `peek` or `skip`. */
  unreadByte(): ResultAsync<void, FsError<Row<"unreadByte">>>;
  /**
   * The bytes up to and including the delimiter; at the end of the input what is left, then `null`.
   * A piece past the limit is `TooLarge`, and reading goes on after its delimiter.
   */
  readUntil(
    delimiter: number | string | Uint8Array,
  ): ResultAsync<Buffer | null, E | FsError<Row<"readUntil">>>;
  /** The next line as UTF-8 without its LF or CRLF, or `null` at the end. A bad line is passed over. */
  readLine(): ResultAsync<string | null, E | KindfsError<Row<"readLine">>>;
  /** Passes over `count` bytes, or fewer at the end of the input, and gives how many. */
  skip(count: number): ResultAsync<number, E | FsError<Row<"skip">>>;
}

const lineFeed = /* @__PURE__ */ Buffer.of(LF);
/** How long `close` lets earlier calls finish. One may be stuck on a source that only closing wakes. */
const drainWaitMs = 100;

class Buffered extends Closable<"buffered.close"> implements BufferedReader<never> {
  readonly #source: Reader<unknown>;
  readonly #options: BufferedReaderOptions | undefined;
  readonly #mutex = new Mutex();
  readonly #window: Window;
  #filling: Promise<void> | undefined;
  readonly #decoder = new LineDecoder(utf8Only);
  #line = 1;
  #lastByte: number | undefined;
  /** The delimiter that ends a piece which was too long and is still being thrown away. */
  #discardTo: Buffer | undefined;

  constructor(source: Reader<unknown>, options: BufferedReaderOptions | undefined) {
    super("buffered.close", nameOf(source));
    this.#source = source;
    this.#options = options;
    this.#window = new Window(bufferSizeOf(options, chunkSize));
  }

  get name(): string | undefined {
    return nameOf(this.#source);
  }

  get buffered(): number {
    return this.#window.length;
  }

  read(
    buffer: Uint8Array,
    options?: unknown,
  ): ResultAsync<number | null, RowError<"buffered.read">> {
    return this.#inTurn("buffered.read", options, async (signal) => {
      if (bytes("the buffer", buffer).length === 0) return 0;
      if (!(await this.#fillTo(1, signal))) return null;
      const part = this.#take(buffer.length);
      buffer.set(part);
      return part.length;
    });
  }

  peek(count: number): ResultAsync<Buffer, RowError<"peek">> {
    return this.#inTurn("peek", undefined, async () => {
      await this.#fillTo(integer("the count", count, 0, this.#maxLineBytes()));
      this.#lastByte = undefined;
      return Buffer.from(this.#window.view(count));
    });
  }

  readByte(): ResultAsync<number | null, RowError<"readByte">> {
    return this.#inTurn("readByte", undefined, async () => {
      if (!(await this.#fillTo(1))) return null;
      const byte = this.#window.first();
      this.#lastByte = byte;
      this.#window.drop(1);
      if (byte === LF) this.#line++;
      return byte;
    });
  }

  unreadByte(): ResultAsync<void, RowError<"unreadByte">> {
    return this.#inTurn("unreadByte", undefined, () => {
      if (this.#lastByte === undefined) throw fault("EINVAL", "the last call did not read a byte");
      this.#window.unshift(this.#lastByte);
      if (this.#lastByte === LF) this.#line--;
      this.#lastByte = undefined;
      return Promise.resolve();
    });
  }

  readUntil(
    delimiter: number | string | Uint8Array,
  ): ResultAsync<Buffer | null, RowError<"readUntil">> {
    return this.#inTurn("readUntil", undefined, async () => {
      const delimiterBytes =
        typeof delimiter === "number"
          ? Buffer.of(integer("the delimiter", delimiter, 0, 255))
          : asBuffer(toBytes(delimiter));
      if (delimiterBytes.length === 0) throw badArgument("the delimiter", "one byte or more", 0);
      const piece = await this.#takeThrough(delimiterBytes, 0);
      return piece && Buffer.from(piece);
    });
  }

  readLine(): ResultAsync<string | null, RowError<"readLine">> {
    return this.#inTurn("readLine", undefined, async () => {
      await this.#fillTo(0);
      const start = { offset: this.#window.offset, line: this.#line };
      const piece = await this.#takeThrough(lineFeed, 1);
      if (piece === null) return null;
      let length = piece.length;
      if (piece.at(-1) === LF) length -= piece.at(-2) === CR ? 2 : 1;
      if (length > this.#maxLineBytes()) throw tooLong("line", start.line, this.#maxLineBytes());
      return this.#decoder.line(piece, length, start) ?? null;
    });
  }

  skip(count: number): ResultAsync<number, RowError<"skip">> {
    return this.#inTurn("skip", undefined, async () => {
      let left = integer("the count", count);
      while (left > 0 && (await this.#fillTo(1))) left -= this.#take(left).length;
      this.#lastByte = undefined;
      return count - left;
    });
  }

  protected async shutDown(): Promise<void> {
    await waitAtMost(drainWaitMs, this.#mutex.drained());
    await valueFrom(() => releaseResource(this.#source));
  }

  #inTurn<O extends Op, T>(
    op: O,
    options: unknown,
    work: (signal: Signal) => Promise<T>,
  ): ResultAsync<T, RowError<O>> {
    return attempt(new Call(op, this.name), options, (call) => {
      if (this.closed) throw fault("ERR_CLOSED");
      return this.#mutex.run(
        () => this.#awaitFill(call.signal).then(() => work(call.signal)),
        call.signal,
      );
    });
  }

  /** Waits for the read that is under way. If the signal ends the wait, the next call takes it up. */
  async #awaitFill(signal: Signal): Promise<void> {
    const filling = this.#filling;
    if (filling === undefined) return;
    await waitWithGrace(signal, Promise.allSettled([filling]));
    this.#filling = undefined;
    await filling;
  }

  #maxLineBytes(): number {
    return lineLimit(field(this.#options, "maxLineBytes"));
  }

  /** Reads until the window holds `count` bytes, and says whether the input had that many. */
  async #fillTo(count: number, signal?: Signal): Promise<boolean> {
    const window = this.#window;
    for (;;) {
      const delimiterBytes = this.#discardTo;
      if (delimiterBytes) {
        const at = window.view().indexOf(delimiterBytes);
        this.#take(
          at < 0
            ? Math.max(window.length - delimiterBytes.length + 1, 0)
            : at + delimiterBytes.length,
        );
        this.#lastByte = undefined;
        if (at >= 0) this.#discardTo = undefined;
      }
      if (!this.#discardTo && window.length >= count) return true;
      this.#filling = window.fill((buffer) => readSome(this.#source, buffer, signal));
      await this.#awaitFill(signal);
      if (!window.ended) continue;
      if (this.#discardTo) window.drop(window.length);
      this.#discardTo = undefined;
      return false;
    }
  }

  /** Uses up to `count` bytes. What it gives is valid until the next read. */
  #take(count: number): Buffer {
    const part = this.#window.view(count);
    this.#window.drop(part.length);
    this.#line += countLineFeeds(part);
    this.#lastByte = part.at(-1);
    return part;
  }

  /** Uses the bytes up to and including a delimiter. `allowance` is room past the limit, for a CR. */
  async #takeThrough(delimiterBytes: Buffer, allowance: number): Promise<Buffer | null> {
    const window = this.#window;
    const most = this.#maxLineBytes();
    for (let searched = 0; ; searched = window.length) {
      const ended = !(await this.#fillTo(searched + 1));
      const at = window
        .view()
        .indexOf(delimiterBytes, Math.max(searched - delimiterBytes.length + 1, 0));
      // The last bytes of the window may be the start of a delimiter, unless the input has ended.
      const undecided = ended ? 0 : delimiterBytes.length - 1;
      const known = at >= 0 ? at : window.length - undecided;
      if (known > most + allowance) {
        this.#discardTo = Buffer.from(delimiterBytes);
        this.#lastByte = undefined;
        throw tooLong("line", this.#line, most);
      }
      if (at >= 0) return this.#take(at + delimiterBytes.length);
      if (ended) return window.length === 0 ? null : this.#take(window.length);
    }
  }
}

/**
 * Puts a buffer in front of a reader, to look ahead and to read small pieces cheaply. Hand on the
 * buffered reader and not the source, since it holds bytes already read. `close` reaches the source.
 */
export function bufferedReader<R extends Reader<unknown>>(
  source: R,
  options?: BufferedReaderOptions,
): BufferedReader<ReadError<R>, ReleaseError<R>> {
  return new Buffered(source, options);
}

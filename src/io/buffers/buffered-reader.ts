/** A reader that can look ahead and read small pieces cheaply. */
import type { ResultAsync } from "neverthrow";
import { Mutex } from "../../async/mutex.js";
import { LineDecoder } from "../../decode/text/line-decoder.js";
import { utf8Only } from "../../decode/text/decode-text.js";
import { field } from "../../errors/classify.js";
import { fault } from "../../errors/fault.js";
import type { FsError, KindfsError } from "../../errors/kinds.js";
import type { Op, Row, Signal } from "../../errors/rows.js";
import { Closable, type Releasable, type ReleaseError, releaseOf } from "../../flow/resource.js";
import {
  asBuffer,
  badArgument,
  bytes,
  data as toBytes,
  integer,
} from "../../operation/arguments.js";
import { attempt, Call, failWithoutWork, type RowError } from "../../operation/call.js";
import { valueFrom } from "../../operation/outcome.js";
import { waitAtMost } from "../../operation/signal.js";
import type { CancellableReader, Closer, Reader } from "../contracts.js";
import type { ReadError } from "../readers.js";
import { chunkSize, nameOf, outlasting, readSome } from "../transfer.js";
import { countLineFeeds, lineLimit, tooLong, Window } from "../window.js";
import { type BufferOptions, sizeIn } from "./buffer-size.js";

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

const lineFeed = /* @__PURE__ */ Buffer.from("\n");

class Buffered
  extends Closable<FsError<"Io">, FsError<"Closed" | "Io">>
  implements BufferedReader<never>
{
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
    super();
    this.#source = source;
    this.#options = options;
    this.#window = new Window(sizeIn(options, chunkSize));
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
      if (!(await this.#have(1, signal))) return null;
      const part = this.#take(buffer.length);
      buffer.set(part);
      return part.length;
    });
  }

  peek(count: number): ResultAsync<Buffer, RowError<"peek">> {
    return this.#inTurn("peek", undefined, async () => {
      await this.#have(integer("the count", count, 0, this.#most()));
      this.#lastByte = undefined;
      return Buffer.from(this.#window.view(count));
    });
  }

  readByte(): ResultAsync<number | null, RowError<"readByte">> {
    return this.#inTurn("readByte", undefined, async () => {
      if (!(await this.#have(1))) return null;
      const byte = (this.#lastByte = this.#window.first());
      this.#window.drop(1);
      if (byte === 0x0a) this.#line++;
      return byte;
    });
  }

  unreadByte(): ResultAsync<void, RowError<"unreadByte">> {
    return this.#inTurn("unreadByte", undefined, () => {
      if (this.#lastByte === undefined) throw fault("EINVAL", "the last call did not read a byte");
      this.#window.undrop(this.#lastByte);
      if (this.#lastByte === 0x0a) this.#line--;
      return Promise.resolve((this.#lastByte = undefined));
    });
  }

  readUntil(
    delimiter: number | string | Uint8Array,
  ): ResultAsync<Buffer | null, RowError<"readUntil">> {
    return this.#inTurn("readUntil", undefined, async () => {
      const mark =
        typeof delimiter === "number"
          ? Buffer.of(integer("the delimiter", delimiter, 0, 255))
          : asBuffer(toBytes(delimiter));
      if (mark.length === 0) throw badArgument("the delimiter", "one byte or more", 0);
      const piece = await this.#until(mark, 0);
      return piece && Buffer.from(piece);
    });
  }

  readLine(): ResultAsync<string | null, RowError<"readLine">> {
    return this.#inTurn("readLine", undefined, async () => {
      await this.#have(0);
      const start = { offset: this.#window.offset, line: this.#line };
      const piece = await this.#until(lineFeed, 1);
      if (piece === null) return null;
      const ending = piece.at(-1) !== 0x0a ? 0 : piece.at(-2) === 0x0d ? 2 : 1;
      const length = piece.length - ending;
      if (length > this.#most()) throw tooLong("line", start.line, this.#most());
      return this.#decoder.line(piece, length, start) ?? null;
    });
  }

  skip(count: number): ResultAsync<number, RowError<"skip">> {
    return this.#inTurn("skip", undefined, async () => {
      let left = integer("the count", count);
      while (left > 0 && (await this.#have(1))) left -= this.#take(left).length;
      this.#lastByte = undefined;
      return count - left;
    });
  }

  protected shutDown(): ResultAsync<void, FsError<"Io">> {
    const outcome = attempt(new Call("buffered.close", this.name), undefined, async () => {
      // Calls in line go first, unless one is stuck on a source that only closing will wake.
      await waitAtMost(100, this.#mutex.drained());
      await valueFrom(() => releaseOf(this.#source));
    });
    // Sound: only a second close is `Closed`.
    return outcome as ResultAsync<void, FsError<"Io">>;
  }

  protected closedAgain(): ResultAsync<void, FsError<"Closed" | "Io">> {
    return failWithoutWork(new Call("buffered.close", this.name), fault("ERR_CLOSED"));
  }

  #inTurn<O extends Op, T>(
    op: O,
    options: unknown,
    work: (signal: Signal) => Promise<T>,
  ): ResultAsync<T, RowError<O>> {
    return attempt(new Call(op, this.name), options, (call) => {
      if (this.closed) throw fault("ERR_CLOSED");
      return this.#mutex.run(
        () => this.#filled(call.signal).then(() => work(call.signal)),
        call.signal,
      );
    });
  }

  /** Waits for the read that is under way. If the signal ends the wait, the next call takes it up. */
  async #filled(signal: Signal): Promise<void> {
    const filling = this.#filling;
    if (filling === undefined) return;
    await outlasting(signal, Promise.allSettled([filling]));
    this.#filling = undefined;
    await filling;
  }

  #most(): number {
    return lineLimit(field(this.#options, "maxLineBytes"));
  }

  /** Reads until the window holds `count` bytes, and says whether the input had that many. */
  async #have(count: number, signal?: Signal): Promise<boolean> {
    const window = this.#window;
    for (;;) {
      const mark = this.#discardTo;
      if (mark) {
        const at = window.view().indexOf(mark);
        this.#take(at < 0 ? Math.max(window.length - mark.length + 1, 0) : at + mark.length);
        this.#lastByte = undefined;
        if (at >= 0) this.#discardTo = undefined;
      }
      if (!this.#discardTo && window.length >= count) return true;
      this.#filling = window.fill((buffer) => readSome(this.#source, buffer, signal));
      await this.#filled(signal);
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

  async #until(mark: Buffer, allowance: number): Promise<Buffer | null> {
    const window = this.#window;
    const most = this.#most();
    for (let searched = 0; ; searched = window.length) {
      const ended = !(await this.#have(searched + 1));
      const at = window.view().indexOf(mark, Math.max(searched - mark.length + 1, 0));
      const known = at >= 0 ? at : ended ? window.length : window.length - mark.length + 1;
      if (known > most + allowance) {
        this.#discardTo = Buffer.from(mark);
        this.#lastByte = undefined;
        throw tooLong("line", this.#line, most);
      }
      if (at >= 0) return this.#take(at + mark.length);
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

import type { ResultAsync } from "neverthrow";
import { writtenBy } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Op, Row, Signal } from "../errors/rows.js";
import { bytes, data as toBytes, integer } from "../flow/arguments.js";
import { attempt, Call, refused, type RowError } from "../flow/call.js";
import { Closable } from "../flow/resource.js";
import { Serial } from "../flow/serial.js";
import { checkSignal, underAny } from "../flow/signal.js";
import type { Whence } from "../io/contracts.js";
import { checkSeek, positionAt } from "../io/position.js";
import type { Descriptor } from "./descriptor.js";
import { FilePosition } from "./file-position.js";
import type { File } from "./file-types.js";
import { type FileInfo, infoOf, modeOf, ownerOf } from "./info.js";

/** How a file came to be open. */
export interface Opening {
  readonly name: string;
  readonly append: boolean;
  readonly adopted: boolean;
  /** Bounds every later read and write. */
  readonly signal: Signal;
}

type CloseError = FsError<Exclude<Row<"close">, "Closed">>;

/** The one class behind every sort of open file. The types alone hide what a file may not do. */
export class FileHandle extends Closable<CloseError, RowError<"close">> implements File {
  readonly name: string;
  readonly #file: Descriptor;
  readonly #opening: Opening;
  readonly #position: FilePosition;
  readonly #calls = new Serial();
  /** On a pipe, a read may wait for the very write that follows it, so reads have their own line. */
  readonly #waitingReads = new Serial();
  #closing: AbortController | undefined;

  constructor(file: Descriptor, opening: Opening) {
    super();
    this.name = opening.name;
    this.#file = file;
    this.#opening = opening;
    this.#position = new FilePosition(file, opening.adopted);
  }

  get fd(): number {
    return this.closed ? -1 : this.#file.number;
  }

  read(buffer: Uint8Array, options?: unknown): ResultAsync<number | null, RowError<"read">> {
    const line = this.#file.isStream ? this.#waitingReads : this.#calls;
    return this.#inTurn("read", options, line, async (signal) => {
      if (bytes("the buffer", buffer).length === 0) return 0;
      const count = await (this.#file.isStream
        ? this.#readUntilClosed(buffer, signal)
        : this.#file.read(buffer, this.#position.explicit, signal));
      this.#position.advance(count);
      return count === 0 ? null : count;
    });
  }

  readAt(
    buffer: Uint8Array,
    offset: number,
    options?: unknown,
  ): ResultAsync<number | null, RowError<"readAt">> {
    return this.#inTurn("readAt", options, this.#calls, async (signal) => {
      positionAt(integer("the offset", offset), bytes("the buffer", buffer).length);
      if (buffer.length === 0) return 0;
      let used = 0;
      for (let count = 1; count > 0 && used < buffer.length; used += count) {
        count = await this.#file.read(buffer.subarray(used), offset + used, signal);
      }
      return used === 0 ? null : used;
    });
  }

  write(data: Uint8Array | string, options?: unknown): ResultAsync<number, RowError<"write">> {
    return this.#inTurn("write", options, this.#calls, async (signal) => {
      const content = toBytes(data);
      const { append } = this.#opening;
      let written = content.length;
      try {
        await this.#file.write(content, append ? null : this.#position.explicit, signal);
        return written;
      } catch (thrown) {
        written = writtenBy(thrown);
        throw thrown;
      } finally {
        if (append && written > 0) this.#position.appended();
        else this.#position.advance(written);
      }
    });
  }

  writeAt(
    data: Uint8Array | string,
    offset: number,
    options?: unknown,
  ): ResultAsync<number, RowError<"writeAt">> {
    return this.#inTurn("writeAt", options, this.#calls, async (signal) => {
      const content = toBytes(data);
      positionAt(integer("the offset", offset), content.length);
      // The kernel would put the bytes at the end and say nothing.
      if (this.#opening.append) throw fault("EINVAL", "the file was opened to append");
      await this.#file.write(content, offset, signal);
      return content.length;
    });
  }

  seek(offset: number, whence: Whence = "start"): ResultAsync<number, RowError<"seek">> {
    return this.#simple("seek", () => this.#position.seek(...checkSeek(offset, whence)));
  }

  stat(): ResultAsync<FileInfo, RowError<"file.stat">> {
    return this.#simple("file.stat", async () => infoOf(this.name, await this.#file.stat()));
  }

  sync(): ResultAsync<void, RowError<"sync">> {
    return this.#simple("sync", ({ driver, fd }) => driver.fsync(fd));
  }

  truncate(size: number): ResultAsync<void, RowError<"file.truncate">> {
    return this.#simple("file.truncate", async ({ driver, fd }) => {
      await this.#position.settle();
      await driver.ftruncate(fd, integer("size", size));
    });
  }

  chmod(mode: number): ResultAsync<void, RowError<"file.chmod">> {
    return this.#simple("file.chmod", ({ driver, fd }) => driver.fchmod(fd, modeOf(mode)));
  }

  chown(uid: number, gid: number): ResultAsync<void, RowError<"file.chown">> {
    return this.#simple("file.chown", ({ driver, fd }) => driver.fchown(fd, ...ownerOf(uid, gid)));
  }

  protected shutDown(): ResultAsync<void, CloseError> {
    const outcome = attempt(new Call("close", this.name), undefined, async () => {
      this.#closing?.abort();
      await Promise.all([this.#calls.drained(), this.#waitingReads.drained()]);
      await this.#file.close();
    });
    // Sound: only a second close is `Closed`.
    return outcome as ResultAsync<void, CloseError>;
  }

  protected closedAgain(): ResultAsync<void, RowError<"close">> {
    return refused(new Call("close", this.name), fault("ERR_CLOSED"));
  }

  /** Close must not wait for input that may never come, though input that is there is still read. */
  async #readUntilClosed(buffer: Uint8Array, signal: Signal): Promise<number> {
    const closing = (this.#closing ??= new AbortController());
    if (this.closed) closing.abort();
    try {
      return await underAny([signal, closing.signal], (either) =>
        this.#file.read(buffer, this.#position.explicit, either),
      );
    } catch (thrown) {
      throw this.closed ? fault("ERR_CLOSED") : thrown;
    }
  }

  #simple<O extends Op, T>(
    op: O,
    work: (file: Descriptor) => Promise<T>,
  ): ResultAsync<T, RowError<O>> {
    return attempt(new Call(op, this.name), undefined, () => {
      if (this.closed) throw fault("ERR_CLOSED");
      return this.#calls.run(() => work(this.#file));
    });
  }

  #inTurn<O extends Op, T>(
    op: O,
    options: unknown,
    line: Serial,
    work: (signal: Signal) => Promise<T>,
  ): ResultAsync<T, RowError<O>> {
    const call = new Call(op, this.name);
    const lasting = this.#opening.signal;
    if (!this.closed) call.signal = lasting;
    return attempt(call, options, ({ signal }) => {
      if (this.closed) throw fault("ERR_CLOSED");
      checkSignal(lasting);
      if (lasting === undefined || signal === lasting) return line.run(() => work(signal), signal);
      return underAny([lasting, signal], (either) => line.run(() => work(either), either));
    });
  }
}

/** The handle of an open file, which puts its calls in order. */
import type { ResultAsync } from "neverthrow";
import { Mutex } from "../async/mutex.js";
import { requireOwners } from "../driver/windows/abilities.js";
import { isConsole, readConsole } from "../driver/windows/console.js";
import { writtenBy } from "../errors/details.js";
import { fault } from "../errors/fault.js";
import type { Op, Signal } from "../errors/rows.js";
import type { Descriptor } from "../files/descriptor/descriptor.js";
import { modeOf, ownerOf } from "../files/arguments.js";
import { type FileInfo, infoOf } from "../files/info.js";
import { writeBytes } from "../files/descriptor/write-bytes.js";
import { Closable } from "../flow/resource.js";
import type { Whence } from "../io/contracts.js";
import { checkSeek, positionAt } from "../io/position.js";
import { bytes, data as toBytes, integer } from "../operation/arguments.js";
import { attempt, Call, type RowError } from "../operation/call.js";
import { checkSignal, withJointSignal } from "../operation/signal.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import type { File } from "./file-interfaces.js";
import { FilePosition } from "./file-position.js";

/** What a handle must know of how its file was opened. */
interface HandleSettings {
  readonly name: string;
  readonly append: boolean;
  /** Bounds every later read and write. */
  readonly signal: Signal;
}

function* statOpenFile(name: string, file: Descriptor): Steps<FileInfo> {
  return infoOf(name, yield* file.stat());
}

/** The one class behind every sort of open file. The types alone hide what a file may not do. */
export class FileHandle extends Closable<"close"> implements File {
  readonly name: string;
  readonly #file: Descriptor;
  readonly #settings: HandleSettings;
  readonly #position: FilePosition;
  readonly #calls = new Mutex();
  /** On a pipe, a read may wait for the very write that follows it, so reads have their own queue. */
  readonly #waitingReads = new Mutex();
  #closing: AbortController | undefined;

  constructor(file: Descriptor, settings: HandleSettings) {
    super("close", settings.name);
    this.name = settings.name;
    this.#file = file;
    this.#settings = settings;
    this.#position = new FilePosition(file, settings.append ? settings.name : undefined);
  }

  get fd(): number {
    return this.closed ? -1 : this.#file.number;
  }

  read(buffer: Uint8Array, options?: unknown): ResultAsync<number | null, RowError<"read">> {
    const queue = this.#file.isStream ? this.#waitingReads : this.#calls;
    return this.#runWithSignal("read", options, queue, async (signal) => {
      if (bytes("the buffer", buffer).length === 0) return 0;
      const count = await (this.#file.isStream
        ? this.#readUntilClosed(buffer, signal)
        : runWaiting(this.#file.read(buffer, this.#position.explicit, signal)));
      this.#position.advance(count);
      return count === 0 ? null : count;
    });
  }

  readAt(
    buffer: Uint8Array,
    offset: number,
    options?: unknown,
  ): ResultAsync<number | null, RowError<"readAt">> {
    return this.#runWithSignal("readAt", options, this.#calls, async (signal) => {
      // This refuses a range that ends past the largest position.
      positionAt(integer("the offset", offset), bytes("the buffer", buffer).length);
      if (buffer.length === 0) return 0;
      let used = 0;
      while (used < buffer.length) {
        const count = await runWaiting(
          this.#file.read(buffer.subarray(used), offset + used, signal),
        );
        if (count === 0) break;
        used += count;
      }
      return used === 0 ? null : used;
    });
  }

  write(data: Uint8Array | string, options?: unknown): ResultAsync<number, RowError<"write">> {
    return this.#runWithSignal("write", options, this.#calls, async (signal) => {
      const content = toBytes(data);
      const { append } = this.#settings;
      let written = content.length;
      try {
        await runWaiting(
          writeBytes(this.#file, content, append ? null : this.#position.explicit, signal),
        );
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
    return this.#runWithSignal("writeAt", options, this.#calls, async (signal) => {
      const content = toBytes(data);
      positionAt(integer("the offset", offset), content.length);
      // The kernel would put the bytes at the end and say nothing.
      if (this.#settings.append) throw fault("EINVAL", "the file was opened to append");
      await runWaiting(writeBytes(this.#file, content, offset, signal));
      return content.length;
    });
  }

  seek(offset: number, whence: Whence = "start"): ResultAsync<number, RowError<"seek">> {
    return this.#runInOrder("seek", () => this.#position.seek(...checkSeek(offset, whence)));
  }

  stat(): ResultAsync<FileInfo, RowError<"file.stat">> {
    return this.#runInOrder("file.stat", (file) => statOpenFile(this.name, file));
  }

  sync(): ResultAsync<void, RowError<"sync">> {
    return this.#runInOrder("sync", ({ driver, fd }) => driver.fsync(fd));
  }

  truncate(size: number): ResultAsync<void, RowError<"file.truncate">> {
    return this.#runInOrder("file.truncate", () => this.#position.truncate(size));
  }

  chmod(mode: number): ResultAsync<void, RowError<"file.chmod">> {
    return this.#runInOrder("file.chmod", ({ driver, fd }) => driver.fchmod(fd, modeOf(mode)));
  }

  chown(uid: number, gid: number): ResultAsync<void, RowError<"file.chown">> {
    return this.#runInOrder("file.chown", ({ driver, fd }) => {
      requireOwners(driver);
      return driver.fchown(fd, ...ownerOf(uid, gid));
    });
  }

  protected async shutDown(): Promise<void> {
    this.#closing?.abort();
    await Promise.all([this.#calls.drained(), this.#waitingReads.drained()]);
    await runWaiting(this.#file.close());
  }

  /** Close must not wait for input that may never come, though input that is there is still read. */
  async #readUntilClosed(buffer: Uint8Array, signal: Signal): Promise<number> {
    this.#closing ??= new AbortController();
    const closing = this.#closing;
    if (this.closed) closing.abort();
    try {
      return await withJointSignal([signal, closing.signal], (either) =>
        isConsole(this.#file)
          ? readConsole(buffer, either)
          : runWaiting(this.#file.read(buffer, this.#position.explicit, either)),
      );
    } catch (thrown) {
      throw this.closed ? fault("ERR_CLOSED") : thrown;
    }
  }

  /** Runs a method that takes no signal, after the calls made before it. */
  #runInOrder<O extends Op, T>(
    op: O,
    work: (file: Descriptor) => Steps<T>,
  ): ResultAsync<T, RowError<O>> {
    return attempt(new Call(op, this.name), undefined, () => {
      if (this.closed) throw fault("ERR_CLOSED");
      return this.#calls.run(() => runWaiting(work(this.#file)));
    });
  }

  /** Runs a read or write in its turn, under both its own signal and the one given at opening. */
  #runWithSignal<O extends Op, T>(
    op: O,
    options: unknown,
    queue: Mutex,
    work: (signal: Signal) => Promise<T>,
  ): ResultAsync<T, RowError<O>> {
    const call = new Call(op, this.name);
    const fileSignal = this.#settings.signal;
    if (!this.closed) call.signal = fileSignal;
    return attempt(call, options, ({ signal }) => {
      if (this.closed) throw fault("ERR_CLOSED");
      checkSignal(fileSignal);
      if (fileSignal === undefined || signal === fileSignal)
        return queue.run(() => work(signal), signal);
      return withJointSignal([fileSignal, signal], (either) =>
        queue.run(() => work(either), either),
      );
    });
  }
}

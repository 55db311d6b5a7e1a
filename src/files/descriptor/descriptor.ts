/** An open descriptor. It turns "would block" into a wait that a signal can end. */
import type { Driver } from "../../driver/driver.js";
import { InputWatch } from "../../driver/node/pipes.js";
import { type FileType, type Status, typeOf } from "../../driver/status.js";
import { fault } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
import { backOff } from "../../operation/pause.js";
import { ignoreFailure, tolerate } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import { byRunner, stepsGiving, runWaiting, type Steps } from "../../operation/steps.js";

/** How a descriptor came to be open, where that changes how it waits. */
interface DescriptorSource {
  /** It was open already, and may be shared. */
  readonly adopted?: boolean;
  /** If it is a FIFO, a writer may be still to come. Until then it reads as ended, and that is no end. */
  readonly awaitsWriter?: boolean;
  /** Called before each wait for another process. */
  readonly beforeWaiting?: () => void;
}

/** Reads and closes one descriptor. */
export class Descriptor {
  /** The file's type, which is known after the first `stat`. */
  type: FileType | undefined;
  private inputWatch: InputWatch | undefined;
  private awaitsWriter: boolean;

  constructor(
    readonly driver: Driver,
    readonly number: number,
    readonly source: DescriptorSource = {},
  ) {
    this.awaitsWriter = source.awaitsWriter === true;
  }

  /** The number, unless it has been lost and may be another file's by now. */
  get fd(): number {
    if (this.inputWatch?.lost) throw fault("EBADF", "the connection has failed");
    return this.number;
  }

  /** Whether it is known to be a pipe, socket or device, which may keep a call waiting. */
  get isStream(): boolean {
    return this.type === "fifo" || this.type === "socket" || this.type === "charDevice";
  }

  /** Whether it is standard input, output or error. */
  get isStandard(): boolean {
    return this.number <= 2 && this.source.adopted === true && this.driver.native;
  }

  *stat(): Steps<Status> {
    const status = yield* this.driver.fstat(this.fd);
    this.type = typeOf(status);
    return status;
  }

  /** Starts to watch a pipe or socket for input, after `stat`. That also makes it non-blocking. */
  watch(): void {
    if (this.type) this.inputWatch ??= InputWatch.on(this.driver, this.number, this.type);
  }

  /** Reads into a buffer that has room, after `stat`. It gives 0 at the end of the input. */
  read(buffer: Uint8Array, position: number | null, signal: Signal): Steps<number> {
    // Not every system refuses to read a directory.
    if (this.type === "directory") throw fault("EISDIR");
    if (this.isStream && position === null) return this.readStream(buffer, signal);
    return this.driver.read(this.fd, buffer, position);
  }

  /** Node's own streams are built on descriptors 0, 1 and 2, so those are left open. */
  close(): Steps<void> {
    if (this.inputWatch) return this.inputWatch.close();
    return this.isStandard ? stepsGiving(undefined) : this.driver.close(this.number);
  }

  private *readStream(buffer: Uint8Array, signal: Signal): Steps<number> {
    const { driver } = this;
    for (let tries = 0; ; tries++) {
      // The watch learns of input by reading one byte of it.
      const byte = this.inputWatch?.takeByte();
      if (byte !== undefined) {
        buffer[0] = byte;
        this.awaitsWriter = false;
        if (buffer.length === 1) return 1;
        // A failure here will show again at the next read, and this byte must not be lost to it.
        const more = yield* ignoreFailure(driver.read(this.fd, buffer.subarray(1), null));
        return 1 + (more ?? 0);
      }
      const count = yield* tolerate(driver.read(this.fd, buffer, null), "EAGAIN");
      if (count !== 0 || this.inputWatch?.spent) this.awaitsWriter = false;
      if (count !== undefined && !(this.awaitsWriter && this.type === "fifo")) return count;

      checkSignal(signal);
      this.source.beforeWaiting?.();
      yield* byRunner(
        () => this.blockForInput(tries),
        () => this.waitForInput(tries, signal),
      );
    }
  }

  private blockForInput(tries: number): Steps<void> {
    // A blocking `open` has waited for the writer already.
    this.awaitsWriter = false;
    return backOff(tries, undefined);
  }

  private async waitForInput(tries: number, signal: Signal): Promise<void> {
    this.watch();
    if (this.inputWatch && !this.inputWatch.spent && InputWatch.hearsEnd(this.type))
      await this.inputWatch.wait(signal);
    else await runWaiting(backOff(tries, signal));
  }
}

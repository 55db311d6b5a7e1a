import {
  type Driver,
  type FileType,
  type OpenFlags,
  type Status,
  typeOf,
} from "../driver/driver.js";
import { hasCode, tolerate } from "../driver/errno.js";
import { gate } from "../driver/gate.js";
import { hasQueuedOutput, InputWatch, unblockStandard } from "../driver/pipes.js";
import { afterCleanup, withDetails } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { checkSignal, sleep } from "../flow/signal.js";

/** The wait before the next try at something that gives no event when it is ready. */
function backOff(tries: number, signal: Signal): Promise<void> {
  if (tries >= 2) return sleep(Math.min(2 ** (tries - 2), 20), signal);
  checkSignal(signal);
  return Promise.resolve();
}

/** An open descriptor. It turns "would block" into a wait that a signal can end. */
export class Descriptor {
  private type: FileType | undefined;
  private watch: InputWatch | undefined;
  /** A FIFO reads as ended until its first writer comes, and that is no end. */
  private awaitsWriter: boolean;

  constructor(
    readonly driver: Driver,
    readonly number: number,
    private readonly adopted: boolean,
    /** Called before each wait for another process. */
    private readonly beforeWaiting: () => void = () => undefined,
  ) {
    this.awaitsWriter = !adopted;
  }

  /** The number, unless it has been lost and may be another file's by now. */
  get fd(): number {
    if (this.watch?.lost) throw fault("EBADF", "the connection has failed");
    return this.number;
  }

  /** Whether it is known to be a pipe, socket or device, which may keep a call waiting. */
  get isStream(): boolean {
    return this.type === "fifo" || this.type === "socket" || this.type === "charDevice";
  }

  private get isStandard(): boolean {
    return this.adopted && this.driver.native && this.number <= 2;
  }

  /** Whether it is not known to be a pipe, socket or terminal. /dev/null and /dev/zero can seek. */
  get canSeek(): boolean {
    if (this.type !== "charDevice") return !this.isStream;
    return !(this.driver.native && process.getBuiltinModule("node:tty").isatty(this.number));
  }

  /** What Linux knows of the descriptor and Node cannot ask. Elsewhere it gives `undefined`. */
  async kernelState(): Promise<{ position: number; append: boolean } | undefined> {
    if (!this.driver.native || process.platform !== "linux") return undefined;
    const buffer = Buffer.alloc(128);
    await withFile(
      this.driver,
      `/proc/self/fdinfo/${this.fd}`,
      { read: true },
      undefined,
      undefined,
      (info) => info.read(buffer, null, undefined),
    ).catch(() => 0);
    const [, position, flags] = /^pos:\s*(\d+)\nflags:\s*(\d+)/.exec(buffer.toString()) ?? [];
    return flags === undefined
      ? undefined
      : { position: Number(position), append: (parseInt(flags, 8) & 0o2000) !== 0 };
  }

  async stat(): Promise<Status> {
    const status = await this.driver.fstat(this.fd);
    if (this.type === undefined) {
      this.type = typeOf(status);
      if (this.adopted && this.driver.native && this.isStream) {
        if (this.isStandard) unblockStandard(this.number);
        else this.watch = InputWatch.on(this.number, this.type);
      }
    }
    return status;
  }

  /** Reads into a buffer that has room, after `stat`. It gives 0 at the end of the input. */
  read(buffer: Uint8Array, position: number | null, signal: Signal): Promise<number> {
    // Not every system refuses it.
    if (this.type === "directory") return Promise.reject(fault("EISDIR"));
    if (this.isStream && position === null) return this.readStream(buffer, signal);
    return this.driver.read(this.fd, buffer, position);
  }

  /**
   * Writes everything, or throws with `written`. The signal ends only a wait for room: a file that
   * has just been emptied would lose more by stopping than by going on.
   */
  async write(data: Uint8Array, position: number | null, signal: Signal): Promise<void> {
    let written = 0;
    try {
      for (let tries = 0; written < data.length;) {
        let count: number | undefined;
        try {
          if (!(this.isStandard && hasQueuedOutput(this.number))) {
            const rest = written === 0 ? data : data.subarray(written);
            count = await this.driver.write(
              this.fd,
              rest,
              position === null ? null : position + written,
            );
          }
        } catch (thrown) {
          if (!hasCode(thrown, "EAGAIN")) throw thrown;
          if (this.type === undefined) await this.stat();
          if (!this.isStream) throw thrown;
        }
        if (count === 0) throw fault("ERR_NO_PROGRESS", "the device took no bytes");
        if (count === undefined) {
          this.beforeWaiting();
          await backOff(tries++, signal);
        } else {
          written += count;
          tries = 0;
        }
      }
    } catch (thrown) {
      throw withDetails(thrown, { written });
    }
  }

  /** Node's own streams are built on descriptors 0, 1 and 2, so those are left open. */
  close(): Promise<void> {
    if (this.watch) return this.watch.close();
    return this.isStandard ? Promise.resolve() : this.driver.close(this.number);
  }

  private async readStream(buffer: Uint8Array, signal: Signal): Promise<number> {
    for (let tries = 0; ; tries++) {
      const byte = this.watch?.takeByte();
      if (byte !== undefined) {
        buffer[0] = byte;
        this.awaitsWriter = false;
        // A failure here will show again at the next read, and this byte must not be lost to it.
        const more =
          buffer.length > 1 ? this.driver.read(this.fd, buffer.subarray(1), null) : undefined;
        return 1 + ((await more?.catch(() => 0)) ?? 0);
      }
      const count = await this.driver.read(this.fd, buffer, null).catch(tolerate("EAGAIN"));
      if (count !== 0 || this.watch?.spent) this.awaitsWriter = false;
      if (count !== undefined && !(this.awaitsWriter && this.type === "fifo")) return count;

      checkSignal(signal);
      this.beforeWaiting();
      if (this.driver.native && this.type) this.watch ??= InputWatch.on(this.number, this.type);
      await (this.watch && !this.watch.spent ? this.watch.wait(signal) : backOff(tries, signal));
    }
  }
}

/** Opens a path. A FIFO that has no reader yet is waited for, as a blocking `open` would. */
async function openDescriptor(
  driver: Driver,
  path: string,
  flags: OpenFlags,
  mode: number | undefined,
  signal: Signal,
  beforeWaiting: () => void,
): Promise<Descriptor> {
  for (let tries = 0; ; tries++) {
    checkSignal(signal);
    try {
      return new Descriptor(driver, await driver.open(path, flags, mode), false, beforeWaiting);
    } catch (thrown) {
      const status = hasCode(thrown, "ENXIO")
        ? await driver.stat(path).catch(() => undefined)
        : undefined;
      if (status === undefined || typeOf(status) !== "fifo") throw thrown;
    }
    beforeWaiting();
    await backOff(tries, signal);
  }
}

/** Runs `work`, then closes. A failed close is a failure, or goes with the one that came first. */
export async function thenClose<T>(
  file: { close(): Promise<void> },
  work: () => Promise<T>,
): Promise<T> {
  let value: T;
  try {
    value = await work();
  } catch (thrown) {
    throw await afterCleanup(thrown, () => file.close());
  }
  await file.close();
  return value;
}

/** Opens a path for a moment, in its turn at the gate. */
export function withFile<T>(
  driver: Driver,
  path: string,
  flags: OpenFlags,
  mode: number | undefined,
  signal: Signal,
  work: (file: Descriptor) => Promise<T>,
): Promise<T> {
  return gate.run(signal, async (leave) => {
    const file = await openDescriptor(driver, path, flags, mode, signal, leave);
    try {
      return await thenClose(file, () => work(file));
    } catch (thrown) {
      leave(); // The job has had effects, and must not be run again.
      throw thrown;
    }
  });
}

/** Opens a path to keep. The descriptor knows its type. */
export function openToKeep(
  driver: Driver,
  path: string,
  flags: OpenFlags,
  mode: number | undefined,
  signal: Signal,
): Promise<Descriptor> {
  return gate.run(signal, async (leave) => {
    const file = await openDescriptor(driver, path, flags, mode, signal, leave);
    await file.stat().catch(async (thrown: unknown) => {
      throw await afterCleanup(thrown, () => file.close());
    });
    return file;
  });
}

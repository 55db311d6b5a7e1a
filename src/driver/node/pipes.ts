/**
 * Pipes, sockets and terminals are read and written without blocking, so that no thread is held and
 * a signal can end the wait. This module holds the few tricks that Node needs for that.
 */
import type { Socket } from "node:net";
import { Condition } from "../../async/condition.js";
import { field } from "../../errors/classify.js";
import type { Signal } from "../../errors/rows.js";
import { awaitPromise, type Steps } from "../../operation/steps.js";
import type { Driver } from "../driver.js";
import { canLendDescriptors } from "./runtime.js";
import type { FileType } from "../status.js";

/**
 * Whether a path is a usual name for an open descriptor, such as /dev/stdin. A FIFO that is reached
 * that way has had its writer already, and to wait for another could take for ever.
 */
export function namesDescriptor(path: string): boolean {
  // The second letter rules out most paths, for less than the pattern costs.
  return (
    (path[1] === "d" || path[1] === "p") &&
    /^\/(?:dev\/(?:stdin$|fd\/)|proc\/[^/]+\/fd\/)/.test(path)
  );
}

/** Whether a descriptor is open on a terminal. */
export function isTerminal(driver: Driver, fd: number): boolean {
  return driver.native && process.getBuiltinModule("node:tty").isatty(fd);
}

/**
 * Waits on the event loop for input on a pipe or socket. Node has no `poll`, so a socket is lent the
 * descriptor and reads a single byte; the rest is read in the ordinary way. Nothing is read ahead.
 */
export class InputWatch {
  private readonly changed = new Condition();
  private readonly socket: Socket;
  private byte: number | undefined;
  private error: unknown;
  /** Whether it has seen the end of the input, after which it can watch no more. */
  spent = false;

  private constructor(fd: number) {
    const buffer = Buffer.alloc(1);
    const callback = (): boolean => {
      this.byte = buffer[0];
      this.changed.notifyAll();
      return false; // Pauses.
    };
    // The writing half is never ended, so the socket does not close the descriptor at the end.
    const options = { fd, allowHalfOpen: true, onread: { buffer, callback } };
    this.socket = new (process.getBuiltinModule("node:net").Socket)(options);
    this.socket.pause();
    const stop = (error?: unknown): void => {
      this.spent = true;
      this.error = error;
      this.changed.notifyAll();
    };
    this.socket.on("end", stop).on("error", stop);
  }

  /**
   * Starts to watch, which also makes the descriptor non-blocking, and takes over closing it. What
   * cannot be watched must be polled.
   */
  static on(driver: Driver, fd: number, type: FileType): InputWatch | undefined {
    if (!driver.native || (type !== "fifo" && type !== "socket")) return undefined;
    try {
      return canLendDescriptors() ? new InputWatch(fd) : undefined;
    } catch {
      return undefined; // A datagram socket, or a descriptor that Node watches already.
    }
  }

  /** Whether it will hear of the end. On macOS, kqueue says nothing when a FIFO's last writer closes. */
  static hearsEnd(type: FileType | undefined): boolean {
    return type !== "fifo" || process.platform !== "darwin";
  }

  /** Whether a read error has made the socket close the descriptor. */
  get lost(): boolean {
    return this.socket.destroyed;
  }

  /** A byte that arrived just as a wait was cancelled. */
  takeByte(): number | undefined {
    const byte = this.byte;
    this.byte = undefined;
    return byte;
  }

  /** Waits until {@link takeByte} has a byte, or the input has ended. */
  async wait(signal: Signal): Promise<void> {
    this.socket.resume();
    try {
      while (this.byte === undefined && !this.spent) await this.changed.wait(signal);
    } finally {
      this.socket.pause();
    }
    if (this.error) throw this.error;
  }

  /** Closes the descriptor, unless it is 0, 1 or 2. */
  close(): Steps<void> {
    return awaitPromise("a watched pipe", async () => {
      if (this.socket.closed) return;
      await new Promise((resolve) => this.socket.destroy().once("close", resolve));
    });
  }
}

const unblocked = new Set<NodeJS.ReadStream | NodeJS.WriteStream>();

/** Sets descriptor 0, 1 or 2 non-blocking, which is a side effect of making Node's own stream for it. */
export function unblockStandard(fd: number): void {
  const stream = fd === 0 ? process.stdin : fd === 1 ? process.stdout : process.stderr;
  // Node keeps output to a terminal blocking.
  if (fd === 0 || !stream.isTTY) unblocked.add(stream);
}

/** Sets whether the descriptor behind one of Node's own streams blocks, where Node has a way to. */
export function setBlocking(stream: unknown, blocks: boolean): void {
  const handle = field(stream, "_handle");
  const set = field(handle, "setBlocking");
  if (typeof set === "function") set.call(handle, blocks);
}

/** Starting a child that shares a standard stream makes it blocking for both. This undoes that. */
export function unblockStandardAgain(): void {
  for (const stream of unblocked) setBlocking(stream, false);
}

/** Whether `console` still has output queued for a descriptor, which must not be overtaken. */
export function hasQueuedOutput(fd: number): boolean {
  const stream = fd === 1 ? process.stdout : fd === 2 ? process.stderr : undefined;
  return stream !== undefined && !stream.destroyed && stream.writableLength > 0;
}

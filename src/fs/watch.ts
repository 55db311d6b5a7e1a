import { type Driver, typeOf } from "../driver/driver.js";
import { hasCode } from "../driver/errno.js";
import { prefixOf } from "../driver/paths.js";
import { type Change, type Listener, startWatching } from "../driver/watcher.js";
import { callersCode, fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { flag, integer, optionalCallback } from "../flow/arguments.js";
import { Bell } from "../flow/bell.js";
import { type Next, type Producer, WAIT } from "../flow/cursor.js";
import { Queue } from "../flow/queue.js";
import type { ResultStream } from "../flow/result-stream.js";
import { Serial } from "../flow/serial.js";
import { sleep } from "../flow/signal.js";
import type { SignalOptions } from "../io/contracts.js";
import { type Path, streamOnPath } from "./path.js";
import { isStagingName } from "./staging.js";

/** One change. It is tagged by `kind`, so `match` works on it. */
export interface WatchEvent {
  readonly kind: "created" | "changed" | "removed";
  /** The watched path as the caller spelled it, joined with the names that lead to the entry. */
  readonly path: string;
  /** Whatever is not a directory counts as a file. */
  readonly type: "file" | "directory";
}

/** Options of `watch`. */
export interface WatchOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** The deepest entries to watch: 1 for those of the directory itself. The default is all. */
  readonly maxDepth?: number | undefined;
  /** Begin with a `created` event for each entry that is there already. */
  readonly initial?: boolean | undefined;
  /** Hold back a file's event until its size and time have stood still for this many milliseconds. */
  readonly settleMs?: number | undefined;
  /** Called once the watch is in place. A change before that may be taken for how things were. */
  readonly onReady?: (() => void) | undefined;
}

/** The operation that watches. */
export interface WatchOperations {
  /**
   * The changes to a file, or to all below a directory, from when the stream is first pulled until
   * the loop is left. Changes in quick succession may come as one. Links in the path are resolved
   * once, at the start; links below it are not followed, and kindfs's own temporary files are left out.
   */
  watch<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: WatchOptions<S>,
  ): ResultStream<WatchEvent, FsError<Row<"watch"> | IfSignal<S>>>;
}

const mostQueued = 100_000;

interface Settings {
  readonly initial: boolean;
  readonly settleMs: number;
  readonly onReady: (() => void) | undefined;
  readonly signal: Signal;
}

class Watch implements Producer<WatchEvent>, Listener {
  /** Each gives an event, or throws an error. */
  private readonly queue = new Queue<() => WatchEvent>();
  private readonly bell = new Bell();
  private readonly inOrder = new Serial();
  /** The files that are being waited on, each with what ends its wait. */
  private readonly settling = new Map<
    string,
    { kind: WatchEvent["kind"]; stop: AbortController }
  >();
  private fatal: unknown;
  private closed = false;
  stop = (): Promise<void> => Promise.resolve();

  constructor(
    private readonly driver: Driver,
    private readonly path: string,
    private readonly isDirectory: boolean,
    private readonly settings: Settings,
  ) {}

  next(): Next<WatchEvent> {
    return this.queue.shift()?.() ?? WAIT;
  }

  async fill(): Promise<void> {
    while (this.queue.length === 0 && !this.closed) {
      if (this.fatal) throw this.fatal;
      await this.bell.wait(this.settings.signal);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const { stop } of this.settling.values()) stop.abort();
    this.bell.ring();
    await this.stop();
    await this.inOrder.drained();
  }

  ready(): void {
    try {
      if (!this.closed) callersCode(() => this.settings.onReady?.());
    } catch (thrown) {
      this.fatal = thrown;
      this.bell.ring();
    }
  }

  error(thrown: unknown): void {
    // This is how inotify says that the user's watches are used up.
    const failure = hasCode(thrown, "ENOSPC")
      ? fault("ENFILE", "the system's limit on watches is reached")
      : thrown;
    this.push(() => {
      throw failure;
    });
  }

  change({ kind, relative, isDirectory }: Change, initial: boolean): void {
    if (
      initial &&
      kind === "created" &&
      (!this.settings.initial || (relative === "" && this.isDirectory))
    )
      return;
    if (this.closed || relative.split(/[\\/]/).some(isStagingName)) return;
    const path = relative === "" ? this.path : prefixOf(this.path) + relative;
    const event: WatchEvent = { kind, path, type: isDirectory ? "directory" : "file" };
    const waiting = this.settling.get(path);
    if (kind !== "removed" && !isDirectory && this.settings.settleMs > 0) {
      if (!waiting) void this.settle(event);
      return;
    }
    waiting?.stop.abort();
    this.settling.delete(path);
    // Of a file that came and went before it was announced, nothing is said.
    if (waiting?.kind !== "created") this.announce(event);
  }

  private async settle(event: WatchEvent): Promise<void> {
    const { settleMs } = this.settings;
    const stop = new AbortController();
    this.settling.set(event.path, { kind: event.kind, stop });
    try {
      for (let last, since = 0; ; await sleep(Math.min(settleMs / 2, 100), stop.signal)) {
        // If it has gone, the event that says so ends this wait.
        const status = await this.driver
          .lstat(event.path)
          .catch((thrown: unknown) => (hasCode(thrown, "ENOENT") ? undefined : null));
        const state = status && `${status.ino} ${status.size} ${status.mtimeMs}`;
        if (state !== last || state === undefined) [last, since] = [state, performance.now()];
        else if (performance.now() - since >= settleMs) break;
      }
    } catch {
      return; // The wait was ended.
    }
    if (stop.signal.aborted) return;
    this.settling.delete(event.path);
    this.announce(event);
  }

  private announce(event: WatchEvent): void {
    const { driver } = this;
    if (!driver.unconfine) return this.push(() => event);
    // chokidar goes by names, which a swapped link could lead out of a root; the root's lookup cannot.
    void this.inOrder.run(async () => {
      const outside = await driver.lstat(event.path).then(
        () => false,
        (thrown: unknown) => hasCode(thrown, "ERR_OUTSIDE_ROOT", "EBADF") && (thrown ?? true),
      );
      if (hasCode(outside, "EBADF")) this.fatal = outside;
      if (!outside) this.push(() => event);
      this.bell.ring();
    });
  }

  private push(item: () => WatchEvent): void {
    if (this.queue.length >= mostQueued)
      this.fatal = fault("ENOMEM", `${mostQueued} changes were left unread`);
    if (!this.fatal) this.queue.push(item);
    this.bell.ring();
  }
}

/** The operation that watches, over a driver. */
export function watchOperations(driver: Driver): WatchOperations {
  return {
    watch: (given, options) =>
      streamOnPath("watch", given, options, async (path, { signal }) => {
        const depth = options?.maxDepth ?? Infinity;
        if (depth !== Infinity) integer("maxDepth", depth, 1);
        const settings = {
          initial: flag("initial", options?.initial),
          settleMs: integer("settleMs", options?.settleMs ?? 0),
          onReady: optionalCallback("onReady", options?.onReady),
          signal,
        };
        const watch = new Watch(
          driver,
          path,
          typeOf(await driver.stat(path)) === "directory",
          settings,
        );
        watch.stop = await startWatching(driver, path, depth, watch);
        return watch;
      }),
  };
}

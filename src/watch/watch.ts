/** The operation that watches. */
import { Condition } from "../async/condition.js";
import { Queue } from "../async/queue.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { trimSlashes } from "../paths/syntax.js";
import { withDetails } from "../errors/details.js";
import { callersCode, fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { type Next, type Producer, WAIT } from "../flow/cursor.js";
import type { ResultStream } from "../flow/result-stream.js";
import type { SignalOptions } from "../io/contracts.js";
import { flag, integer, optionalCallback } from "../operation/arguments.js";
import type { Steps } from "../operation/steps.js";
import type { WalkEntry } from "../trees/walk/walker.js";
import { joinNames, type Target } from "./look.js";
import type { Change } from "./scanner.js";
import { Settler } from "./settle.js";
import type { Names } from "./snapshot.js";
import { type Listener, Tracker } from "./tracker.js";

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
  /**
   * An entry for which this is true is left out, with all below it, and is neither watched nor read.
   * It is asked each time the entry's directory is read, so it should go by the entry alone.
   */
  readonly skip?: ((entry: WalkEntry) => boolean) | undefined;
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
   * the loop is left. Once things are quiet, replaying the events gives the tree as it is, unless there
   * was an `Err`. Changes in quick succession may come as one. Links in the path are followed, also when
   * they change; links below it are not, and kindfs's own temporary files are left out.
   */
  watch<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: WatchOptions<S>,
  ): ResultStream<WatchEvent, FsError<Row<"watch"> | IfSignal<S>>>;
}

/** A watch fails if the caller leaves this many events unread, which bounds its memory. */
const mostQueued = 100_000;

interface Settings {
  readonly initial: boolean;
  readonly settleMs: number;
  readonly onReady: (() => void) | undefined;
  readonly signal: Signal;
}

class Watch implements Producer<WatchEvent>, Listener {
  private readonly queue = new Queue<WatchEvent | { readonly thrown: unknown }>();
  private readonly changed = new Condition();
  private readonly settler: Settler;
  private readonly tracker: Tracker;
  private fatal: { readonly thrown: unknown } | undefined;
  private closing: Promise<unknown> | undefined;

  constructor(
    private readonly target: Target,
    private readonly settings: Settings,
  ) {
    this.settler = new Settler(target, settings.settleMs, ({ kind, names, isDirectory }) =>
      this.push({
        kind,
        path: joinNames(target.path, names),
        type: isDirectory ? "directory" : "file",
      }),
    );
    this.tracker = new Tracker(target, this);
  }

  next(): Next<WatchEvent> {
    const item = this.queue.shift();
    if (item && "thrown" in item) throw item.thrown;
    return item ?? WAIT;
  }

  async fill(): Promise<void> {
    while (this.queue.length === 0) {
      if (this.fatal) throw this.fatal.thrown;
      if (this.closing) return;
      await this.changed.wait(this.settings.signal);
    }
  }

  async close(): Promise<void> {
    this.closing ??= Promise.all([this.tracker.stop(), this.settler.stop()]);
    this.changed.notifyAll();
    await this.closing;
  }

  ready(): void {
    callersCode(() => this.settings.onReady?.());
  }

  change(change: Change, initial: boolean): void {
    const isTopDirectory = change.names.length === 0 && change.isDirectory;
    if (!initial || (this.settings.initial && !isTopDirectory)) this.settler.add(change);
  }

  error(names: Names, thrown: unknown): void {
    this.push({ thrown: withDetails(thrown, { path: joinNames(this.target.path, names) }) });
  }

  fail(thrown: unknown): void {
    this.fatal ??= { thrown };
    void this.close();
  }

  private push(item: WatchEvent | { readonly thrown: unknown }): void {
    if (this.closing) return;
    if (this.queue.length >= mostQueued)
      return this.fail(fault("ENOMEM", `${mostQueued} changes were left unread`));
    this.queue.push(item);
    this.changed.notifyAll();
  }
}

export function* watch(
  { driver, signal }: FileCall,
  path: string,
  options?: WatchOptions,
): Steps<Producer<WatchEvent>> {
  const maxDepth = options?.maxDepth ?? Infinity;
  if (maxDepth !== Infinity) integer("maxDepth", maxDepth, 1);
  const skip = optionalCallback("skip", options?.skip);
  const settings = {
    initial: flag("initial", options?.initial),
    settleMs: integer("settleMs", options?.settleMs ?? 0),
    onReady: optionalCallback("onReady", options?.onReady),
    signal,
  };
  // Not every system's `realpath` fails for all the paths that `stat` does, such as `file/`.
  yield* driver.stat(path);
  if (!driver.native) throw fault("ENOTSUP", "only the machine's own file system can be watched");
  const real = yield* driver.realpath(path);
  const lasting = trimSlashes(driver.lastingPath(path));
  const hasLinks = real !== process.getBuiltinModule("node:path").normalize(lasting);
  const linked = hasLinks ? lasting : undefined;
  return new Watch({ driver, path, real, linked, maxDepth, skip }, settings);
}

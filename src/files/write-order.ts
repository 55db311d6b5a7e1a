/** Makes overlapping writes to one file take effect in call order, however its path is spelled. */
import { KeyedMutex } from "../async/keyed-mutex.js";
import { Mutex } from "../async/mutex.js";
import { type Driver, perBackEnd, realPathOutside } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { foldCaseAndForm } from "../paths/names.js";
import { parentOf, prefixOf, splitPath, trimSlashes } from "../paths/syntax.js";
import { idOf } from "../driver/status.js";
import { alwaysIgnoresCase } from "../driver/windows/abilities.js";
import { tolerate } from "../operation/recovery.js";
import { waitUnlessAborted } from "../operation/signal.js";
import { byRunner, runWaiting, type Steps } from "../operation/steps.js";
import { followLinks } from "./follow-links.js";

interface Write {
  readonly driver: Driver;
  readonly path: string;
  readonly finished: Promise<void>;
}

/** The real path that a directory has, or will have once it and those above it are made. */
function* realDirectory(driver: Driver, path: string): Steps<string> {
  const real = yield* tolerate(realPathOutside(driver, path), "ENOENT");
  if (real !== undefined || parentOf(path) === trimSlashes(path)) return real ?? path;
  const above = yield* realDirectory(driver, parentOf(path));
  const { name } = splitPath(path);
  if (name === ".") return above;
  return name === ".." ? parentOf(above) : prefixOf(above) + name;
}

/** The writes of one back end. Files are identified only while writes overlap, since that takes calls. */
class WriteOrder {
  private readonly files = new KeyedMutex();
  /** Lookups overlap, but writes join the queues of their files in the order of their calls. */
  private readonly arrivalOrder = new Mutex();
  /** The directories that are being looked up. Writes that arrive together mostly share one. */
  private readonly lookups = new Map<string, { driver: Driver; real: Promise<string> }>();
  /** A number for each driver, since one spelling means different files in different roots. */
  private readonly driverNumbers = new WeakMap<Driver, number>();
  private driversSeen = 0;
  private active = 0;
  /** A write that started when no other was active, so that its file has not been looked up. */
  private unidentified: Write | undefined;

  constructor(private readonly exactPaths: boolean) {}

  async run<T>({ driver, signal }: FileCall, path: string, work: () => Steps<T>): Promise<T> {
    let finish = (): void => undefined;
    const write = { driver, path, finished: new Promise<void>((resolve) => (finish = resolve)) };
    try {
      if (this.active++ === 0) this.unidentified = write;
      else await waitUnlessAborted(this.earlierWrites(write), signal);
      return await runWaiting(work());
    } finally {
      if (this.unidentified === write) this.unidentified = undefined;
      this.active--;
      finish();
    }
  }

  /** Settles when the writes to the same file that were called earlier have finished. */
  private async earlierWrites(write: Write): Promise<void> {
    const { unidentified } = this;
    this.unidentified = undefined;
    if (unidentified) void this.earlierWrites(unidentified);
    // If the path cannot be looked up, the write itself will say why.
    const keys = this.keysOf(write).catch(() => []);
    // The spelling is a key too, which keeps the order if just one of two lookups fails.
    if (!this.driverNumbers.has(write.driver))
      this.driverNumbers.set(write.driver, this.driversSeen++);
    const spelling = `${String(this.driverNumbers.get(write.driver))} ${write.path}`;
    const { earlier } = await this.arrivalOrder.run(async () => ({
      earlier: this.files.reserve([spelling, ...(await keys)], write.finished),
    }));
    await earlier;
  }

  /** What two writes to one file share: its entry, and if it has several, its inode. */
  private async keysOf({ driver, path: given }: Write): Promise<string[]> {
    const { path, status } = await runWaiting(followLinks(driver, given));
    const real =
      prefixOf(await this.sharedRealDirectory(driver, parentOf(path))) + splitPath(path).name;
    if (this.exactPaths) return [alwaysIgnoresCase(driver) ? real.toLowerCase() : real];
    // Many file systems ignore case and Unicode form. Elsewhere this only makes a write wait needlessly.
    const entry = foldCaseAndForm(real);
    return status && status.nlink > 1 ? [entry, idOf(status)] : [entry];
  }

  private sharedRealDirectory(driver: Driver, path: string): Promise<string> {
    const running = this.lookups.get(path);
    if (running?.driver === driver) return running.real;
    const real = runWaiting(realDirectory(driver, path)).finally(() => this.lookups.delete(path));
    this.lookups.set(path, { driver, real });
    return real;
  }
}

/** Runs work on a path in its turn. A blocking call cannot wait for one, and goes at once. */
type InOrder = <T>(call: FileCall, path: string, work: () => Steps<T>) => Steps<T>;

/**
 * Makes a set of queues, one for each file. Paths that may be one file share a queue, unless
 * `exactPaths` is set. Locks set it, since a needless wait for a lock could last for ever.
 */
export function callOrder(exactPaths = false): InOrder {
  const orderOf = perBackEnd(() => new WriteOrder(exactPaths));
  return (call, path, work) => byRunner(work, () => orderOf(call.driver).run(call, path, work));
}

/** The queue that all writes share. */
export const inCallOrder: InOrder = /* @__PURE__ */ callOrder();

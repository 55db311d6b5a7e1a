/**
 * Makes overlapping writes to one file take effect in call order, however its path is spelled. Each write
 * looks its path up, which all can do at once, and then waits only for earlier writes to the same file.
 *
 * Nothing is looked up until it matters. What a path's last name leads to matters once another write
 * overlaps with it. Its directory matters once a write to an entry of the same name does.
 */
import { type Ticket, Turns } from "../../async/turns.js";
import { type Driver, perBackEnd } from "../../driver/driver.js";
import type { FileCall } from "../../driver/file-call.js";
import { isPlainHost } from "../../driver/host-driver.js";
import { refuseLongPath } from "../../driver/path-length.js";
import { lookQuickly } from "../../driver/quick/look.js";
import { hasInode, idOf, type Status, typeOf } from "../../driver/status.js";
import { alwaysIgnoresCase } from "../../driver/windows/abilities.js";
import { ignoreFailure } from "../../operation/recovery.js";
import { waitUnlessAborted } from "../../operation/signal.js";
import { byRunner, runWaiting, type Steps } from "../../operation/steps.js";
import { foldCaseAndForm } from "../../paths/names.js";
import { endsInSlash, parentOf, prefixOf, splitPath } from "../../paths/syntax.js";
import { followLinks } from "../follow-links.js";
import { findNewDirectory, findRealDirectory, type RealDirectory } from "./real-directory.js";

/**
 * What the lookup saw at a write's own path, which can save the write a call. It is only a hint, since
 * anything may have changed. A link, a device and a path that was not looked up are `"unknown"`.
 */
export type Seen = "file" | "nothing" | "no directory" | "unknown";

type Work<T> = (seen: Seen) => Steps<T>;

/** A name in a directory, as some path spells it. */
interface Entry {
  readonly driver: Driver;
  readonly path: string;
  /** What all the spellings of its name have in common. */
  readonly name: string;
  directory: Promise<RealDirectory> | undefined;
}

interface Write {
  /** What its own path names, before any link there is followed. */
  readonly entry: Entry;
  readonly ticket: Ticket;
  seen: Seen;
  namesakes: Namesakes | undefined;
}

/** The active writes to entries of one name. It is itself the key of the entry that the first one writes. */
interface Namesakes {
  readonly first: Entry;
  count: number;
  /** Whether the last one's directory was missing, as when a site is built. The next one's is likely to be. */
  inNewDirectories: boolean;
}

function directoryOf(entry: Entry): Promise<RealDirectory> {
  return (entry.directory ??= findRealDirectory(entry.driver, parentOf(entry.path)));
}

function seenIn(status: Status | undefined): Seen {
  if (status === undefined) return "nothing";
  return typeOf(status) === "file" ? "file" : "unknown";
}

/** The writes of one back end. */
class WriteOrder {
  private readonly turns = new Turns();
  private readonly byName = new Map<string, Namesakes>();
  /** A number for each driver, since one spelling means different files in different roots. */
  private readonly driverNumbers = new WeakMap<Driver, number>();
  private driversSeen = 0;
  private active = 0;
  /** A write that began when no other was active, so that it has not been looked up. */
  private lone: Write | undefined;

  constructor(private readonly exactPaths: boolean) {}

  async run<T>({ driver, signal }: FileCall, path: string, work: Work<T>): Promise<T> {
    const ticket = this.turns.take();
    const entry = this.entryAt(driver, path);
    const write: Write = { entry, ticket, seen: "unknown", namesakes: undefined };
    try {
      if (this.active++ === 0) this.lone = write;
      else {
        if (this.lone) this.lookUp(this.lone);
        this.lone = undefined;
        this.lookUp(write);
        await waitUnlessAborted(ticket.turn, signal);
        driver.noteWait?.();
      }
      return await runWaiting(work(write.seen));
    } finally {
      if (this.lone === write) {
        this.lone = undefined;
        this.turns.setKeys(ticket, []);
      }
      this.active--;
      // One that ends before its turn keeps its place until then, so that nobody behind it overtakes.
      if (ticket.hasTurn) this.leave(write);
      else void ticket.turn.then(() => this.leave(write));
    }
  }

  private leave({ ticket, namesakes }: Write): void {
    this.turns.giveBack(ticket);
    if (namesakes && --namesakes.count === 0) this.byName.delete(namesakes.first.name);
  }

  /**
   * Every way must end in {@link identify}, since a ticket with no keys holds up all later ones. If a lookup
   * fails, the write itself will say why.
   */
  private lookUp(write: Write): void {
    if (endsInSlash(write.entry.path)) this.identify(write);
    else if (this.byName.get(write.entry.name)?.inNewDirectories)
      void this.lookForNewDirectory(write);
    else this.lookAtEntry(write);
  }

  /** If the directory is missing, there is no entry in it to look at. */
  private async lookForNewDirectory(write: Write): Promise<void> {
    const { entry } = write;
    const directory = await findNewDirectory(entry.driver, parentOf(entry.path));
    if (directory === undefined) return this.lookAtEntry(write);
    entry.directory = Promise.resolve(directory);
    write.seen = "no directory";
    this.identify(write);
  }

  private lookAtEntry(write: Write): void {
    const { driver, path } = write.entry;
    const found = (status: Status | undefined): void => {
      write.seen = seenIn(status);
      this.identify(write, status);
    };
    const follow = (): void =>
      void runWaiting(ignoreFailure(followLinks(driver, path))).then((target) => {
        if (target?.path === path) found(target.status);
        else this.identify(write, target?.status, this.entryAt(driver, target?.path ?? path));
      });
    if (isPlainHost(driver)) lookQuickly(path, found, follow);
    else follow();
  }

  /** Gives a write's ticket what two writes to one file share: its entry, and if it has several, its inode. */
  private identify(write: Write, status?: Status, target = write.entry): void {
    const { ticket, entry } = write;
    // The spelling is a key too, which keeps the order if just one of two lookups fails.
    const keys: unknown[] = [`${this.numberOf(entry.driver)} ${entry.path}`];
    if (!this.exactPaths && status && status.nlink > 1 && hasInode(status)) keys.push(idOf(status));
    const addEntry = (key: unknown): void => this.turns.setKeys(ticket, [...keys, key]);

    const namesakes = this.joinNamesakes(target);
    write.namesakes = namesakes;
    if (namesakes.count === 1) addEntry(namesakes);
    else void this.keyAmong(namesakes, write, target).then(addEntry);
  }

  private joinNamesakes(entry: Entry): Namesakes {
    const { name } = entry;
    let namesakes = this.byName.get(name);
    if (namesakes === undefined) {
      namesakes = { first: entry, count: 0, inNewDirectories: false };
      this.byName.set(name, namesakes);
    }
    namesakes.count++;
    return namesakes;
  }

  /** The key of an entry that may or may not be the one that the first of its namesakes writes. */
  private async keyAmong(namesakes: Namesakes, write: Write, entry: Entry): Promise<unknown> {
    const findingFirst = directoryOf(namesakes.first);
    const own = await directoryOf(entry);
    namesakes.inNewDirectories = own.isMissing;
    if (own.isMissing && write.seen === "nothing") write.seen = "no directory";
    const directory = this.fold(entry.driver, own.path);
    const firstDirectory = this.fold(entry.driver, (await findingFirst).path);
    return directory === firstDirectory ? namesakes : prefixOf(directory) + entry.name;
  }

  private entryAt(driver: Driver, path: string): Entry {
    return { driver, path, name: this.fold(driver, splitPath(path).name), directory: undefined };
  }

  /** What all the spellings of a name, or of a real path, have in common. */
  private fold(driver: Driver, text: string): string {
    // Many file systems ignore case and Unicode form. Elsewhere this only makes a write wait needlessly.
    if (!this.exactPaths) return foldCaseAndForm(text);
    return alwaysIgnoresCase(driver) ? text.toLowerCase() : text;
  }

  private numberOf(driver: Driver): number {
    let number = this.driverNumbers.get(driver);
    if (number === undefined) this.driverNumbers.set(driver, (number = this.driversSeen++));
    return number;
  }
}

/** Runs work on a path in its turn. A blocking call cannot wait for one, and goes at once. */
type InOrder = <T>(call: FileCall, path: string, work: Work<T>) => Steps<T>;

/**
 * Makes a set of queues, one for each file. Paths that may be one file share a queue, unless
 * `exactPaths` is set. Locks set it, since a needless wait for a lock could last for ever.
 */
export function callOrder(exactPaths = false): InOrder {
  const orderOf = perBackEnd(() => new WriteOrder(exactPaths));
  return (call, path, work) => {
    refuseLongPath(call.driver, path);
    return byRunner(
      () => work("unknown"),
      () => orderOf(call.driver).run(call, path, work),
    );
  };
}

/** The queue that all writes share. */
export const inCallOrder: InOrder = /* @__PURE__ */ callOrder();

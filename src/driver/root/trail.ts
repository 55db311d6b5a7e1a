/**
 * Keeps the directories of one lookup open until the event loop turns, for a call that follows at once.
 * Opening them takes a trip to the thread pool each, in turn; checking them all takes the time of one.
 */
import { nextTurn } from "../../operation/event-loop.js";
import { ignoreFailure } from "../../operation/recovery.js";
import { runWaiting } from "../../operation/steps.js";
import { spareHolders } from "../descriptor-limit.js";
import type { Driver } from "../driver.js";
import { prefixOf } from "../../paths/syntax.js";
import { idOf } from "../status.js";
import type { Anchor, Hold } from "./anchor.js";

interface Held {
  readonly name: string;
  readonly hold: Hold;
  /** Its path in the directory above it, which is held too. */
  readonly entry: string;
  id?: string | undefined;
}

/** Each directory takes a descriptor. */
const longest = 8;

/** The way from a root to one directory. One lookup has it at a time, from `take` until `giveBack`. */
export class Trail {
  readonly #held: Held[] = [];
  #taken = false;
  #ended = false;
  #expiring = false;
  #releasing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly base: Driver,
    private readonly anchor: Anchor,
    private readonly top: Hold,
  ) {}

  /** Takes it, if it is free and can lead through these names. */
  take(names: readonly string[]): boolean {
    if (this.#taken || this.#ended || !this.anchor.raceFree) return false;
    if (names.length === 0 || names.length > longest) return false;
    return (this.#taken = true);
  }

  /** Holds the directory that the names lead to now, if there is no link or failure on the way. */
  async reach(names: readonly string[]): Promise<Hold | undefined> {
    const held = this.#held;
    this.#cut(held.findIndex(({ name }, at) => name !== names[at]));
    const stands = await Promise.all(held.map((one) => this.#stands(one)));
    this.#cut(stands.indexOf(false));
    for (const name of names.slice(held.length)) {
      const entry = prefixOf((held.at(-1)?.hold ?? this.top).path) + name;
      const hold = await runWaiting(ignoreFailure(this.anchor.directory(entry)));
      if (hold === undefined) return void this.#cut(0);
      held.push({ name, hold, entry });
      spareHolders.add(this);
    }
    return held.at(-1)?.hold;
  }

  giveBack(): void {
    this.#taken = false;
    if (this.#ended) return this.#cut(0);
    if (this.#expiring) return;
    this.#expiring = true;
    void nextTurn().then(() => {
      this.#expiring = false;
      if (!this.#taken) this.#cut(0);
    });
  }

  /** Lets go of every directory, as soon as no lookup has them, and keeps none from now on. */
  async end(): Promise<void> {
    this.#ended = true;
    if (this.#taken) spareHolders.delete(this);
    else this.#cut(0);
    await this.#releasing;
  }

  /** Whether a directory is still the entry that it was. No other can have its inode while it is held. */
  async #stands(held: Held): Promise<boolean> {
    const idAt = (steps: ReturnType<Driver["stat"]>): Promise<string | undefined> =>
      runWaiting(steps).then(idOf, () => undefined);
    const now = idAt(this.base.lstat(held.entry));
    held.id ??= await idAt(this.base.stat(held.hold.path));
    return (await now) === held.id && held.id !== undefined;
  }

  /** Lets go of the directories from an index on. None was read or written, so a failure loses nothing. */
  #cut(from: number): void {
    if (from < 0 || from >= this.#held.length) return;
    const closing = this.#held
      .splice(from)
      .map(({ hold }) => runWaiting(ignoreFailure(hold.release())));
    const releasing: Promise<void> = Promise.all([this.#releasing, ...closing]).then(() => {
      if (this.#releasing === releasing && this.#held.length === 0) spareHolders.delete(this);
    });
    this.#releasing = releasing;
  }
}

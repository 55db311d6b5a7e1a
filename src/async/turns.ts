/** Gives turns in order of arrival among those who share a key, where the keys are learnt some time after. */
import { Queue } from "./queue.js";

/** One place in the line. */
export class Ticket {
  /** What it must have to itself, once that is known. */
  keys: readonly unknown[] | undefined;
  /** How many of its keys an earlier ticket still has. */
  ahead = 0;
  /** The tickets that are next for one of its keys. */
  readonly behind: Ticket[] = [];
  hasTurn = false;
  private announce: () => void = () => undefined;
  /** Settles when every earlier ticket that shares a key with it has been given back. */
  readonly turn = new Promise<void>((resolve) => (this.announce = resolve));

  begin(): void {
    this.hasTurn = true;
    this.announce();
  }
}

/** A ticket waits only for earlier ones, so no two can wait for each other. */
export class Turns {
  /** The tickets that have not joined their keys' lines, since their keys or an earlier ticket's are unknown. */
  private readonly arrivals = new Queue<Ticket>();
  private readonly lastWithKey = new Map<unknown, Ticket>();

  take(): Ticket {
    const ticket = new Ticket();
    this.arrivals.push(ticket);
    return ticket;
  }

  /** Call it once for each ticket. No later ticket gets its turn until then. */
  setKeys(ticket: Ticket, keys: readonly unknown[]): void {
    ticket.keys = keys;
    for (let first = this.arrivals.first; first?.keys; first = this.arrivals.first) {
      this.arrivals.shift();
      this.joinLines(first, first.keys);
    }
  }

  /** Ends a ticket's turn, which must have come. */
  giveBack(ticket: Ticket): void {
    for (const key of ticket.keys ?? [])
      if (this.lastWithKey.get(key) === ticket) this.lastWithKey.delete(key);
    for (const next of ticket.behind) if (--next.ahead === 0) next.begin();
  }

  private joinLines(ticket: Ticket, keys: readonly unknown[]): void {
    for (const key of keys) {
      const last = this.lastWithKey.get(key);
      this.lastWithKey.set(key, ticket);
      if (last === undefined || last === ticket) continue;
      last.behind.push(ticket);
      ticket.ahead++;
    }
    if (ticket.ahead === 0) ticket.begin();
  }
}

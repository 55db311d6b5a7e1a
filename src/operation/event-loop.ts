/** Lets timers, signals and I/O run during a long loop that waits only for promises. */

/** In seconds. A loop keeps the event loop waiting for about twice this long at most. */
const slice = 0.005;

let askedAt = 0;
let turn: Promise<void> | undefined;

/**
 * Settles on a later turn of the event loop. Use it in place of `setImmediate`, which fake timers
 * replace and jsdom lacks.
 */
export function nextTurn(): Promise<void> {
  return process.getBuiltinModule("node:timers/promises").scheduler.yield();
}

/** Settles once the event loop has polled for I/O and signals, which it is sure to do between two turns. */
export function nextPoll(): Promise<void> {
  return nextTurn().then(nextTurn);
}

/**
 * A promise to wait for if the event loop has been kept waiting, and otherwise nothing. It asks for
 * a turn now and then, and sees whether that has come. So a loop that does I/O is never held up.
 */
export function overdueTurn(): Promise<void> | undefined {
  // Fake timers stop `Date` and `performance`, but not this clock.
  const now = process.uptime();
  if (now - askedAt < slice) return undefined;
  if (turn) return turn;
  askedAt = now;
  turn = nextTurn().then(() => (turn = undefined));
  return undefined;
}

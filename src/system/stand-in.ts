/** What the top-level functions use in place of the machine's file system, while a test says so. */
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";

/** A file system, in the two ways in which a top-level function needs it. */
export interface StandIn {
  /** An asynchronous function hands its call to the operation of the same name. */
  readonly operations: Readonly<Record<string, (...args: unknown[]) => unknown>>;
  /** A blocking function runs on this. */
  readonly driver: Driver;
  /** Throws the fault that a blocking call is to meet, if there is one. */
  readonly screen: (call: FileCall) => void;
}

/** The one in use. Outside tests there is none. */
export let standIn: StandIn | undefined;

let stack: StandIn[] = [];

/** Puts a stand-in above any others, and gives the function that takes it out, wherever it is by then. */
export function pushStandIn(added: StandIn): () => void {
  stack.push((standIn = added));
  return () => {
    stack = stack.filter((one) => one !== added);
    standIn = stack.at(-1);
  };
}

/** A file system that one copy of kindfs has put in use, as the other copies reach it. */
export interface Loan {
  /** The `pushStandIn` of the copy that it is from. */
  readonly lender: unknown;
  readonly operations: StandIn["operations"];
  readonly blocking: StandIn["operations"];
}

const key: unique symbol = /* @__PURE__ */ Symbol.for("kindfs.loans");

/** Jest loads a new copy after `resetModules`, so the loans are kept where every copy finds them. */
type Holder = { [key]?: Loan[] };

/** Offers a file system to the other copies, and gives the function that takes it back. */
export function lend(loan: Loan): () => void {
  const holder = globalThis as Holder; // Sound: only this file uses that key.
  (holder[key] ??= []).push(loan);
  return () => void (holder[key] = holder[key]?.filter((one) => one !== loan) ?? []);
}

/** The latest loan, if it is from another copy. It goes before any stand-in of this one. */
export function borrowed(): Loan | undefined {
  const latest = (globalThis as Holder)[key]?.at(-1); // Sound: as above.
  return latest?.lender === pushStandIn ? undefined : latest;
}

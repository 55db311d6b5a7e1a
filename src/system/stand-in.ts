/** What the top-level functions use in place of the machine's file system, while a test says so. */

type ByName = Readonly<Record<string, (...args: unknown[]) => unknown>>;

/** A file system in both forms. A top-level function hands its call to the operation of the same name. */
export interface StandIn {
  readonly operations: ByName;
  readonly blocking: ByName;
}

/**
 * Jest loads a new copy of kindfs after `resetModules`, so those from `useHost` are kept where every copy
 * finds them. Copies of release 1.1 read this list too, so the key and the shape of an entry must stay.
 */
const key: unique symbol = /* @__PURE__ */ Symbol.for("kindfs.loans");
const shared: typeof globalThis & { [key]?: StandIn[] } = globalThis;

/** A test runner's mock of node:fs is this copy's alone, since the next may be loaded without it. */
const mocks: StandIn[] = [];

/** The stand-in that is in use. Outside tests there is none. */
export function currentStandIn(): StandIn | undefined {
  return shared[key]?.at(-1) ?? mocks[0];
}

/** Puts a stand-in above any others, and gives the function that takes it out, wherever it is by then. */
export function pushStandIn(added: StandIn): () => void {
  shared[key] = [...(shared[key] ?? []), added];
  return () => void (shared[key] = shared[key]?.filter((one) => one !== added) ?? []);
}

/** Puts a stand-in below all others, for good. Only the first that is given counts. */
export function useMock(make: () => StandIn): void {
  if (mocks.length === 0) mocks.push(make());
}

/** A stand-in from a `FileSystem` and the synchronous operations that go with it. */
export function standInOf(operations: object, blocking: object): StandIn {
  // Sound: only the name of an operation is looked up, and it is given the caller's own arguments.
  return { operations: operations as ByName, blocking: blocking as ByName };
}

// The compiler cannot relate two declarations of some generic functions, even identical ones. Those
// are compared on what calls of them give. `k` is the entry point, and `main` is kindfs.
import type { Release } from "./frozen.js";

/** Each of these gives a conditional type, or a union from which its type parameter is wrongly inferred. */
const conditional: Record<string, string> = {
  "kindfs/fp-ts bracket": 'k.bracket(k.open("a"), (file) => k.readAll(file))',
  bracket: 'k.bracket(k.open("a"), () => failed)',
  bufferedReader: "k.bufferedReader(k.fromWebReadable(new Blob([]).stream()))",
  bufferedWriter: "k.bufferedWriter(k.fromNodeWritable(process.stdout))",
  findCause: '[k.findCause(0, "InvalidJson"), k.findCause(0, "Own")] as const',
  forKinds: `[k.forKinds(["NotFound", "A"], (e) => e.kind), k.forKinds(["Io"] as "Io"[], k.keep),
    k.forKinds([] as string[], () => ({ kind: "C" }))] as const`,
  pipe: "[k.pipe(), k.pipe<Own>()] as const",
  "kindfs/fp-ts recover":
    'k.toTaskEither(() => failed.mapErr(k.recover({ A: () => k.readText("a") })))',
  recover: "failed.orElse(k.recover({ A: () => main.exists('a') }))",
  scoped: 'k.scoped(async function* (own) { yield* own(main.create("a")); return failed; })',
  translate: 'failed.mapErr(k.translate({ A: () => ({ kind: "C" }), B: k.keep }))',
  translator: 'failed.mapErr(k.translator<Own>()({ A: () => ({ kind: "C" }), B: k.keep }))',
};

const all = (...calls: string[]) => `[${calls.join(", ")}] as const`;

const updates = [
  'k.updateJson("a", schema, (n) => n + 1)',
  'k.updateJson("a", schema, (n) => (n > 0 ? n : main.fail({ kind: "A" })), { initial: 0 })',
];
const waitingUpdates = [
  'k.updateJson("a", schema, () => failed, { signal })',
  'k.updateJson("a", schema, async (n) => n + 1, { wait: false })',
];
const copies = [
  'k.copyTree("a", "b")',
  'k.copyTree("a", "b", { overwrite: true, into: main.host })',
  'k.copyTree("a", "b", { overwrite: 0 as any })',
];
const cancellableCopies = [
  'k.copyTree("a", "b", { signal })',
  'k.copyTree("a", "b", { signal, overwrite: true })',
];

/** `updateJson`, and every function whose type leads to it through a `FileSystem`. */
const reachingUpdateJson: Record<string, string> = {
  "kindfs/sync updateJson": all(...updates),
  updateJson: all(...updates, ...waitingUpdates),
  "kindfs/sync copyTree": all(...copies),
  copyTree: all(...copies, ...cancellableCopies),
  "kindfs/fp-ts openRoot": 'k.fromTaskEither(k.openRoot("a"))',
  openRoot: 'k.openRoot("a")',
  host: "k.host",
  fileSystem: "k.fileSystem({})",
  taskFileSystem: "k.taskFileSystem(main.host)",
  sweepFaults: `k.sweepFaults(async () => main.host, (files) => files.exists("a"),
    (outcome, run) => outcome.isOk() && run.fileSystem.stat(run.fault!.op), { useHost: true })`,
  useHost: "k.useHost(main.host)",
  withFaults: 'k.withFaults(main.host, [{ op: "stat", kind: "Io" }] as const)',
};

export const hasUpdateJson = ({ rows }: Release) => rows.some(({ op }) => op === "updateJson");

/** The call on which to compare a function, if its declarations cannot be compared. */
export function callOf(release: Release, entry: string, name: string): string | undefined {
  const calls = hasUpdateJson(release) ? { ...conditional, ...reachingUpdateJson } : conditional;
  return calls[`${entry} ${name}`] ?? calls[name];
}

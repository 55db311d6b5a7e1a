// A user's module. It is compiled without skipLibCheck, and with declarations, which need every
// inferred type to have a name that the user can reach.
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import { run } from "kindfs/os";
import { withFaults } from "kindfs/testing";
import { ok, type ResultAsync } from "neverthrow";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function kindsAre<Expected>(): <E extends k.Tagged>(
  result: ResultAsync<unknown, E>,
  ...proof: Same<E["kind"], Expected> extends true ? [] : [never]
) => void;

const Task = t.type({ name: t.string });
const signal = AbortSignal.timeout(1);

export const load = (path: string) =>
  k
    .readJson(path, Task)
    .mapErr(k.translateSome({ NotFound: (e) => ({ kind: "Unavailable", path: e.path }) }));
export const name: ResultAsync<string, unknown> = load("a").map((task) => task.name);
kindsAre<Exclude<k.Row<"readJson">, "NotFound"> | "Unavailable">()(load("a"));

export const table = k.translator<k.FsError<"Io" | "InvalidPath" | "PermissionDenied">>()({
  Io: k.keep,
  InvalidPath: () => ({ kind: "Bad" }),
  PermissionDenied: k.keep,
});
export const rules = { Io: k.keep };
kindsAre<"Io" | "Bad" | "PermissionDenied">()(k.exists("a").mapErr(table));
kindsAre<"Io">()(
  k
    .exists("a")
    .orElse(k.recover({ InvalidPath: () => ok(false), PermissionDenied: () => ok(false) })),
);
kindsAre<k.Row<"writeFile"> | "AlreadyExists" | "Aborted" | "TimedOut">()(
  k.writeFile("a", "", { exclusive: true, signal }),
);
kindsAre<k.Row<"copyFile">>()(k.copyFile("a", "b", { overwrite: true }));
kindsAre<k.Row<"run">>()(run("a"));
kindsAre<k.Row<"exists">>()(k.retry(() => k.exists("a"), { kinds: ["Io"] }));

export const copied = k.scoped(async function* (own) {
  const from = yield* own(k.open("a"));
  const to = yield* own(k.bufferedWriter(yield* own(k.create("b"))));
  return k.copy(from, to);
});
kindsAre<k.Row<"open" | "create" | "read" | "write" | "close">>()(copied);

export const total: ResultAsync<number, unknown> = k
  .readLines("a")
  .reduce((sum, line) => sum + line.length, 0);
export const task = pipe(
  fp.readJson("a", Task),
  TE.mapLeft(fp.translateSome({ Io: () => ({ kind: "Broken" }) })),
);
export const faulty = withFaults(k.host, [{ op: "writeFile", kind: "NoSpace" }]);
export const { readFile, openFile, copyTree } = faulty;
export const lazy = { read: fp.readJson, copy: fp.copy, bracket: k.bracket, lines: k.lines };

export const empty = k
  .readText("a")
  .andThen((text) => (text ? ok(text) : k.fail({ kind: "Empty" })));
kindsAre<k.Row<"readText"> | "Empty">()(empty);
export const status = k.matchSome({ NotFound: () => 404 }, () => 500);
export const exitCode = k.match({ NotFound: () => 66, Io: () => 74 });
export const missing = (error: k.FsError, kinds: "NotFound"[]) =>
  k.hasKind(error, ...kinds) ? error : undefined;
export const { readJson, writeJson } = faulty;
export const combinators = {
  fail: k.fail,
  match: k.match,
  matchSome: k.matchSome,
  hasKind: k.hasKind,
  translate: k.translate,
};

export const timed = (signal: AbortSignal) => k.readText("a", { signal });
export const using = <R extends k.Resource>(resource: R) => k.bracket(resource, () => ok(1));
export const buffer = <W extends k.Writer<unknown>>(writer: W) => k.bufferedWriter(writer);
export const runTask = fp.run;
export const unpacked = k.toWebReadable(k.stdin).pipeThrough(new DecompressionStream("gzip"));
export const packing = k.fromWebWritable(new CompressionStream("gzip").writable);
export const body = k.fromWebReadable(new Blob([]).stream());

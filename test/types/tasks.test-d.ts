// The errors of an Either or a task that a callback gives are in the type of the whole.
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as RTE from "fp-ts/lib/ReaderTaskEither.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import { ok, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import { runMain } from "kindfs/os";

declare function kinds<E extends { kind: string }>(task: TE.TaskEither<E, unknown>): E["kind"];
declare function valueOf<T>(task: TE.TaskEither<unknown, T>): T;
type A = { kind: "A" };
type B = { kind: "B" };
declare const stream: k.ResultStream<string, A>;
declare const task: TE.TaskEither<B, number>;
declare const either: E.Either<B, number>;
declare const writer: k.TextWriter<B>;

test("a stream's own folds have the Left of their callback", () => {
  expectTypeOf(stream.forEach(() => task())).toEqualTypeOf<ResultAsync<void, A | B>>();
  expectTypeOf(stream.forEach(() => either)).toEqualTypeOf<ResultAsync<void, A | B>>();
  expectTypeOf(
    stream.forEach(async (line) =>
      line ? E.left({ kind: "C" as const }) : line.length ? either : undefined,
    ),
  ).toEqualTypeOf<ResultAsync<void, A | B | { kind: "C" }>>();
  const record: Record<string, any> = {};
  expectTypeOf(stream.reduce((sum, line) => (line ? sum : E.left({} as B)), record)).toEqualTypeOf<
    ResultAsync<Record<string, any>, A | B>
  >();
});

test("an Either that is the sum adds no error", () => {
  expectTypeOf(stream.reduce((sum) => sum, either)).toEqualTypeOf<
    ResultAsync<E.Either<B, number>, A>
  >();
  const none = null as E.Either<B, number> | null;
  expectTypeOf(stream.reduce(() => either, none)).toEqualTypeOf<ResultAsync<typeof none, A>>();
  const word = "none" as E.Either<B, number> | "none";
  expectTypeOf(stream.reduce(() => either, word)).toEqualTypeOf<ResultAsync<typeof word, A>>();
  // @ts-expect-error A sum that starts as a word would carry the Left along.
  void stream.reduce((sum, line) => (line ? sum + line : E.left({} as B)), "heading");
});

test("forEach takes a callback that is generic, or that gives some other function", () => {
  const each = <Out>(fn: (line: string) => Out): ResultAsync<void, A | k.FailureOf<Out>> =>
    stream.forEach(fn);
  expectTypeOf(each(() => k.fail({} as B))).toEqualTypeOf<ResultAsync<void, A | B>>();
  expectTypeOf(stream.forEach(() => () => Promise.resolve())).toEqualTypeOf<ResultAsync<void, A>>();
  expectTypeOf(stream.forEach(() => ({}) as any)).toEqualTypeOf<ResultAsync<void, unknown>>();
});

test("the folds of a pipe infer their values, and join the errors", () => {
  expectTypeOf(
    pipe(
      stream,
      fp.forEach((line) => (line.length > 0 ? task : TE.right(1))),
    ),
  ).toEqualTypeOf<TE.TaskEither<A | B, void>>();
  expectTypeOf(
    pipe(
      stream,
      fp.forEach((line) => writer.write(line)),
    ),
  ).toEqualTypeOf<TE.TaskEither<A | B, void>>();
  expectTypeOf(pipe(stream, fp.forEach(console.log))).toEqualTypeOf<TE.TaskEither<A, void>>();
  expectTypeOf(
    pipe(
      stream,
      fp.reduce(0, (sum, line) =>
        pipe(
          task,
          TE.map((n) => sum + n + line.length),
        ),
      ),
    ),
  ).toEqualTypeOf<TE.TaskEither<A | B, number>>();
  expectTypeOf(
    pipe(
      stream,
      fp.reduce([] as string[], (all, line) => E.right([...all, line])),
    ),
  ).toEqualTypeOf<TE.TaskEither<A, string[]>>();
  expectTypeOf(pipe(stream, fp.toArray)).toEqualTypeOf<TE.TaskEither<A, string[]>>();
  const each = <T>(fn: (line: string) => TE.TaskEither<B, T>) => pipe(stream, fp.forEach(fn));
  expectTypeOf(each(() => task)).toEqualTypeOf<TE.TaskEither<A | B, void>>();
  // @ts-expect-error -- It has no environment to give the task.
  fp.forEach(() => RTE.ask<string>());
  // @ts-expect-error -- The task's value is not the sum.
  fp.reduce("", () => task);
});

test("recover takes its kinds out, and adds the values and errors of its tasks", () => {
  const recovered = pipe(
    fp.exists("a"),
    TE.orElseW(fp.recover({ InvalidPath: (e) => TE.right(e.path), Io: () => task })),
  );
  expectTypeOf(recovered).toEqualTypeOf<
    TE.TaskEither<B | k.FsError<"PermissionDenied">, boolean | string | number>
  >();
  const shared = pipe(
    fp.exists("a"),
    TE.orElseW(fp.recover(fp.forKinds(["NotFound", "InvalidPath"], () => TE.right(false)))),
  );
  expectTypeOf(shared).toEqualTypeOf<
    TE.TaskEither<k.FsError<"PermissionDenied" | "Io">, boolean>
  >();
});

test("updateJson and writeFileAtomic have the errors of a task or an Either", () => {
  type Row = k.Row<"updateJson">;
  expectTypeOf(kinds(fp.updateJson("a", t.number, () => task))).toEqualTypeOf<Row | "B">();
  expectTypeOf(kinds(fp.updateJson("a", t.number, () => either))).toEqualTypeOf<Row | "B">();
  expectTypeOf(kinds(fp.updateJson("a", t.number, (n) => TE.right(n)))).toEqualTypeOf<Row>();
  const anything = z.record(z.string(), z.any());
  expectTypeOf(kinds(fp.updateJson("a", anything, () => E.left({} as B)))).toEqualTypeOf<
    Row | "B"
  >();
  expectTypeOf(kinds(fp.writeFileAtomic("a", () => task))).toEqualTypeOf<
    k.Row<"writeFileAtomic"> | "B"
  >();
});

test("a Left that a file holds is no error", () => {
  const schema = {} as t.Type<E.Either<string, number> | null>;
  type Errors = k.KindfsError<k.Row<"updateJson">>;
  expectTypeOf(fp.updateJson("a", schema, () => E.left("stored"))).toEqualTypeOf<
    TE.TaskEither<Errors, E.Either<string, number> | null>
  >();
  expectTypeOf(kinds(fp.updateJson("a", schema, () => TE.left({} as B)))).toEqualTypeOf<
    Errors["kind"] | "B"
  >();
});

test("a bare {} hides a failure on the other branch, and ok({}) does not", () => {
  const schema = t.partial({ locked: t.boolean });
  const locked = k.fail({ kind: "Locked" });
  type Row = k.Row<"updateJson">;
  expectTypeOf(kinds(fp.updateJson("a", schema, () => ({})))).toEqualTypeOf<Row>();
  expectTypeOf(
    kinds(fp.updateJson("a", schema, (s) => (s.locked ? locked : {}))),
  ).toEqualTypeOf<Row>();
  expectTypeOf(
    kinds(fp.updateJson("a", schema, (s) => (s.locked ? locked : ok({})))),
  ).toEqualTypeOf<Row | "Locked">();
});

test("scoped has the errors of what it owns, steps through and returns", () => {
  const scope = fp.scoped(async function* (own, step) {
    const file = yield* own(fp.open("a"));
    expectTypeOf(yield* step(task)).toEqualTypeOf<number>();
    expectTypeOf(yield* step(E.right("a"))).toEqualTypeOf<string>();
    yield* file.stat();
    return fp.exists(file.name);
  });
  expectTypeOf(kinds(scope)).toEqualTypeOf<k.Row<"open" | "close" | "file.stat"> | "B">();
  expectTypeOf(valueOf(scope)).toEqualTypeOf<boolean>();
});

test("runMain checks its exit codes against a task's errors", () => {
  expectTypeOf(runMain(task(), { B: 2 })).toEqualTypeOf<Promise<void>>();
  void runMain(task, { B: 2 });
  void runMain((signal) => fp.readText("a", { signal }), { Aborted: 2 });
  // @ts-expect-error -- The task has no such kind.
  void runMain(task, { A: 2 });
});

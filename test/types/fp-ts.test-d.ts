import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";

declare function kinds<E extends { kind: string }>(task: TE.TaskEither<E, unknown>): E["kind"];
declare function valueOf<T>(task: TE.TaskEither<unknown, T>): T;
declare const signal: AbortSignal;
declare const root: k.Root;

test("the rows are the same, and options still change them", () => {
  expectTypeOf(fp.exists("a")).toEqualTypeOf<
    TE.TaskEither<k.FsError<"PermissionDenied" | "InvalidPath" | "Io">, boolean>
  >();
  expectTypeOf(kinds(fp.readFile("a"))).toEqualTypeOf<k.Row<"readFile">>();
  expectTypeOf(kinds(fp.writeFile("a", "", { exclusive: true, signal }))).toEqualTypeOf<
    k.Row<"writeFile"> | "AlreadyExists" | "Aborted" | "TimedOut"
  >();
  expectTypeOf(
    kinds(fp.taskFileSystem(root).copyFile("a", "b", { overwrite: true })),
  ).toEqualTypeOf<k.Row<"copyFile">>();
  expectTypeOf(kinds(fp.run("a"))).toEqualTypeOf<k.Row<"run">>();
  expectTypeOf(kinds(fp.readAll(k.bytesReader(""), { signal }))).toEqualTypeOf<
    "Io" | "TooLarge" | "Aborted" | "TimedOut"
  >();
  expectTypeOf<k.ErrorOf<typeof fp.stat>>().toEqualTypeOf<k.ErrorOf<typeof k.stat>>();
});

test("readJson's value is inferred", () => {
  expectTypeOf(valueOf(fp.readJson("a", t.type({ id: t.number })))).toEqualTypeOf<{ id: number }>();
});

test("the combinators infer inside pipe", () => {
  const some = pipe(
    fp.exists("a"),
    TE.mapLeft(fp.translateSome({ InvalidPath: (e) => ({ kind: "Bad", path: e.path }) })),
  );
  expectTypeOf(some).toEqualTypeOf<
    TE.TaskEither<k.FsError<"PermissionDenied" | "Io"> | { kind: "Bad"; path: string }, boolean>
  >();
  const all = pipe(
    some,
    TE.mapLeft(
      fp.translate({
        Bad: fp.keep,
        Io: () => ({ kind: "X" }),
        PermissionDenied: () => ({ kind: "X" }),
      }),
    ),
  );
  expectTypeOf(kinds(all)).toEqualTypeOf<"Bad" | "X">();
  expectTypeOf(
    pipe(all, TE.mapLeft(fp.match({ Bad: (e) => e.path, X: (e) => e.kind.length }))),
  ).toEqualTypeOf<TE.TaskEither<string | number, boolean>>();
});

test("the functions that take tasks", () => {
  expectTypeOf(kinds(fp.retry(fp.exists("a"), { kinds: ["Io"] }))).toEqualTypeOf<k.Row<"exists">>();
  expectTypeOf(valueOf(fp.traverse(["a"], fp.exists))).toEqualTypeOf<boolean[]>();
  expectTypeOf(kinds(fp.bracket(fp.open("a"), (file) => fp.readAll(file)))).toEqualTypeOf<
    k.Row<"open" | "read" | "readAll" | "close">
  >();
});

test("the codecs give the error types", () => {
  expectTypeOf<t.TypeOf<typeof fp.FsErrorCodec>>().toEqualTypeOf<k.FsError>();
  expectTypeOf<t.TypeOf<typeof fp.ProcessErrorCodec>>().toEqualTypeOf<k.ProcessError>();
});

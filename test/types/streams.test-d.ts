import { err, errAsync, ok, okAsync, type Result, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import { run, startProcess } from "kindfs/os";
import { kinds, valueOf } from "./probes.js";

type A = { kind: "A" };
type B = { kind: "B" };
type Opening =
  "NotFound" | "PermissionDenied" | "NotDirectory" | "InvalidPath" | "Io" | "Exhausted";
type Cancelled = "Aborted" | "TimedOut";
declare const reader: k.Reader<A>;
declare const writer: k.Writer<B>;
declare const file: k.File;
declare const signal: AbortSignal;
declare const maybe: boolean;
declare const stream: k.ResultStream<string, A>;

test("copy has the errors of both sides, and memory adds none", () => {
  expectTypeOf(kinds(k.copy(reader, writer))).toEqualTypeOf<"A" | "B" | "Io">();
  expectTypeOf(kinds(k.copy(k.bytesReader(""), k.bytesWriter()))).toEqualTypeOf<"Io">();
  expectTypeOf(kinds(k.copy(file, k.discard))).toEqualTypeOf<"Closed" | "IsDirectory" | "Io">();
  expectTypeOf(
    kinds(
      k.copy(k.multiReader(reader, k.bytesReader("")), k.multiWriter(writer, k.discard), {
        signal,
      }),
    ),
  ).toEqualTypeOf<"A" | "B" | "Io" | Cancelled>();
  expectTypeOf(kinds(k.bufferedReader(file).readByte())).toEqualTypeOf<
    "Closed" | "IsDirectory" | "Io"
  >();
  expectTypeOf(kinds(k.scan(reader, k.splitWords).toArray())).toEqualTypeOf<
    "A" | "Io" | "TooLarge" | "InvalidEncoding"
  >();
  expectTypeOf(kinds(k.writeJsonLines(writer, stream))).toEqualTypeOf<
    "A" | "B" | "Io" | "TooLarge" | "InvalidArgument"
  >();
});

test("a file is each of the small interfaces", () => {
  expectTypeOf(file).toExtend<
    k.Reader<k.FsError> &
      k.Writer<k.FsError> &
      k.Closer<k.FsError> &
      k.Seeker<k.FsError> &
      k.ReaderAt<k.FsError> &
      k.WriterAt<k.FsError>
  >();
});

test("openFile gives only what its options are sure to allow", () => {
  expectTypeOf(valueOf(k.openFile("a"))).toEqualTypeOf<k.ReadableFile>();
  expectTypeOf(valueOf(k.openFile("a", { append: true }))).toEqualTypeOf<k.WritableFile>();
  expectTypeOf(valueOf(k.openFile("a", { read: true, write: true }))).toEqualTypeOf<k.File>();
  expectTypeOf(
    valueOf(k.openFile("a", { read: true, write: maybe })),
  ).toEqualTypeOf<k.ReadableFile>();
});

test("a signal, on the call or on the file, adds to a read's row", () => {
  expectTypeOf(kinds(file.read(Buffer.of(), { signal }))).toEqualTypeOf<
    "Closed" | "IsDirectory" | "Io" | Cancelled
  >();
  expectTypeOf(kinds(k.copy(valueOf(k.open("a", { signal })), k.discard))).toEqualTypeOf<
    "Closed" | "IsDirectory" | "Io" | Cancelled
  >();
});

test("a scope has the errors of opening, of the body and of closing", () => {
  expectTypeOf(kinds(k.bracket(k.open("a"), () => err({} as A)))).toEqualTypeOf<
    Opening | "A" | "NoSpace"
  >();
  expectTypeOf(
    k.bracket({ close: () => errAsync({} as B) }, async () => (maybe ? ok(1) : err({} as A))),
  ).toEqualTypeOf<ResultAsync<number, A | B>>();
  expectTypeOf(
    valueOf(k.bracket(startProcess("a"), (child) => okAsync(child.pid))),
  ).toEqualTypeOf<number>();
  const out = k.scoped(async function* (own) {
    const opened = yield* own(k.open("a"));
    const buffered = yield* own(k.bufferedWriter(writer));
    yield* {} as Result<void, A>;
    return ok([opened.name, buffered.buffered] as const);
  });
  expectTypeOf(kinds(out)).toEqualTypeOf<Opening | "A" | "B" | "NoSpace">();
  expectTypeOf(valueOf(out)).toEqualTypeOf<readonly [string, number]>();
});

test("a generic helper can be written over bracket", () => {
  const using = <T, E>(body: () => ResultAsync<T, E>): ResultAsync<T, E | k.FsError> =>
    k.bracket(k.open("a"), body);
  expectTypeOf(valueOf(using(() => okAsync(1)))).toEqualTypeOf<number>();
});

test("traverse and retry", () => {
  const step = (n: number): Result<string, A | B> => ok(String(n));
  expectTypeOf(k.traverse([1], step, { concurrency: 2 })).toEqualTypeOf<
    ResultAsync<string[], A | B>
  >();
  expectTypeOf(k.traverse([1], step, { collect: true })).toEqualTypeOf<
    ResultAsync<string[], (A | B)[]>
  >();
  expectTypeOf(k.retry(step, { kinds: ["A"] })).toEqualTypeOf<ResultAsync<string, A | B>>();
  expectTypeOf(kinds(k.retry((n) => step(n), { kinds: ["B"], signal }))).toEqualTypeOf<
    "A" | "B" | Cancelled
  >();
});

test("a stream's folds", () => {
  expectTypeOf(stream.forEach(() => undefined)).toEqualTypeOf<ResultAsync<void, A>>();
  expectTypeOf(stream.forEach((line) => writer.write(Buffer.from(line)))).toEqualTypeOf<
    ResultAsync<void, A | B>
  >();
  expectTypeOf(stream.reduce((sum, line) => sum + line.length, 0)).toEqualTypeOf<
    ResultAsync<number, A>
  >();
  expectTypeOf(stream.reduce((sum, line) => (line ? ok(sum + 1) : err({} as B)), 0)).toEqualTypeOf<
    ResultAsync<number, A | B>
  >();
  expectTypeOf(
    stream.reduce(async (sum, line) => ({ n: sum.n + line.length }), { n: 0 }),
  ).toEqualTypeOf<ResultAsync<{ n: number }, A>>();
  expectTypeOf(stream.reduce<string[]>((sum, line) => [...sum, line], [])).toEqualTypeOf<
    ResultAsync<string[], A>
  >();
  expectTypeOf(
    stream
      .map(Number)
      .mapErr(k.translate({ A: () => ({ kind: "B" }) }))
      .toArray(),
  ).toEqualTypeOf<ResultAsync<number[], B>>();
});

test("an error type that no argument gives is not taken from the context", () => {
  const start = okAsync();
  expectTypeOf(kinds(start.andThen(() => k.writeJsonLines(k.discard, [1])))).toEqualTypeOf<
    k.Row<"writeJsonLines">
  >();
  expectTypeOf(kinds(start.andThen(() => k.writeFileAtomic("a", "")))).toEqualTypeOf<
    k.Row<"writeFileAtomic">
  >();
  expectTypeOf(kinds(start.andThen(() => k.bracket(file, () => ok())))).toEqualTypeOf<
    "Io" | "NoSpace"
  >();
  const generic = <E>(input: k.Reader<E>): ResultAsync<unknown, E | k.KindfsError> =>
    run("cat", [], { input });
  expectTypeOf(generic(reader)).toEqualTypeOf<ResultAsync<unknown, A | k.KindfsError>>();
});

test("reduce keeps a step's error whatever the sum is, and can be used generically", () => {
  expectTypeOf(
    kinds(stream.reduce((sum, line) => (line ? ok(sum) : err({} as B)), {} as Record<string, any>)),
  ).toEqualTypeOf<"A" | "B">();
  const fold = <S>(step: (sum: S, line: string) => S, start: S): ResultAsync<S, A> =>
    stream.reduce(step, start);
  expectTypeOf(valueOf(fold((sum) => sum + 1, 0))).toEqualTypeOf<number>();
});

test("a handle can be imitated in a test", () => {
  const double = {
    path: "a",
    close: () => okAsync(),
    [Symbol.asyncDispose]: async () => undefined,
  };
  expectTypeOf(double).toExtend<k.TempDirectory>();
});

test("an inline kind in a callback stays a literal, and an Ok adds no error", () => {
  const own = k.scoped(async function* () {
    if (yield* okAsync(maybe)) return err({ kind: "Own" });
    return maybe ? ok(1) : okAsync(2);
  });
  expectTypeOf(own).toEqualTypeOf<ResultAsync<number, { kind: "Own" }>>();
  expectTypeOf(
    kinds(k.bracket(file, async () => (maybe ? ok() : err({ kind: "Own" })))),
  ).toEqualTypeOf<"Own" | "Io" | "NoSpace">();
  expectTypeOf(
    kinds(k.traverse([1], (n) => (n ? okAsync(n) : err({ kind: "Own" })))),
  ).toEqualTypeOf<"Own">();
  expectTypeOf(
    kinds(stream.forEach((line) => (line ? undefined : err({ kind: "Own" })))),
  ).toEqualTypeOf<"A" | "Own">();
  expectTypeOf(kinds(stream.forEach((line): unknown => line))).toEqualTypeOf<"A">();
  expectTypeOf(
    kinds(stream.reduce((sum, line) => (line ? ok(sum + 1) : err({ kind: "Own" })), 0)),
  ).toEqualTypeOf<"A" | "Own">();
  expectTypeOf(k.traverse([1], () => ({}) as Result<1, unknown>)).toEqualTypeOf<
    ResultAsync<1[], unknown>
  >();
});

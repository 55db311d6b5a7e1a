import type { Writable } from "node:stream";
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import { type Err, err, ok, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import { runMain } from "kindfs/os";
import { kinds, valueOf } from "./probes.js";

type A = { kind: "A" };
type B = { kind: "B" };
type Cancelled = "Aborted" | "TimedOut";
declare const reader: k.Reader<A>;
declare const writer: k.Writer<B>;
declare const step: ResultAsync<number, A>;
declare const signal: AbortSignal;
declare const maybe: number | undefined;
declare const signalOnly: k.SignalOptions;
declare function taskKinds<E extends { kind: string }>(task: TaskEither<E, unknown>): E["kind"];

test("maxBytes adds TooLarge to copy's row, if it may have been passed", () => {
  type Plain = "A" | "B" | "Io";
  type Capped = Plain | "TooLarge";
  expectTypeOf(kinds(k.copy(reader, writer, { maxBytes: 1 }))).toEqualTypeOf<Capped>();
  expectTypeOf(kinds(k.copy(reader, writer, { maxBytes: maybe }))).toEqualTypeOf<Capped>();
  expectTypeOf(kinds(k.copy(reader, writer, { maxBytes: 1 as any }))).toEqualTypeOf<Capped>();
  expectTypeOf(kinds(k.copy(reader, writer, { maxBytes: 1, signal }))).toEqualTypeOf<
    Capped | Cancelled
  >();
  expectTypeOf(kinds(k.copy(reader, writer, {}))).toEqualTypeOf<Plain>();
  expectTypeOf(kinds(k.copy(reader, writer, { maxBytes: undefined }))).toEqualTypeOf<Plain>();
  expectTypeOf(kinds(k.copy(reader, writer, signalOnly))).toEqualTypeOf<Plain | Cancelled>();
  expectTypeOf(taskKinds(fp.copy(reader, writer, { maxBytes: 1 }))).toEqualTypeOf<Capped>();
  expectTypeOf(taskKinds(fp.copy(reader, writer))).toEqualTypeOf<Plain>();
});

test("copy takes two or three explicit type arguments", () => {
  expectTypeOf(kinds(k.copy<A, B>(reader, writer))).toEqualTypeOf<"A" | "B" | "Io">();
  expectTypeOf(kinds(k.copy<A, B, AbortSignal>(reader, writer, { signal }))).toEqualTypeOf<
    "A" | "B" | "Io" | Cancelled
  >();
  expectTypeOf(taskKinds(fp.copy<A, B, AbortSignal>(reader, writer, { signal }))).toEqualTypeOf<
    "A" | "B" | "Io" | Cancelled
  >();
});

test("scoped with no return is Ok of nothing", () => {
  async function* body() {
    yield* step;
  }
  expectTypeOf(k.scoped(body)).toEqualTypeOf<ResultAsync<undefined, A>>();
  expectTypeOf(fp.scoped(body)).toEqualTypeOf<TaskEither<A, undefined>>();
  expectTypeOf(k.scoped(body)).toExtend<ResultAsync<void, A>>();
  const early = k.scoped(async function* () {
    if (yield* step) return err({ kind: "Own" });
  });
  expectTypeOf(kinds(early)).toEqualTypeOf<"A" | "Own">();
  expectTypeOf(valueOf(early)).toBeUndefined();
  const sometimes = k.scoped(async function* () {
    if (yield* step) return ok(1);
  });
  expectTypeOf(valueOf(sometimes)).toEqualTypeOf<number | undefined>();
});

test("scoped can be wrapped by a function that is generic in the outcome", () => {
  const wrapped = <Out extends k.Outcome>(
    body: () => AsyncGenerator<Err<never, A>, Out>,
  ): ResultAsync<k.ValueOf<Out>, A | k.FailureOf<Out>> => k.scoped(body);
  const outcome = wrapped(async function* () {
    return ok(yield* step);
  });
  expectTypeOf(valueOf(outcome)).toEqualTypeOf<number>();
});

test("the writable adapters can be given to an array's map, which passes an index", () => {
  expectTypeOf(([] as Writable[]).map(k.fromNodeWritable)).toEqualTypeOf<k.StreamWriter[]>();
  expectTypeOf([new WritableStream()].map(k.fromWebWritable)).toEqualTypeOf<k.StreamWriter[]>();
});

test("runMain takes the kinds of its table from the function's result", () => {
  void runMain(
    (given) => {
      expectTypeOf(given).toEqualTypeOf<AbortSignal>();
      return k.copy(reader, writer, { signal: given });
    },
    { A: 2, Aborted: 3 },
  );
  void runMain(async () => await step, { A: 2 });
  expectTypeOf<keyof NonNullable<Parameters<typeof runMain<A>>[1]>>().toEqualTypeOf<"A">();
});

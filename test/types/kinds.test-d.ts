// No kind goes missing from a type: widened kinds, guards, defaults and tables of every shape.
import { flow, pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { err, type Err, ok, okAsync, type Result, type ResultAsync, safeTry } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import { kinds } from "./probes.js";

type A = { kind: "A"; a: number };
type B = { kind: "B"; b: string };
type C = { kind: "C" };
declare const later: ResultAsync<number, A | B>;
declare const widened: ResultAsync<number, A | { kind: string }>;
declare const error: A | B | C;
declare const maybe: boolean;

test("fail keeps the kind a literal, and no other field", () => {
  expectTypeOf(k.fail({ kind: "Empty", sizes: [1] })).toEqualTypeOf<
    Err<never, { kind: "Empty"; sizes: number[] }>
  >();
  expectTypeOf(kinds(later.andThen((n) => (n ? ok(n) : k.fail({ kind: "Zero" }))))).toEqualTypeOf<
    "A" | "B" | "Zero"
  >();
  expectTypeOf(
    kinds(later.andThen((n) => (n ? okAsync(n) : k.fail({ kind: "Zero" })))),
  ).toEqualTypeOf<"A" | "B" | "Zero">();
  const tried = safeTry(async function* () {
    if ((yield* later) > 1) yield* k.fail({ kind: "Many" });
    return maybe ? ok(1) : k.fail({ kind: "Zero" });
  });
  expectTypeOf(kinds(tried)).toEqualTypeOf<"A" | "B" | "Many" | "Zero">();
});

test("a complete table compiles beside a widened kind, which stays in the type", () => {
  expectTypeOf(widened.match(() => 0, k.match({ A: (e) => e.kind, Own: () => 1 }))).toEqualTypeOf<
    Promise<number | string>
  >();
  expectTypeOf(
    widened.mapErr(k.translate({ A: () => ({ kind: "C" }), Own: k.keep })),
  ).toEqualTypeOf<ResultAsync<number, C | { kind: string }>>();
  expectTypeOf(
    err({ kind: "Own" }).match(() => 0, k.match({ Own: () => 1 })),
  ).toEqualTypeOf<number>();
});

test("a string enum is a set of literal kinds", () => {
  enum Own {
    A = "A",
    B = "B",
  }
  expectTypeOf(
    k.match({} as { kind: Own }, { [Own.A]: () => 1, [Own.B]: () => 2 }),
  ).toEqualTypeOf<number>();
});

test("an index signature promises no rule", () => {
  const rules: Record<string, () => C> = {};
  expectTypeOf(widened.mapErr(k.translateSome(rules))).toEqualTypeOf<
    ResultAsync<number, A | C | { kind: string }>
  >();
});

test("a choice of two tables has the kinds of both", () => {
  const first = { A: () => ({ kind: "X" as const }) };
  const second = { B: () => ({ kind: "Y" as const }) };
  expectTypeOf(kinds(later.mapErr(k.translateSome(maybe ? first : second)))).toEqualTypeOf<
    "A" | "B" | "X" | "Y"
  >();
  const [one, other] = [{ A: () => k.fail({ kind: "X" }) }, { B: () => ok(1) }];
  expectTypeOf(kinds(later.orElse(k.recover(maybe ? one : other)))).toEqualTypeOf<
    "A" | "B" | "X"
  >();
});

test("a match that was written apart takes each error that it covers", () => {
  const status = k.match({ A: () => 1, B: () => "b" });
  expectTypeOf(later.match(() => 0, status)).toEqualTypeOf<Promise<number | string>>();
  expectTypeOf(widened.match(() => 0, status)).toEqualTypeOf<Promise<number | string>>();
  expectTypeOf(status({ kind: "A", more: 1 })).toEqualTypeOf<number | string>();
  expectTypeOf(pipe(TE.left<A | B>({} as A), TE.mapLeft(status))).toEqualTypeOf<
    TE.TaskEither<number | string, never>
  >();
  const step = TE.mapLeft(k.match({ A: () => 1, B: () => 2 }));
  expectTypeOf(pipe(TE.left<A | B>({} as A), step)).toEqualTypeOf<TE.TaskEither<number, never>>();
});

test("a match infers its error from an earlier step of a pipe or a flow", () => {
  const toC = k.translator<A | B>()({ A: k.keep, B: () => ({ kind: "C" }) });
  expectTypeOf(
    pipe({} as A | B, (e) => toC(e), k.match({ A: (e) => e.a, C: () => 1 })),
  ).toEqualTypeOf<number>();
  expectTypeOf(
    pipe(
      {} as A | B,
      k.translateSome({ B: () => ({ kind: "C" }) }),
      k.match({ A: (e) => e.a, C: () => 1 }),
    ),
  ).toEqualTypeOf<number>();
  expectTypeOf(flow((e: A | B) => e, k.match({ A: (e) => e.a, B: (e) => e.b }))).toEqualTypeOf<
    (e: A | B) => number | string
  >();
});

test("matchSome narrows each case, and gives the rest to the default", () => {
  expectTypeOf(
    later.match(
      () => true,
      k.matchSome({ A: (e) => e.a }, (e) => e.b),
    ),
  ).toEqualTypeOf<Promise<boolean | number | string>>();
  expectTypeOf(k.matchSome(error, { A: (e) => e.a }, (e) => e)).toEqualTypeOf<number | B | C>();
  expectTypeOf(k.matchSome({} as A | Error, { A: (e) => e.a }, (e) => e)).toEqualTypeOf<
    number | Error
  >();
  expectTypeOf(k.matchSome({} as unknown, { A: (e) => e.kind }, () => 1)).toEqualTypeOf<
    string | number
  >();
  expectTypeOf(
    kinds(later.mapErr(k.matchSome({ A: () => ({ kind: "X" }) }, () => ({ kind: "Y" })))),
  ).toEqualTypeOf<"X" | "Y">();
  expectTypeOf(
    pipe(fp.exists("a"), TE.mapLeft(fp.matchSome({ Io: (e) => e.path }, () => 500))),
  ).toEqualTypeOf<TE.TaskEither<string | number, boolean>>();
  const status = k.matchSome({ A: () => 404 }, () => 500);
  expectTypeOf(later.match(() => 200, status)).toEqualTypeOf<Promise<number>>();
});

test("hasKind takes out of the false branch only the kinds that are sure to be listed", () => {
  const list: ("A" | "B")[] = [];
  const onlyA: "A"[] = [];
  const either = maybe ? "A" : "B";
  const tuple = ["A", "B"] as const;
  if (k.hasKind(error, ...list)) expectTypeOf(error.kind).toEqualTypeOf<"A" | "B">();
  else expectTypeOf(error).toEqualTypeOf<A | B | C>();
  if (k.hasKind(error, ...onlyA)) expectTypeOf(error.a).toEqualTypeOf<number>();
  else expectTypeOf(error).toEqualTypeOf<A | B | C>();
  if (k.hasKind(error, either)) expectTypeOf(error.kind).toEqualTypeOf<"A" | "B">();
  else expectTypeOf(error).toEqualTypeOf<A | B | C>();
  if (!k.hasKind(error, "C", ...list)) expectTypeOf(error).toEqualTypeOf<A | B>();
  if (!k.hasKind(error, "A" as any)) expectTypeOf(error).toEqualTypeOf<A | B | C>();
  if (k.hasKind(error, ...tuple)) expectTypeOf(error).toEqualTypeOf<A | B>();
  else expectTypeOf(error).toEqualTypeOf<C>();
  if (!k.hasKind<A | B | C, "A">(error, "A")) expectTypeOf(error).toEqualTypeOf<B | C>();
});

test("hasKind narrows a caught value, and works where the kind or the error is generic", () => {
  const caught = {} as unknown;
  if (k.hasKind(caught, "A")) expectTypeOf(caught).toEqualTypeOf<{ readonly kind: "A" }>();
  const pick = <K extends "A" | "B">(e: A | B, kind: K) => (k.hasKind(e, kind) ? e : undefined);
  expectTypeOf(pick({} as A, "A")?.a).toEqualTypeOf<number | undefined>();
  const isA = <E extends k.Tagged>(e: E) => k.hasKind(e, "A") && e.kind.length > 0;
  expectTypeOf(isA(error)).toEqualTypeOf<boolean>();
});

test("the methods of a class are cases and rules", () => {
  class Rules {
    private readonly made: C = { kind: "C" };
    A() {
      return this.made;
    }
    B(e: B) {
      return e;
    }
  }
  expectTypeOf(later.mapErr(k.match(new Rules()))).toEqualTypeOf<ResultAsync<number, B | C>>();
  expectTypeOf(later.mapErr(k.translate(new Rules()))).toEqualTypeOf<ResultAsync<number, B | C>>();
});

test("reduce keeps the kinds of a step that gives a Result on one branch", () => {
  const stream = {} as k.ResultStream<string, A>;
  const record: Record<string, any> = {};
  expectTypeOf(stream.reduce((sum, line) => (line ? sum : err({} as B)), record)).toEqualTypeOf<
    ResultAsync<Record<string, any>, A | B>
  >();
  expectTypeOf(
    kinds(
      stream.reduce(async (sum, line) => (line ? { ...sum, line } : err({ kind: "Own" })), record),
    ),
  ).toEqualTypeOf<"A" | "Own">();
  expectTypeOf(
    kinds(stream.reduce((sum, line) => (line ? sum : later.map(() => sum)), record)),
  ).toEqualTypeOf<"A" | "B">();
  expectTypeOf(stream.reduce((sum, line) => (line ? sum + 1 : err({} as B)), 0)).toEqualTypeOf<
    ResultAsync<number, A | B>
  >();
  const carried = ok(0) as Result<number, B>;
  expectTypeOf(stream.reduce((sum) => sum.map((n) => n + 1), carried)).toEqualTypeOf<
    ResultAsync<Result<number, B>, A>
  >();
});

test("the manual's forms of generic code give each caller its own kinds", () => {
  const signal = new AbortController().signal;
  const rules = k.translator<k.FsError<"Io" | "TooLarge" | k.Cancelled>>()({
    Io: () => ({ kind: "X" }),
    TooLarge: k.keep,
    Aborted: k.keep,
    TimedOut: k.keep,
  });
  const all = <S extends k.Signal = undefined>(options?: { signal?: S }) =>
    k.readAll(k.bytesReader(""), options).mapErr(rules);
  expectTypeOf(kinds(all())).toEqualTypeOf<"X" | "TooLarge">();
  expectTypeOf(kinds(all({ signal }))).toEqualTypeOf<"X" | "TooLarge" | k.Cancelled>();

  const isNotFound = (e: k.Tagged): e is k.FsError<"NotFound"> => e.kind === "NotFound";
  type Others = Exclude<k.Row<"readText">, "NotFound">;
  const some = <S extends k.Signal = undefined>(options?: { signal?: S }) =>
    k.readText("a", options).mapErr((e) => (isNotFound(e) ? { kind: "X" as const } : e));
  expectTypeOf(kinds(some())).toEqualTypeOf<Others | "X">();
  expectTypeOf(kinds(some({ signal }))).toEqualTypeOf<Others | "X" | k.Cancelled>();

  const optional = <T, E extends k.Tagged>(
    result: ResultAsync<T, E | k.FsError<"NotFound">>,
  ): ResultAsync<T | undefined, E> =>
    result.orElse((e) => (isNotFound(e) ? ok(undefined) : err(e)));
  expectTypeOf(kinds(optional(k.readText("a")))).toEqualTypeOf<Others>();
});

test("a choice of operations inside andThen has the kinds of both", () => {
  const either = okAsync().andThen(() => (maybe ? later : k.exists("a")));
  expectTypeOf(kinds(either.orElse(k.recover({ A: () => ok(1) })))).toEqualTypeOf<
    "B" | k.Row<"exists">
  >();
});

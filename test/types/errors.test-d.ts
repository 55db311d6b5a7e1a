import { err, errAsync, ok, okAsync, type Result, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import type { DecodeError, ErrorOf, FsError } from "kindfs";
import { kinds } from "./probes.js";

type NotFound = FsError<"NotFound">;
type Io = FsError<"Io">;
type Json = DecodeError<"InvalidJson">;
type E = NotFound | Io | Json;
declare const later: ResultAsync<number, E>;
declare const now: Result<number, E>;

test("FsError picks kinds", () => {
  expectTypeOf<FsError<"NotFound" | "Io">>().toEqualTypeOf<NotFound | Io>();
  expectTypeOf<FsError["kind"]>().toEqualTypeOf<k.FsErrorKind>();
  expectTypeOf<DecodeError["kind"]>().toEqualTypeOf<
    "InvalidEncoding" | "InvalidJson" | "InvalidShape"
  >();
});

test("translate keeps inline literals, and narrows each rule's error", () => {
  const out = later.mapErr(
    k.translate({
      NotFound: (e) => ({ kind: "Gone", path: e.path }),
      InvalidJson: (e) => ({ kind: "Bad", line: e.line }),
      Io: k.keep,
    }),
  );
  expectTypeOf(out).toEqualTypeOf<
    ResultAsync<number, { kind: "Gone"; path: string } | { kind: "Bad"; line: number } | Io>
  >();
});

test("translateSome keeps the rest, or gives it to otherwise", () => {
  expectTypeOf(now.mapErr(k.translateSome({ NotFound: () => ({ kind: "Gone" }) }))).toEqualTypeOf<
    Result<number, { kind: "Gone" } | Io | Json>
  >();
  const out = later.mapErr(
    k.translateSome({ Io: k.keep }, (e) => ({ kind: "Other", was: e.kind })),
  );
  expectTypeOf(out).toEqualTypeOf<
    ResultAsync<number, Io | { kind: "Other"; was: "NotFound" | "InvalidJson" }>
  >();
});

test("a declared return type does not disturb inference", () => {
  const load = (): ResultAsync<number, { kind: "Gone"; path: string } | Io | Json> =>
    later.mapErr(k.translateSome({ NotFound: (e) => ({ kind: "Gone", path: e.path }) }));
  expectTypeOf(kinds(load())).toEqualTypeOf<"Gone" | "Io" | "InvalidJson">();
});

test("rules can be held in a variable", () => {
  const rules = { Io: k.keep, InvalidJson: k.keep, NotFound: k.keep };
  expectTypeOf(later.mapErr(k.translate(rules))).toEqualTypeOf<ResultAsync<number, E>>();
});

test("a shared table gives each use only what it can reach", () => {
  const table = k.translator<E>()({
    NotFound: () => ({ kind: "Gone" }),
    InvalidJson: () => ({ kind: "Bad" }),
    Io: k.keep,
  });
  expectTypeOf(errAsync({} as NotFound | Io).mapErr(table)).toEqualTypeOf<
    ResultAsync<never, { kind: "Gone" } | Io>
  >();
});

test("the combinators work on any tagged union, even one member with two kinds", () => {
  const own = err({} as { kind: "A" | "B"; n: number }).mapErr(
    k.translateSome({ A: (e) => ({ kind: "X", n: e.n }) }),
  );
  expectTypeOf(own._unsafeUnwrapErr().kind).toEqualTypeOf<"X" | "B">();
});

test("match gives the union of its cases", () => {
  const out = later.match(
    () => true,
    k.match({ NotFound: (e) => e.path, InvalidJson: (e) => e.line, Io: () => null }),
  );
  expectTypeOf(out).toEqualTypeOf<Promise<boolean | string | number | null>>();
  expectTypeOf(
    k.match({} as E, { NotFound: (e) => e.path, InvalidJson: (e) => e.line, Io: (e) => e.code }),
  ).toEqualTypeOf<string | number>();
});

test("recover takes its kinds out of the type", () => {
  expectTypeOf(now.orElse(k.recover({ NotFound: () => ok("none") }))).toEqualTypeOf<
    Result<number | string, Io | Json>
  >();
  const out = later.orElse(
    k.recover({ NotFound: (e) => okAsync(e.path), Io: () => errAsync({ kind: "Own" }) }),
  );
  expectTypeOf(out).toEqualTypeOf<ResultAsync<number | string, Json | { kind: "Own" }>>();
  expectTypeOf(
    later.orElse(k.recover({ NotFound: () => ok(0), Io: () => ok(1), InvalidJson: () => ok(2) })),
  ).toEqualTypeOf<ResultAsync<number, never>>();
});

test("hasKind narrows both ways, and findCause gives the kind's fields", () => {
  const error = {} as E;
  if (k.hasKind(error, "NotFound", "Io")) expectTypeOf(error).toEqualTypeOf<NotFound | Io>();
  else expectTypeOf(error).toEqualTypeOf<Json>();
  expectTypeOf(k.findCause(error, "InvalidJson")).toEqualTypeOf<Json | undefined>();
  expectTypeOf(k.findCause(error, "Own")).toEqualTypeOf<{ readonly kind: "Own" } | undefined>();
});

test("ErrorOf reads any function that leads to a Result", () => {
  expectTypeOf<ErrorOf<typeof k.exists>>().toEqualTypeOf<
    FsError<"PermissionDenied" | "InvalidPath" | "Io">
  >();
  expectTypeOf<ErrorOf<() => Promise<Result<1, "a">>>>().toEqualTypeOf<"a">();
  expectTypeOf<ErrorOf<() => k.ResultStream<1, "b">>>().toEqualTypeOf<"b">();
  expectTypeOf<
    Exclude<ErrorOf<typeof k.readFile>, ErrorOf<typeof k.readFile<undefined>>>
  >().toEqualTypeOf<FsError<"Aborted" | "TimedOut">>();
});

test("an error of type any reaches every case", () => {
  const caught = {} as any;
  const cases = { A: () => 1, B: () => "b" };
  expectTypeOf(k.match(caught, cases)).toEqualTypeOf<number | string>();
  expectTypeOf(k.matchSome(caught, cases, () => null)).toEqualTypeOf<number | string | null>();

  const untyped = {} as Result<number, any>;
  expectTypeOf(untyped.match(() => null, k.match(cases))).toEqualTypeOf<number | string | null>();
  const recovered = untyped.orElse(k.recover({ A: () => ok("a") }));
  expectTypeOf(recovered._unsafeUnwrap()).toEqualTypeOf<number | string>();
});

test("a case of type any counts, in a match that is held in a variable", () => {
  const report = k.match({ NotFound: {} as any, Io: () => 500, InvalidJson: () => 400 });
  expectTypeOf(report({} as E)).toBeUnknown();
});

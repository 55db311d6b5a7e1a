import * as t from "io-ts";
import type { Result, ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import * as sync from "kindfs/sync";

type Errors<O extends k.Op, More extends k.Kind = never> = k.KindfsError<k.Row<O> | More>;
declare const signal: AbortSignal;

test("glob and findUp have their rows", () => {
  expectTypeOf(k.glob(["a"] as const, { signal })).toEqualTypeOf<
    k.ResultStream<k.WalkEntry, Errors<"glob", k.Cancelled>>
  >();
  expectTypeOf(sync.glob("a")).toEqualTypeOf<Iterable<Result<k.WalkEntry, Errors<"glob">>>>();
  expectTypeOf(k.findUp("a")).toEqualTypeOf<ResultAsync<string, Errors<"findUp">>>();
});

test("readAs gives its schema's type, stated or not", () => {
  expectTypeOf(sync.readAs("a", JSON.parse, t.number)).toEqualTypeOf<
    Result<number, Errors<"readAs">>
  >();
  expectTypeOf(k.readAs<number>("a", JSON.parse, t.number, { signal })).toEqualTypeOf<
    ResultAsync<number, Errors<"readAs", k.Cancelled>>
  >();
});

import * as t from "io-ts";
import { ok, type Result } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import * as sync from "kindfs/sync";
import { kinds } from "./probes.js";

type Errors<O extends k.Op, More extends k.Kind = never> = k.KindfsError<k.Row<O> | More>;
declare function kindsNow<E extends k.Tagged>(result: Result<unknown, E>): E["kind"];

test("a synchronous call gives a Result with the same row", () => {
  expectTypeOf(sync.stat("a")).toEqualTypeOf<Result<k.FileInfo, Errors<"stat">>>();
  expectTypeOf(sync.readJson("a", t.number)).toEqualTypeOf<Result<number, Errors<"readJson">>>();
  expectTypeOf(sync.walk("a")).toEqualTypeOf<Iterable<Result<k.WalkEntry, Errors<"walk">>>>();
  expectTypeOf(kindsNow(sync.writeFileAtomic("a", ""))).toEqualTypeOf<k.Row<"writeFileAtomic">>();
  expectTypeOf(kindsNow(sync.move("a", "b", { overwrite: true }))).toEqualTypeOf<k.Row<"move">>();
  expectTypeOf(kindsNow(sync.writeJson<number>("a", 1, { exclusive: true }))).toEqualTypeOf<
    k.Row<"writeJson"> | "AlreadyExists"
  >();
  expectTypeOf<k.ErrorOf<typeof sync.readFile>>().toEqualTypeOf<Errors<"readFile">>();
});

test("it takes no signal, reader or callback", () => {
  type Options = NonNullable<Parameters<typeof sync.readFile>[1]>;
  expectTypeOf<Options["signal"]>().toEqualTypeOf<undefined>();
  expectTypeOf<Parameters<typeof sync.writeFileAtomic>[1]>().toEqualTypeOf<Uint8Array | string>();
});

test("every signature has its own operation's row", () => {
  type Missing = {
    [O in keyof k.FileSystem]: Exclude<
      k.Row<O>,
      Extract<k.ErrorOf<k.FileSystem[O]>, k.Tagged>["kind"]
    >;
  };
  // Its reader's errors may be of any type.
  expectTypeOf<Missing[Exclude<keyof Missing, "writeFileAtomic">]>().toEqualTypeOf<never>();
});

test("the errors of an atomic write's callback join its row", () => {
  type Row = k.Row<"writeFileAtomic">;
  expectTypeOf(kinds(k.writeFileAtomic("a", () => ok()))).toEqualTypeOf<Row>();
  expectTypeOf(
    kinds(k.writeFileAtomic("a", (out) => out.write("a").andThen(() => k.fail({ kind: "Own" })))),
  ).toEqualTypeOf<Row | "Closed" | "Own">();
  expectTypeOf(
    kinds(
      k.writeFileAtomic("a", (out) => out.write("a"), { signal: AbortSignal.abort(), maxBytes: 1 }),
    ),
  ).toEqualTypeOf<Row | "Closed" | k.Cancelled>();
});

// Options change a row truthfully when they are `any`, and when a call states its type argument.
import { flow } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import type { ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import { kinds, valueOf } from "./probes.js";

const Task = t.type({ name: t.string });
type Task = { name: string };
type Reading = k.Row<"readJson">;
type Writing = k.Row<"writeJson">;
declare const task: Task;
declare const signal: AbortSignal;
declare const untyped: any;

test("an option of the type any may be on or off", () => {
  const overwrite = untyped;
  expectTypeOf(kinds(k.copyFile("a", "b", { overwrite }))).toEqualTypeOf<
    k.Row<"copyFile"> | "AlreadyExists"
  >();
  expectTypeOf(kinds(k.copyTree("a", "b", { overwrite, signal }))).toEqualTypeOf<
    k.Row<"copyTree"> | "AlreadyExists" | k.Cancelled
  >();
  expectTypeOf(kinds(k.move("a", "b", { overwrite }))).toEqualTypeOf<
    k.Row<"move"> | "AlreadyExists"
  >();
  expectTypeOf(kinds(k.move("a", "b", untyped))).toEqualTypeOf<k.Row<"move"> | "AlreadyExists">();
  expectTypeOf(kinds(k.move(untyped, "b", { overwrite: true }))).toEqualTypeOf<k.Row<"move">>();
  expectTypeOf(kinds(k.writeJson("a", 1, { exclusive: untyped, signal: untyped }))).toEqualTypeOf<
    Writing | "AlreadyExists" | k.Cancelled
  >();
  expectTypeOf(kinds(k.readJson("a", Task, { signal: untyped }))).toEqualTypeOf<
    Reading | k.Cancelled
  >();
  const collected = k.traverse([1], () => k.exists("a").mapErr(String), { collect: untyped });
  expectTypeOf(collected).toEqualTypeOf<ResultAsync<boolean[], string | string[]>>();
  expectTypeOf(fp.traverse([1], () => TE.left("e"), { collect: untyped })).toEqualTypeOf<
    TE.TaskEither<string | string[], never[]>
  >();
});

test("a call that states its value's type has the row of its options", () => {
  expectTypeOf(valueOf(k.readJson<Task>("a", Task, { signal }))).toEqualTypeOf<Task>();
  expectTypeOf(kinds(k.readJson<Task>("a", Task))).toEqualTypeOf<Reading>();
  expectTypeOf(kinds(k.readJson<Task>("a", Task, { jsonc: true }))).toEqualTypeOf<Reading>();
  expectTypeOf(kinds(k.readJson<Task>("a", Task, { signal }))).toEqualTypeOf<
    Reading | k.Cancelled
  >();
  expectTypeOf(kinds(k.readJson<Task>("a", Task, {} as k.ReadJsonOptions))).toEqualTypeOf<
    Reading | k.Cancelled
  >();
  expectTypeOf(kinds(k.readJsonLines<Task>("a", Task).toArray())).toEqualTypeOf<Reading>();
  expectTypeOf(kinds(k.readJsonLines<Task>("a", Task, { signal }).toArray())).toEqualTypeOf<
    Reading | k.Cancelled
  >();
  expectTypeOf(kinds(k.writeJson<Task>("a", task, { exclusive: false }))).toEqualTypeOf<Writing>();
  expectTypeOf(kinds(k.writeJson<Task>("a", task, { codec: Task }))).toEqualTypeOf<Writing>();
  expectTypeOf(kinds(k.writeJson<Task>("a", task, { exclusive: true }))).toEqualTypeOf<
    Writing | "AlreadyExists"
  >();
  expectTypeOf(kinds(k.writeJson<Task>("a", task, { signal }))).toEqualTypeOf<
    Writing | k.Cancelled
  >();
  expectTypeOf(kinds(k.writeJson<Task>("a", task, { signal, exclusive: false }))).toEqualTypeOf<
    Writing | k.Cancelled
  >();
  expectTypeOf(kinds(k.writeJson<Task>("a", task, { signal, exclusive: true }))).toEqualTypeOf<
    Writing | "AlreadyExists" | k.Cancelled
  >();
});

test("the fp-ts forms have one signature, so that flow can lift them", () => {
  const load = flow(
    fp.readJson,
    TE.map((value) => [value]),
  );
  expectTypeOf(load("a", Task)).toEqualTypeOf<TE.TaskEither<k.KindfsError<Reading>, Task[]>>();
  const save = flow(fp.writeJson, TE.map(String));
  expectTypeOf(kinds(fp.fromTaskEither(save("a", task)))).toEqualTypeOf<Writing>();
});

test("the type of such an operation can be read, and the operation can be imitated", () => {
  expectTypeOf<k.ErrorOf<typeof k.readJson<Task>>["kind"]>().toEqualTypeOf<Reading>();
  expectTypeOf<k.ErrorOf<typeof k.writeJson<Task>>["kind"]>().toEqualTypeOf<Writing>();
  expectTypeOf<k.ErrorOf<typeof k.readJson>["kind"]>().toEqualTypeOf<Reading | k.Cancelled>();
  const double: Pick<k.FileSystem, "readJson" | "writeJson"> = {
    readJson: (path, schema, options) => k.readJson(path, schema, options),
    writeJson: (path, value, options) => k.writeJson(path, value, options),
  };
  expectTypeOf(valueOf(double.readJson("a", Task))).toEqualTypeOf<Task>();
});

import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import { err, ok, okAsync, type Result, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import * as k from "kindfs";
import * as tasks from "kindfs/fp-ts";
import * as sync from "kindfs/sync";
import { kinds } from "./probes.js";

const Count = t.type({ n: t.number });
type Count = t.TypeOf<typeof Count>;
type Row = k.Row<"updateJson">;
const signal = AbortSignal.abort();

test("an update gives the schema's type, in each form", () => {
  const add = ({ n }: Count) => ({ n: n + 1 });
  type Errors = k.KindfsError<Row>;
  expectTypeOf(k.updateJson("a", Count, add)).toEqualTypeOf<ResultAsync<Count, Errors>>();
  expectTypeOf(sync.updateJson("a", Count, add)).toEqualTypeOf<Result<Count, Errors>>();
  expectTypeOf(tasks.updateJson("a", Count, add)).toEqualTypeOf<TaskEither<Errors, Count>>();
});

test("the errors of `change` join the row", () => {
  const some = k.updateJson("a", Count, (old) => (old.n ? ok(old) : k.fail({ kind: "Mine" })));
  const later = k.updateJson("a", Count, (old) => k.stat("b").map(() => old), { signal });
  const promised = k.updateJson("a", Count, async (old) =>
    old.n ? old : k.fail({ kind: "Mine" }),
  );
  const mixed = k.updateJson("a", Count, (old) =>
    old.n ? okAsync(old) : k.fail({ kind: "Mine" }),
  );
  const plain = k.updateJson("a", Count, (old) => (old.n ? ok(old) : err({ kind: "Mine" })));
  expectTypeOf(kinds(plain)).toEqualTypeOf<Row | "Mine">();
  expectTypeOf(kinds(mixed)).toEqualTypeOf<Row | "Mine">();
  expectTypeOf(kinds(some)).toEqualTypeOf<Row | "Mine">();
  expectTypeOf(kinds(later)).toEqualTypeOf<Row | k.Cancelled>();
  expectTypeOf(kinds(promised)).toEqualTypeOf<Row | "Mine">();
});

test("a literal in the new value or in `initial` stays a literal", () => {
  const Job = z.object({ state: z.enum(["new", "done"]), tags: z.array(z.string()) });
  const done = k.updateJson("a", Job, (job) => ({ ...job, state: "done" }), {
    initial: { state: "new", tags: [] },
  });
  const inResult = k.updateJson("a", Job, (job) => ok({ ...job, state: "done" }));
  expectTypeOf(kinds(done)).toEqualTypeOf<Row>();
  expectTypeOf(kinds(inResult)).toEqualTypeOf<Row>();
});

test("what does not fit the schema does not compile", () => {
  // @ts-expect-error -- The field has another type.
  void k.updateJson("a", Count, () => ({ n: "1" }));
  // @ts-expect-error -- So has the value in the Result.
  void k.updateJson("a", Count, () => okAsync({ n: "1" }));
  // @ts-expect-error -- It gives nothing back.
  void k.updateJson("a", Count, (old) => void old.n++);
  // @ts-expect-error -- Nor does its Result.
  void k.updateJson("a", Count, () => k.mkdir("b"));
  // @ts-expect-error -- `initial` does not widen the type.
  void k.updateJson("a", Count, (old) => old, { initial: {} });
  // @ts-expect-error -- A blocking call cannot wait for a change.
  const blocked = sync.updateJson("a", Count, (old) => okAsync(old));
  expectTypeOf(blocked).not.toBeAny();
});

test("a scope that owns a lock can be told that it was lost, and is never told Closed", () => {
  const work = k.scoped(async function* (own) {
    yield* own(k.lock("a", { signal }));
    return ok();
  });
  expectTypeOf(kinds(work)).toEqualTypeOf<k.Row<"lock"> | k.Cancelled>();
});

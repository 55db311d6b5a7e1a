import * as t from "io-ts";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import { readJson } from "kindfs";

test("a field named right is not taken for an Either's", async () => {
  const byZod = await readJson("a", z.object({ right: z.number() }));
  const byIoTs = await readJson("a", t.type({ right: t.number }));
  expectTypeOf(byZod._unsafeUnwrap()).toEqualTypeOf<{ right: number }>();
  expectTypeOf(byIoTs._unsafeUnwrap()).toEqualTypeOf<{ right: number }>();
});

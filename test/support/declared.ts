// Schemas of each library for the same fields, so that one table of cases runs against them all.
import { type } from "arktype";
import * as t from "io-ts";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { defineErrors } from "kindfs/errors";

export const DateFromText = new t.Type<Date, string>(
  "DateFromText",
  (value) => value instanceof Date,
  (value, context) =>
    typeof value === "string" && !isNaN(Date.parse(value))
      ? t.success(new Date(value))
      : t.failure(value, context),
  (date) => date.toISOString(),
);

const dateCoding = {
  decode: (text: string) => new Date(text),
  encode: (date: Date) => date.toISOString(),
};

const schemas: Record<string, Record<string, any>> = {
  "io-ts": {
    text: t.string,
    date: DateFromText,
    maybe: t.union([t.number, t.undefined]),
    rows: t.array(t.type({ id: t.number })),
  },
  zod: {
    text: z.string(),
    date: z.codec(z.iso.datetime(), z.date(), dateCoding),
    maybe: z.number().optional(),
    rows: z.array(z.object({ id: z.number() })),
  },
  "zod/mini": {
    text: mini.string(),
    date: mini.codec(mini.iso.datetime(), mini.date(), dateCoding),
    maybe: mini.optional(mini.number()),
    rows: mini.array(mini.object({ id: mini.number() })),
  },
  valibot: {
    text: v.string(),
    date: v.pipe(v.string(), v.isoTimestamp(), v.transform(dateCoding.decode)),
    maybe: v.optional(v.number()),
    rows: v.array(v.object({ id: v.number() })),
  },
  arktype: {
    text: type("string"),
    date: type("string.date.iso.parse"),
    maybe: type("number | undefined"),
    rows: type({ id: "number" }).array(),
  },
};

/** The declaration with which test/fixtures/declared-errors-format-1.json was written, in each library. */
export const declarations = Object.entries(schemas).map(
  ([library, { text, date, maybe, rows }]) => ({
    library,
    Errors: defineErrors({
      NoTask: { fields: { path: text }, message: (e: any) => `There is no task at ${e.path}` },
      Late: { fields: { due: date, days: maybe }, message: "The task is late" },
      BadRows: { fields: { rows }, message: (e: any) => `${e.rows.length} rows are bad` },
      Failed: { message: "The task failed" },
    }) as any,
  }),
);

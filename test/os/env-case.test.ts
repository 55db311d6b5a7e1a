// On Windows the names of variables ignore case. test/portable runs this on Windows itself.
import { type } from "arktype";
import * as t from "io-ts";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { formatError } from "kindfs";
import { readEnv } from "kindfs/os";
import { onPlatform, withEnv } from "../support/machine.js";
import { failure, kindOf, value } from "../support/results.js";

const env = { App_port: "80", HTTP_PROXY: "hunter2" };
const readOn = (platform: string, schema) =>
  withEnv(env, () => onPlatform(platform, () => readEnv<any>(schema)));

const Port = new t.Type("Port", t.number.is, (text) => t.success(Number(text)), String);
const optional = { http_proxy: t.string };

test.each<[string, any, unknown]>([
  ["t.type", t.type({ APP_PORT: t.string, ...optional }), "80"],
  ["t.strict, with a conversion", t.strict({ APP_PORT: Port, ...optional }), 80],
  ["t.intersection", t.intersection([t.type({ APP_PORT: Port }), t.partial(optional)]), 80],
  ["zod", z.object({ APP_PORT: z.coerce.number(), http_proxy: z.string().optional() }), 80],
  ["valibot", v.object({ APP_PORT: v.string(), http_proxy: v.optional(v.string()) }), "80"],
  ["arktype", type({ APP_PORT: "string", "http_proxy?": "string" }), "80"],
  ["arktype, with a morph", type({ APP_PORT: "string.numeric.parse", http_proxy: "string" }), 80],
])("%s gets each variable under the name that it asks for", async (_, schema, port) => {
  const settings = structuredClone(await value(readOn("win32", schema)));
  expect(settings).toMatchObject({ APP_PORT: port, http_proxy: "hunter2" });
});

test("a record gets each variable once", async () => {
  expect(await value(readOn("win32", t.record(t.string, t.string)))).toEqual(env);
});

test("a value is kept out of the error under any spelling of its name", async () => {
  const echoing = z.string().refine(() => false, { error: ({ input }) => `${input} is bad` });
  const error = await failure(readOn("win32", z.object({ http_proxy: echoing })));
  expect(formatError(error)).toContain("http_proxy: refused by the schema");
});

test("case matters on other systems", async () => {
  expect(await kindOf(readOn("linux", t.type({ APP_PORT: t.string })))).toBe("InvalidShape");
});

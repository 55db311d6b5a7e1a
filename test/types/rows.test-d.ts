import { type } from "arktype";
import * as t from "io-ts";
import * as v from "valibot";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import * as k from "kindfs";
import type { fileSystemRows } from "../../src/errors/rows.js";
import { kinds, valueOf } from "./probes.js";

type Lookup = "NotFound" | "PermissionDenied" | "NotDirectory" | "InvalidPath" | "Io";
type Reading = Lookup | "IsDirectory" | "TooLarge" | "Exhausted";
type Writing = Reading | "ReadOnly" | "NoSpace" | "Busy";
type Copying = Writing | "InvalidArgument" | "Unsupported";
type Cancelled = "Aborted" | "TimedOut";
declare const signal: AbortSignal;
declare const maybe: boolean;

test("the table has exactly the operations of FileSystem", () => {
  expectTypeOf<keyof typeof fileSystemRows>().toEqualTypeOf<keyof k.FileSystem>();
  expectTypeOf<Pick<typeof k, keyof k.FileSystem>>().toExtend<k.FileSystem>();
});

test("the plain rows", () => {
  expectTypeOf(kinds(k.stat("a"))).toEqualTypeOf<Lookup>();
  expectTypeOf(kinds(k.lstat("a"))).toEqualTypeOf<Lookup>();
  expectTypeOf(kinds(k.realPath("a"))).toEqualTypeOf<Lookup>();
  expectTypeOf(kinds(k.exists("a"))).toEqualTypeOf<"PermissionDenied" | "InvalidPath" | "Io">();
  expectTypeOf(kinds(k.readFile("a"))).toEqualTypeOf<Reading>();
  expectTypeOf(kinds(k.readText("a"))).toEqualTypeOf<Reading | "InvalidEncoding">();
  expectTypeOf(kinds(k.readJson("a", t.string))).toEqualTypeOf<Reading | k.DecodeErrorKind>();
  expectTypeOf(kinds(k.writeFile("a", ""))).toEqualTypeOf<Writing>();
  expectTypeOf(kinds(k.appendFile("a", ""))).toEqualTypeOf<Writing>();
  expectTypeOf(kinds(k.mkdirAll("a"))).toEqualTypeOf<Lookup | "ReadOnly" | "NoSpace">();
});

test("a signal that may be passed adds two kinds", () => {
  expectTypeOf(kinds(k.readFile("a", { maxBytes: 1 }))).toEqualTypeOf<Reading>();
  expectTypeOf(kinds(k.readFile("a", { signal: undefined }))).toEqualTypeOf<Reading>();
  expectTypeOf(kinds(k.readFile("a", { signal }))).toEqualTypeOf<Reading | Cancelled>();
  expectTypeOf(kinds(k.readFile("a", { signal: maybe ? signal : undefined }))).toEqualTypeOf<
    Reading | Cancelled
  >();
  expectTypeOf(kinds(k.readFile("a", maybe ? { signal } : {}))).toEqualTypeOf<
    Reading | Cancelled
  >();
  expectTypeOf(kinds(k.readFile("a", maybe ? { signal } : undefined))).toEqualTypeOf<
    Reading | Cancelled
  >();
  expectTypeOf(kinds(k.readFile("a", { ...(maybe && { signal }) }))).toEqualTypeOf<
    Reading | Cancelled
  >();
  expectTypeOf(kinds(k.readFile("a", {} as k.ReadOptions))).toEqualTypeOf<Reading | Cancelled>();
  expectTypeOf(
    kinds(k.readFile("a", {} as { maxBytes: number } | { signal: AbortSignal })),
  ).toEqualTypeOf<Reading | Cancelled>();
  expectTypeOf(kinds(k.host.readFile("a", { signal }))).toEqualTypeOf<Reading | Cancelled>();
});

test("an operation that is passed as a callback keeps its plain row", () => {
  expectTypeOf(kinds(k.realPath("a").andThen(k.readFile))).toEqualTypeOf<Reading>();
  expectTypeOf(kinds(k.traverse(["a"], k.readFile))).toEqualTypeOf<Reading>();
});

test("exclusive adds AlreadyExists, and only a sure overwrite takes it away", () => {
  expectTypeOf(kinds(k.writeFile("a", "", { exclusive: false }))).toEqualTypeOf<Writing>();
  expectTypeOf(kinds(k.writeFile("a", "", { exclusive: true }))).toEqualTypeOf<
    Writing | "AlreadyExists"
  >();
  expectTypeOf(kinds(k.writeFile("a", "", { exclusive: maybe, signal }))).toEqualTypeOf<
    Writing | "AlreadyExists" | Cancelled
  >();
  expectTypeOf(kinds(k.copyFile("a", "b"))).toEqualTypeOf<Copying | "AlreadyExists">();
  expectTypeOf(kinds(k.copyFile("a", "b", { overwrite: true }))).toEqualTypeOf<Copying>();
  expectTypeOf(kinds(k.copyFile("a", "b", { overwrite: true, signal }))).toEqualTypeOf<
    Copying | Cancelled
  >();
  expectTypeOf(kinds(k.copyFile("a", "b", { overwrite: maybe }))).toEqualTypeOf<
    Copying | "AlreadyExists"
  >();
  expectTypeOf(kinds(k.copyFile("a", "b", {} as { overwrite?: true }))).toEqualTypeOf<
    Copying | "AlreadyExists"
  >();
  expectTypeOf(
    kinds(k.copyTree("a", "b", { overwrite: true, filter: (e) => e.depth < 2 })),
  ).toEqualTypeOf<Copying>();
});

test("a reader's error joins the row of writeFileAtomic", () => {
  expectTypeOf(kinds(k.writeFileAtomic("a", ""))).toEqualTypeOf<Writing | "InvalidArgument">();
  expectTypeOf(kinds(k.writeFileAtomic("a", {} as k.Reader<{ kind: "Own" }>))).toEqualTypeOf<
    Writing | "InvalidArgument" | "Own"
  >();
});

test("readJson infers the value from every sort of schema", () => {
  expectTypeOf(valueOf(k.readJson("a", t.type({ id: t.number })))).toEqualTypeOf<{ id: number }>();
  expectTypeOf(
    valueOf(k.readJson("a", z.object({ id: z.string().transform(Number) }))),
  ).toEqualTypeOf<{ id: number }>();
  expectTypeOf(valueOf(k.readJson("a", v.object({ id: v.number() })))).toEqualTypeOf<{
    id: number;
  }>();
  expectTypeOf(valueOf(k.readJson("a", type({ id: "number" })))).toEqualTypeOf<{ id: number }>();
  expectTypeOf(valueOf(k.readJsonLines("a", t.string).toArray())).toEqualTypeOf<string[]>();
});

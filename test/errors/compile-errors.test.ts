import { expect, test } from "vitest";
import { compile } from "../support/compiler.js";

const prelude = `
  import * as k from "kindfs";
  import * as fp from "kindfs/fp-ts";
  import { runMain } from "kindfs/os";
  import { withFaults } from "kindfs/testing";
  import { pipe } from "fp-ts/lib/function.js";
  import * as TE from "fp-ts/lib/TaskEither.js";
  import * as t from "io-ts";
  import { ok, type ResultAsync } from "neverthrow";
  const { keep } = k;
  const found = k.exists("a");
  const one = () => 1;
  declare const signal: AbortSignal;
`;

/** Each mistake, and what the compiler's first message must say. */
const mistakes: Record<string, [string, RegExp]> = {
  "a missing rule": [
    `found.mapErr(k.translate({ PermissionDenied: keep, Io: keep }))`,
    /Property 'InvalidPath' is missing/,
  ],
  "an impossible rule": [
    `found.mapErr(k.translate({ PermissionDenied: keep, Io: keep, InvalidPath: keep, NoSpace: keep }))`,
    /KindCannotOccur<"NoSpace">/,
  ],
  "a misspelt rule": [
    `found.mapErr(k.translateSome({ Ioo: () => ({ kind: "X" }) }))`,
    /KindCannotOccur<"Ioo">/,
  ],
  "a misspelt rule in a full table": [
    `found.mapErr(k.translate({ PermissionDenied: keep, Ioo: keep, InvalidPath: keep }))`,
    /KindCannotOccur<"Ioo">|'Io' is missing/,
  ],
  "a missing rule in a shared table": [
    `k.translator<k.FsError<"Io" | "Busy">>()({ Io: keep })`,
    /Property 'Busy' is missing/,
  ],
  "a shared table that lacks a kind of this use": [
    `found.mapErr(k.translator<k.FsError<"Io" | "InvalidPath">>()({ Io: keep, InvalidPath: keep }))`,
    /"PermissionDenied"/,
  ],
  "a kind that the domain error leaves out": [
    `const r: ResultAsync<boolean, { kind: "X" } | k.FsError<"Io">> = found.mapErr(k.translateSome({ InvalidPath: () => ({ kind: "X" }) }))`,
    /Type 'FsErrorOf<"PermissionDenied">' is not assignable/,
  ],
  "a missing case": [
    `found.match(one, k.match({ PermissionDenied: one, Io: one }))`,
    /Property 'InvalidPath' is missing/,
  ],
  "a missing case, error first": [
    `found.match(one, (e) => k.match(e, { InvalidPath: one, Io: one }))`,
    /Property 'PermissionDenied' is missing/,
  ],
  "a missing case in a pipe": [
    `pipe(fp.exists("a"), TE.mapLeft(k.match({ InvalidPath: one, Io: one })))`,
    /Property 'PermissionDenied' is missing/,
  ],
  "the cases that a signal adds": [
    `k.readAll(k.bytesReader(""), { signal }).match(one, k.match({ Io: one, TooLarge: one, Aborted: one }))`,
    /Property 'TimedOut' is missing/,
  ],
  "a rule for Aborted without a signal": [
    `k.readFile("a").orElse(k.recover({ Aborted: () => ok(1) }))`,
    /KindCannotOccur<"Aborted">/,
  ],
  "a guard for an impossible kind": [`found.mapErr((e) => k.hasKind(e, "NoSpace"))`, /"NoSpace"/],
  "a retry of an impossible kind": [`k.retry(() => k.exists("a"), { kinds: ["Busy"] })`, /"Busy"/],
  "an exit code for an impossible kind": [
    `runMain(found, { NoSpace: 3 })`,
    /'NoSpace' does not exist/,
  ],
  "a misspelt option": [
    `k.readFile("a", { maxBytes: 1, singal: signal })`,
    /'singal' does not exist/,
  ],
  "a write to a file opened to read": [
    `k.open("a").map((f) => f.write("x"))`,
    /'write' does not exist on type 'ReadableFile/,
  ],
  "a write to a file opened with no options": [
    `k.openFile("a", { create: true }).map((f) => f.write("x"))`,
    /'write' does not exist/,
  ],
  "a read of a file opened to append": [
    `k.openFile("a", { append: true }).map((f) => f.read)`,
    /'read' does not exist/,
  ],
  "a copy into a file opened to read": [
    `k.open("a").map((f) => k.copy(f, f))`,
    /'write' is missing/,
  ],
  "a fault outside the row": [`withFaults(k.host, [{ op: "stat", kind: "NoSpace" }])`, /"NoSpace"/],
  "a value that the codec does not take": [
    `k.writeJson("a", 1, { codec: t.string })`,
    /'number' is not assignable to type 'string'/,
  ],
};

const names = Object.keys(mistakes);
const program = compile({
  right: prelude,
  hover: `${prelude}; const r = k.readJson("a", t.string).orElse(k.recover({ Io: () => ok("") }))`,
  plain: `${prelude}; const r = k.exists("a")`,
  ...Object.fromEntries(names.map((name, index) => [index, prelude + mistakes[name][0]])),
});

test("the prelude alone compiles", () => {
  expect(program.messages("right")).toEqual([]);
});

test.each(names)("the compiler names %s", (name) => {
  expect(program.messages(String(names.indexOf(name)))[0]).toMatch(mistakes[name][1]);
});

test("a hover is a plain union of kinds", () => {
  const plain = /^ResultAsync<\w+, (?:(?:FsErrorOf<"\w+">|Invalid\w+)(?: \| )?)+>$/;
  expect(program.hover("plain")).toBe(
    'ResultAsync<boolean, FsError<"PermissionDenied" | "InvalidPath" | "Io">>',
  );
  expect(program.hover("hover")).toMatch(plain);
});

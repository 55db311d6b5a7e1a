// What the compiler says about each mistake, on every supported version of TypeScript.
import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "../../support/compiler.js";
import { compileAsUser, compilers } from "../../support/compilers.js";
import { has, needs } from "../../support/needs.js";

const prelude = `
  import * as k from "kindfs";
  import * as fp from "kindfs/fp-ts";
  import { runMain } from "kindfs/os";
  import { withFaults } from "kindfs/testing";
  import { pipe } from "fp-ts/lib/function.js";
  import * as TE from "fp-ts/lib/TaskEither.js";
  import * as t from "io-ts";
  import { err, ok, type ResultAsync } from "neverthrow";
  const { keep } = k;
  const found = k.exists("a");
  const one = () => 1;
  declare const signal: AbortSignal;
  const all = { PermissionDenied: one, InvalidPath: one, Io: one };
  const kept = { PermissionDenied: keep, InvalidPath: keep, Io: keep };
  const widened = found.andThen((yes) => (yes ? ok(yes) : err({ kind: "Empty" })));
  const gone = () => ({ kind: "Gone" });
`;

/** Each mistake, and what the last line of the compiler's first message must say. */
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
    /Type '"PermissionDenied"' is not assignable/,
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
  "a misspelt option of an overloaded operation": [
    `k.readJson("a", t.string, { singal: signal })`,
    /'singal' does not exist/,
  ],
  "an impossible case beside a default": [
    `found.match(one, k.matchSome({ NoSpace: one }, one))`,
    /KindCannotOccur<"NoSpace">/,
  ],
  "a missing method in a class of cases": [
    `class Cases { Io() {} InvalidPath() {} }; found.match(one, k.match(new Cases()))`,
    /Property 'PermissionDenied' is missing/,
  ],
  "a missing case in a match that was written apart": [
    `const status = k.match({ Io: one, InvalidPath: one }); found.match(one, status)`,
    /a case for PermissionDenied/,
  ],
  "a match of an error that is unknown": [
    `found.mapErr((e): unknown => e).match(one, k.match(all))`,
    /'unknown' is not assignable to type 'Tagged'/,
  ],
  "missing cases beside a widened kind": [
    `k.readText(".").andThen((s) => (s ? ok(s) : err({ kind: "Empty" })))
      .match(String, k.match({ NotFound: () => 1, Empty: () => 2 }))`,
    /missing the following properties .*PermissionDenied/,
  ],
  "a missing rule beside a widened kind": [
    `widened.mapErr(k.translate({ PermissionDenied: keep, Io: keep, Empty: keep }))`,
    /Property 'InvalidPath' is missing/,
  ],
  "a missing case after a named rule": [
    `found.mapErr(k.translateSome({ Io: gone })).match(one, k.match({ Gone: one, InvalidPath: one }))`,
    /Property 'PermissionDenied' is missing/,
  ],
  "a misspelt kind in a list": [
    `found.mapErr(k.translateSome(k.forKinds(["Io", "NotFund"], keep)))`,
    /KindCannotOccur<"NotFund">/,
  ],
  "a misspelt kind in a list that is spread": [
    `found.mapErr(k.translate({ ...kept, ...k.forKinds(["NotFound", "NotFund"], () => ({ kind: "X" })) }))`,
    /KindCannotOccur<"NotFund">/,
  ],
  "a kind that no list has": [
    `found.mapErr(k.translate({ ...k.forKinds(["NotFound", "InvalidPath"], keep), Io: keep }))`,
    /Property 'PermissionDenied' is missing/,
  ],
  "a kind that only an array has": [
    `const list: "Io"[] = []; found.mapErr(k.translate({ ...k.forKinds(list, keep), InvalidPath: keep, PermissionDenied: keep }))`,
    /'Io' is optional|'undefined' is not assignable/,
  ],
  "an impossible kind beside a list": [
    `found.mapErr(k.translateSome({ ...k.forKinds(["NotFound"], keep), NoSpace: keep }))`,
    /KindCannotOccur<"NoSpace">/,
  ],
  "a kind that only a list of strings has": [
    `const list = ["Io"]; found.mapErr(k.translate({ ...k.forKinds(list, keep), InvalidPath: keep, PermissionDenied: keep }))`,
    /Property 'Io' is missing/,
  ],
  "a kind that only an array has, in a match that was written apart": [
    `const list: "Io"[] = []; const status = k.match({ ...k.forKinds(list, one), InvalidPath: one, PermissionDenied: one });
      found.match(one, status)`,
    /a case for Io/,
  ],
  "a field that not every kind in a list has": [
    `k.forKinds(["InvalidJson", "Io"], (e) => e.column)`,
    /'column' does not exist on type 'FsErrorOf<"Io">'/,
  ],
  "a rule that spreads the old kind over the new": [
    `k.forKinds(["Io"], (e) => ({ kind: "Mine", ...e }))`,
    /'kind' is specified more than once/,
  ],
  "a kind that neither the special rules nor the policy have": [
    `const policy = k.translator<k.FsError<"Io">>()({ Io: keep });
      k.readFull(k.bytesReader(""), Buffer.alloc(1)).mapErr(k.translateSome({}, policy))`,
    /"UnexpectedEof"/,
  ],
  "a task that a stream's method would not run": [
    `fp.readLines("a").forEach((line) => fp.writeFile("b", line))`,
    /would never run. Use forEach from kindfs\/fp-ts/,
  ],
  "a task that it would not run, on one branch of an async callback": [
    `fp.readLines("a").forEach(async (line) => (line ? fp.writeFile("b", line) : undefined))`,
    /would never run. Use forEach from kindfs\/fp-ts/,
  ],
  ...Object.fromEntries(
    [`fp.writeFile("b", line)`, `k.writeFile("b", line)`, `t.number.decode(line)`].map((inner) => [
      `${inner} inside TE.map, in a fold`,
      [
        `pipe(fp.readLines("a"), fp.forEach((line) => pipe(TE.right(1), TE.map(() => ${inner}))))`,
        /Use flatMap in place of map/,
      ],
    ]),
  ),
  "an impossible rule of fp-ts's recover": [
    `pipe(fp.exists("a"), TE.orElseW(fp.recover({ NoSpace: () => TE.right(1) })))`,
    /KindCannotOccur<"NoSpace">/,
  ],
  "a task of the wrong value for updateJson": [
    `fp.updateJson("a", t.number, () => TE.right("1"))`,
    /'string' is not assignable to type 'number'/,
  ],
  ...saysWidened({
    "no case for a widened kind": `widened.match(one, k.match(all))`,
    "no case for a widened kind, error first": `widened.mapErr((e) => k.match(e, all))`,
    "no case for a widened kind, where cases take the error": `widened.match(one, k.match({ Io: (e) => e.kind, InvalidPath: one, PermissionDenied: one }))`,
    "no case for a widened kind in a pipe": `pipe(fp.exists("a"), TE.flatMap(() => TE.left({ kind: "Empty" })), TE.mapLeft(fp.match(all)))`,
    "no case for a widened kind in a match that was written apart": `const status = k.match(all); widened.match(one, status)`,
    "no case for the only kind, which has widened": `err({ kind: "Empty" }).match(one, k.match({}))`,
    "no case for a pattern of kinds": `declare const e: k.FsError<"Io"> | { kind: \`Http\${number}\` }; k.match(e, { Io: one })`,
    "no rule for a widened kind": `widened.mapErr(k.translate(kept))`,
    "no rule for a widened kind in a shared table": `k.translator<k.ErrorOf<typeof widened>>()(kept)`,
    "no case for the kind of a named rule": `found.mapErr(k.translateSome({ Io: gone })).match(one, k.match({ InvalidPath: one, PermissionDenied: one }))`,
    "no case for the kind of rules in a variable": `const rules = { ...kept, Io: () => ({ kind: "Gone" }) };
      found.mapErr(k.translate(rules)).match(one, k.match({ InvalidPath: one, PermissionDenied: one }))`,
  }),
};

/** Complete tables, which only `kindfs/strict` refuses. */
const strictMistakes = saysWidened({
  match: `widened.match(one, k.match({ ...all, Empty: (e) => e.kind }))`,
  "match, error first": `widened.mapErr((e) => k.match(e, { ...all, Empty: one }))`,
  "match, written apart": `const status = k.match({ ...all, Empty: one }); widened.match(one, status)`,
  "match of the only kind": `err({ kind: "Empty" }).match(one, k.match({ Empty: one }))`,
  "match of any": `declare const e: any; k.match(e, all)`,
  "match in a pipe": `pipe(TE.left({ kind: "Empty" }), TE.mapLeft(fp.match({ Empty: one })))`,
  translate: `widened.mapErr(k.translate({ ...kept, Empty: (e) => ({ kind: "X", was: e.kind }) }))`,
  translator: `k.translator<k.ErrorOf<typeof widened>>()({ ...kept, Empty: keep })`,
});

const rightUnderStrict = `
  const literal = found.andThen((yes) => (yes ? ok(yes) : k.fail({ kind: "Empty" })));
  literal.match(one, k.match({ ...all, Empty: one }));
  literal.mapErr(k.translate({ ...kept, Empty: keep }));
  const status = k.match({ ...all, Empty: one });
  literal.match(one, status);
  literal.match(one, k.matchSome({ Empty: one }, (e) => e.path));
  widened.match(one, k.matchSome({ Io: one }, one));
  widened.mapErr(k.translateSome({ Io: keep })).orElse(k.recover({ Io: () => ok(1) }));
`;

function saysWidened(sources: Record<string, string>): typeof mistakes {
  const mend = /widened to string.*fail\(\{ kind \}\)/;
  return Object.fromEntries(Object.entries(sources).map(([name, code]) => [name, [code, mend]]));
}

needs("the built package");

const sourcesOf = (table: typeof mistakes) =>
  Object.fromEntries(Object.entries(table).map(([name, [code]]) => [name, prelude + code]));
const lastLine = (messages: string[]) => messages[0]?.split("\n").at(-1);

describe.each(compilers)("%s", (compiler) => {
  let usual: Record<string, string[]>;
  let strict: Record<string, string[]>;
  beforeAll(async () => {
    if (!has("the built package")) return;
    const complete = sourcesOf(strictMistakes);
    usual = await compileAsUser(compiler, { prelude, ...sourcesOf(mistakes), ...complete });
    strict = await compileAsUser(compiler, {
      settings: 'import "kindfs/strict";',
      right: prelude + rightUnderStrict,
      ...complete,
    });
  }, 240_000);

  test("the prelude alone compiles, and so does literal code under kindfs/strict", () => {
    expect([usual.prelude, strict.settings, strict.right]).toEqual([[], [], []]);
  });

  test.each(Object.keys(mistakes))("the last line names %s", (name) => {
    expect(lastLine(usual[name])).toMatch(mistakes[name][1]);
  });

  test.each(Object.keys(strictMistakes))("only kindfs/strict refuses a complete %s", (name) => {
    expect(usual[name]).toEqual([]);
    expect(lastLine(strict[name])).toMatch(strictMistakes[name][1]);
  });
});

test("a hover is a plain union of kinds", () => {
  const program = compile({
    hover: `${prelude}; const r = k.readJson("a", t.string).orElse(k.recover({ Io: () => ok("") }))`,
    plain: `${prelude}; const r = k.exists("a")`,
  });
  const plain = /^ResultAsync<\w+, (?:(?:FsErrorOf<"\w+">|Invalid\w+)(?: \| )?)+>$/;
  expect(program.hover("plain")).toBe(
    'ResultAsync<boolean, FsError<"PermissionDenied" | "InvalidPath" | "Io">>',
  );
  expect(program.hover("hover")).toMatch(plain);
});

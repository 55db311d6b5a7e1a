// What the compiler says of a mistake in a declaration or a policy, on every supported version. Each
// program has one mistake, and must get one message.
import { beforeAll, describe, expect, test } from "vitest";
import { kindGroups } from "kindfs/errors";
import { compileAsUser, compilers } from "../support/compilers.js";

const prelude = `import { pipe } from "fp-ts/lib/function.js";
  import * as TE from "fp-ts/lib/TaskEither.js";
  import * as t from "io-ts";
  import type { ResultAsync } from "neverthrow";
  import { z } from "zod";
  import * as k from "kindfs";
  import { defineErrors, definePolicy, forKinds, keep, kindGroups, match, readFile } from "kindfs";
  import * as fp from "kindfs/fp-ts";
  import "kindfs/strict";
  declare const signal: AbortSignal;
  export const Errors = defineErrors({
    NoTask: { fields: { path: t.string }, message: (e) => e.path },
    NoDraft: { fields: { id: z.number() }, message: (e) => "draft " + e.id },
    Failed: { message: "failed" },
  });
  export type Errors = k.InferErrors<typeof Errors>;
  export const policy = definePolicy({
    ...forKinds(kindGroups.badPath, Errors.NoTask),
    ...forKinds([...kindGroups.transient, "PermissionDenied", "TooLarge", "Io"], Errors.Failed),
  });
  const report = (outcome: ResultAsync<unknown, Errors>) => outcome;
  const cases = { NoTask: () => 1, NoDraft: () => 2, Failed: () => 3 };\n`;

const noRule = "These kinds have no rule: Aborted TimedOut";
const draft = "() => Errors.NoDraft({ id: 1 })";
const draftOfError = "(e) => Errors.NoDraft({ id: e.path.length })";

/** Each mistake with a policy, and the words that must name it. */
const policyMistakes: Record<string, [code: string, says: string]> = {
  "an option that adds kinds": [`readFile("a", { signal }).mapErr(policy({}))`, noRule],
  "an operation that adds kinds": [
    `k.readJson("a", t.number).mapErr(policy({}))`,
    "These kinds have no rule: InvalidEncoding InvalidJson InvalidShape",
  ],
  "missing kinds, before a match": [
    `readFile("a", { signal }).mapErr(policy({ NotFound: ${draft} })).match(String, match(cases))`,
    noRule,
  ],
  "missing kinds, where the type is declared": [
    `report(readFile("a", { signal }).mapErr(policy({ NotFound: ${draftOfError} })))`,
    noRule,
  ],
  "missing kinds, in a pipe": [
    `pipe(fp.readFile("a", { signal }), TE.mapLeft(policy({ NotFound: ${draft} })), TE.mapLeft(match(cases)))`,
    noRule,
  ],
  "missing kinds, in a generic wrapper": [
    `<E,>(body: () => ResultAsync<1, E>) => readFile("a", { signal }).andThen(body).mapErr(policy({}))`,
    noRule,
  ],
  "missing kinds, beside a widened one": [
    `readFile("a", { signal }).andThen(() => k.fail({ kind: String() })).mapErr(policy({}))`,
    noRule,
  ],
  "missing kinds, beside many rules": [
    `readFile("a", { signal }).mapErr(policy(forKinds([...kindGroups.badPath, ...kindGroups.unexpected], Errors.NoTask)))`,
    noRule,
  ],
  "a misspelt kind": [
    `readFile("a").mapErr(policy({ NotFond: ${draft}, Io: Errors.Failed })).match(String, match(cases))`,
    "NotFond is not one of kindfs's kinds",
  ],
  "a misspelt kind alone": [
    `readFile("a").mapErr(policy({ NotFond: ${draft} })).match(String, match(cases))`,
    "NotFond is not one of kindfs's kinds",
  ],
  "a misspelt kind whose rule has a parameter": [
    `report(readFile("a").mapErr(policy({ NotFond: ${draftOfError} })))`,
    "NotFond is not one of kindfs's kinds",
  ],
  "a misspelt kind in a list": [
    `readFile("a").mapErr(policy(forKinds(["Io", "Bussy"], Errors.Failed)))`,
    "Bussy is not one of kindfs's kinds",
  ],
  "a misspelt kind in the policy": [
    `k.exists("a").mapErr(definePolicy({ InvalidPat: (e) => ({ kind: e.op }), Io: keep, PermissionDenied: keep })({}))`,
    "InvalidPat is not one of kindfs's kinds",
  ],
  "a rule for the program's own kind": [
    `readFile("a").andThen(() => k.fail({ kind: "Mine" })).mapErr(policy({ Mine: keep }))`,
    "Mine is not one of kindfs's kinds",
  ],
  "impossible kinds": [
    `readFile("a").mapErr(policy({ Busy: keep, AlreadyExists: ${draftOfError} }))`,
    "These kinds cannot occur: AlreadyExists Busy",
  ],
  "an impossible kind, before a match": [
    `readFile("a").mapErr(policy({ AlreadyExists: ${draft} })).match(String, match(cases))`,
    "These kinds cannot occur: AlreadyExists",
  ],
  "a rule for a kind that only an own error has": [
    `readFile("a").andThen(() => k.fail({ kind: "Aborted" })).mapErr(policy({ Aborted: keep }))`,
    "These kinds cannot occur: Aborted",
  ],
};

const declaring = (declaration: string) => `defineErrors({ ${declaration} })`;

const otherMistakes: Record<string, [code: string, says: string]> = {
  "a policy that is not called": [
    `readFile("a").mapErr(policy)`,
    "Call the policy, as in policy({})",
  ],
  "a policy that is not called, in a pipe": [
    `pipe(fp.readFile("a"), TE.mapLeft(policy))`,
    "Policy<",
  ],
  "a rule that returns no object": [
    `definePolicy({ Io: () => "failed" })`,
    "Type 'string' is not assignable",
  ],
  "a constructor whose field kindfs's error lacks": [
    `definePolicy({ Io: Errors.NoDraft })`,
    "Property 'id' is missing",
  ],
  "such a constructor, before a match": [
    `k.exists("a").mapErr(definePolicy({ ...forKinds(["Io", "InvalidPath"], Errors.NoDraft), PermissionDenied: Errors.Failed })({}))
      .match(String, match({ NoDraft: String, Failed: String }))`,
    "Property 'id' is missing",
  ],
  "a rule that may be absent": [`readFile("a").mapErr(policy({} as { Io?: k.Keep }))`, "Io"],
  "a reserved kind": [
    declaring(`encode: { message: "" }`),
    "encode is a reserved name, and cannot be a kind",
  ],
  "an inherited name as a kind": [
    declaring(`toString: { message: () => "" }`),
    "toString is a reserved name, and cannot be a kind",
  ],
  ...Object.fromEntries(
    ["kind", "message", "cause", "suppressed", "__proto__"].map((name) => [
      `the reserved field ${name}`,
      [
        declaring(`A: { fields: { ${name}: t.string, at: z.string() }, message: (e) => e.at }`),
        `${name} is a reserved name, and cannot be a field of A`,
      ],
    ]),
  ),
  "a field that is no schema": [
    declaring(`A: { fields: { at: String }, message: "" }`),
    "The field at of A must be an io-ts codec or a Standard Schema",
  ],
  "one schema for all the fields": [
    declaring(`A: { fields: z.object({}), message: "" }`),
    "The fields of A must be a plain object with a schema for each field",
  ],
  "no message": [declaring(`A: {}`), "Property 'message' is missing"],
  "a message that uses no such field": [
    declaring(`A: { fields: { at: t.string }, message: (e) => e.path }`),
    "Property 'path' does not exist",
  ],
  "a field that is not declared": [
    `Errors.NoTask({ path: "", cause: 1 })`,
    "'cause' does not exist",
  ],
  "a change to an error": [`Errors.NoTask({ path: "" }).path = ""`, "read-only property"],
  "encoding an error that is not declared": [
    `readFile("a").mapErr(policy({ Io: keep })).mapErr(Errors.encode)`,
    `FsErrorOf<"Io">`,
  ],
};

const everyKind = `({} as ResultAsync<1, k.KindfsError>).mapErr(definePolicy({})({}))`;

const programs = Object.fromEntries(
  Object.entries({ ...policyMistakes, ...otherMistakes, everyKind: [everyKind] }).map(
    ([name, [code]]) => [name, `${prelude}void (${code});`],
  ),
);

const library = `${prelude}
  export const { NoTask, encode, decode, is } = Errors;
  export const codec = fp.errorCodec(Errors);
  export const load = (path: string) => readFile(path).mapErr(policy({ NotFound: ${draftOfError} }));
  export const wrap = <T, E>(body: () => ResultAsync<T, E>) =>
    readFile("a").andThen(body).mapErr(policy({ Io: keep }));
  export const stoppable = <S extends k.Signal = undefined>(options?: { signal?: S }) =>
    readFile("a", options).mapErr(policy({}));
  export const task = pipe(fp.readFile("a"), TE.mapLeft(policy({})));
  export const all = [k.partition(["a"], load), fp.partition(["a"], fp.exists)] as const;
  export const apart = policy({});
  export const groups = { ...kindGroups };`;

describe.each(compilers)("on %s", (compiler) => {
  let messages: Record<string, string[]>;

  beforeAll(async () => {
    messages = await compileAsUser(compiler, programs);
  }, 240_000);

  test.each(Object.entries(policyMistakes))("%s gets one short message", (name, [, says]) => {
    expect(messages[name]).toEqual([expect.stringContaining(`"${says}"`)]);
    expect(messages[name][0].length).toBeLessThan(500);
  });

  test.each(Object.entries(otherMistakes))("%s gets one message", (name, [, says]) => {
    expect(messages[name]).toEqual([expect.stringContaining(says)]);
  });

  test("one short message can name every kind", () => {
    const [message, ...others] = messages["everyKind"];
    const named = /no rule: ([\w ]+)"/.exec(message)?.[1].split(" ");
    expect(named?.sort()).toEqual(Object.values(kindGroups).flat().sort());
    expect(message.length).toBeLessThan(500);
    expect(others).toEqual([]);
  });

  test("a library can export its errors, its policy and what they make", async () => {
    const options = {
      declaration: true,
      emitDeclarationOnly: true,
      exactOptionalPropertyTypes: true,
    };
    expect(await compileAsUser(compiler, { library }, options)).toEqual({ library: [] });
  });
});

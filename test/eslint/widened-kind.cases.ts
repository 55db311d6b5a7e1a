import { type Case, type Cases, saying } from "./case.js";

/** A case whose fix puts `as const` after each string in what is reported. */
const fixed = (code: string): Case => ({
  code,
  says: "This kind widens to `string`, so no `match` can check that it is handled. Add `as const` to it.",
  becomes: code.replace(/\[\|(.*?)\|\]/g, (_, field) =>
    field.replace(/"\w+"|`\w+`/g, "$& as const"),
  ),
});

export default {
  rule: "no-widened-kind",
  reported: [
    ...[
      `return readText(a).andThen((s) => (s ? ok(s) : err({ [|kind: "Empty"|] })));`,
      `return errAsync({ [|kind: "Empty"|], path: a });`,
      "return errAsync({ [|kind: `Empty`|] });",
      `return errAsync({ [|kind: ready ? "Empty" : "Full"|] });`,
      `return TE.left({ [|kind: "Empty"|] });`,
      `return pipe(TE.left({ [|kind: "Empty"|] }), TE.map(String));`,
      `return os.runMain(errAsync({ [|kind: "Empty"|] }));`,
      `return readText(a).mapErr((e) => ({ ...e, [|kind: "Own"|] }));`,
      `return readText(a).mapErr((e) => { if (ready) return { [|kind: "A"|] }; return { [|kind: "B"|] }; });`,
      `return readLines(a).mapErr(() => ({ [|kind: "Own"|] }));`,
      `return fromPromise(Promise.resolve(), () => ({ [|kind: "Own"|] }));`,
      `return fromThrowable(JSON.parse, () => ({ [|kind: "Own"|] }));`,
      `return pipe(fp.readText(a), TE.mapLeft(() => ({ [|kind: "Own"|] })));`,
      `return pipe(a, E.fromPredicate(Boolean, () => ({ [|kind: "Empty"|] })));`,
      `return TE.tryCatch(async () => 1, () => ({ [|kind: "Own"|] }));`,
      `const empty = { [|kind: "Empty"|] }; return ready ? err(empty) : errAsync(empty);`,
      `function missing() { return { [|kind: "Missing"|] }; } return readText(a).mapErr(translateSome({ NotFound: missing }));`,
      `const rules = { NotFound: () => ({ [|kind: "Missing"|] }) }; return readText(a).mapErr(translateSome(rules));`,
    ].map(fixed),
    {
      code: `class Empty { [|kind = "Empty";|] } return err(new Empty());`,
      says: "Make the field `readonly`",
      becomes: `class Empty { readonly kind = "Empty"; } return err(new Empty());`,
    },
    {
      code: `class Empty extends Error { [|public kind = "Empty";|] }`,
      becomes: `class Empty extends Error { public readonly kind = "Empty"; }`,
    },
    ...saying(
      "the constant that it comes from",
      `const kind = "Empty"; return errAsync({ [|kind|] });`,
      `const empty = "Empty"; return errAsync({ [|kind: empty|] });`,
    ),
    ...saying(
      "The kind at other.ts:1",
      `return readText(a).mapErr([|other.widening|]).mapErr((e) => e);`,
      `return err([|other.widening()|]);`,
    ),
  ],
  correct: [
    `const toEqual = <T>(expected: T) => use(expected); toEqual(err({ kind: "A" }));`,
    `return TE.left({ kind: "A" }) as any;`,
    `return readText(a).andThen((s) => (s ? ok(s) : fail({ kind: "Empty" })));`,
    `return errAsync({ kind: "Empty" } as const);`,
    `return readText(a).mapErr(other.exact);`,
    `return readText(a).mapErr(translateSome({ NotFound: () => ({ kind: "Missing" }) }));`,
    `return scoped(async function* () { yield* remove(a); return err({ kind: "Own" }); });`,
    `return (): Result<1, { kind: "A" } | { kind: "B" }> => err({ kind: "A" });`,
    `return (): Result<1, { kind: string }> => err({ kind: "A" });`,
    `return (kind: string) => err({ kind });`,
    `const error: { kind: string } = { kind: "A" }; return err(error);`,
    `const shape = { kind: "circle" }; return ok(shape).map(() => ({ kind: "square" }));`,
    `return err({ kind: "Own" as const, shape: { kind: "circle" } });`,
    `return readText(a).match(() => ({ kind: "text" }), () => ({ kind: "none" }));`,
    `class Shape { kind = "circle"; } class Own extends Error { readonly kind = "Own"; }`,
  ],
} satisfies Cases;

import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { err, ok, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import { kinds, valueOf } from "./probes.js";

const { forKinds, keep } = k;
const missing = ["NotFound", "NotDirectory", "IsDirectory", "InvalidPath"] as const;
const found = k.exists("a");
type Own = { kind: "A"; at: number } | { kind: "B"; at: string } | { kind: "C" };
declare const own: ResultAsync<1, Own>;

test("an inline rule has a typed parameter, and its kind stays a literal", () => {
  expectTypeOf(
    found.mapErr(
      k.translate({
        ...forKinds(["InvalidPath", "Io"], (e) => ({ kind: "Bad", path: e.path, was: e.kind })),
        PermissionDenied: keep,
      }),
    ),
  ).toEqualTypeOf<
    ResultAsync<
      boolean,
      { kind: "Bad"; path: string; was: "InvalidPath" | "Io" } | k.FsError<"PermissionDenied">
    >
  >();
  forKinds(["InvalidJson", "InvalidEncoding"], (e) => expectTypeOf(e.line).toEqualTypeOf<number>());
});

test("a list is shared by operations that have only some of its kinds", () => {
  const gone = forKinds(missing, () => ({ kind: "Gone" }));
  expectTypeOf(kinds(found.mapErr(k.translateSome(gone)))).toEqualTypeOf<
    "Gone" | "PermissionDenied" | "Io"
  >();
  expectTypeOf(kinds(k.readFile("a").mapErr(k.translateSome({ ...gone })))).toEqualTypeOf<
    "Gone" | Exclude<k.Row<"readFile">, (typeof missing)[number]>
  >();
});

test("keep can be shared, and a later entry takes a kind back", () => {
  const all = forKinds([...missing, "PermissionDenied", "Io"], keep);
  expectTypeOf(kinds(found.mapErr(k.translate(all)))).toEqualTypeOf<k.Row<"exists">>();
  expectTypeOf(
    kinds(found.mapErr(k.translate({ ...all, Io: (e) => ({ kind: "X", code: e.code }) }))),
  ).toEqualTypeOf<"X" | "InvalidPath" | "PermissionDenied">();
  expectTypeOf(
    kinds(found.mapErr(k.translateSome(forKinds(missing, keep), () => ({ kind: "X" })))),
  ).toEqualTypeOf<"X" | "InvalidPath">();
});

test("it goes into match, matchSome and recover", () => {
  const rest = forKinds(["PermissionDenied", "Io"], () => 500);
  expectTypeOf(
    found.match(() => null, k.match({ ...forKinds(missing, (e) => e.path), ...rest })),
  ).toEqualTypeOf<Promise<string | number | null>>();
  const status = k.match({ ...forKinds(missing, () => 404), ...rest });
  expectTypeOf(found.match(() => 200, status)).toEqualTypeOf<Promise<number>>();
  expectTypeOf(
    found.match(
      () => null,
      k.matchSome(
        forKinds(missing, () => 404),
        (e) => e.kind,
      ),
    ),
  ).toEqualTypeOf<Promise<number | "PermissionDenied" | "Io" | null>>();
  const recovered = found.orElse(
    k.recover(forKinds(missing, (e) => (e.path ? ok("none") : err({ kind: "NoName" })))),
  );
  expectTypeOf(kinds(recovered)).toEqualTypeOf<"NoName" | "PermissionDenied" | "Io">();
  expectTypeOf(valueOf(recovered)).toEqualTypeOf<boolean | string>();
  expectTypeOf(
    pipe(fp.exists("a"), TE.mapLeft(fp.match({ ...fp.forKinds(missing, (e) => e.path), ...rest }))),
  ).toEqualTypeOf<TE.TaskEither<string | number, boolean>>();
});

test("a rule that none of its kinds can reach adds nothing to the type", () => {
  const full = forKinds(["NoSpace", "ReadOnly"], () => ({ kind: "Full" }));
  const other = () => ({ kind: "X" as const });
  expectTypeOf(kinds(found.mapErr(k.translateSome(full)))).toEqualTypeOf<k.Row<"exists">>();
  expectTypeOf(kinds(found.mapErr(k.translateSome(full, other)))).toEqualTypeOf<"X">();
  expectTypeOf(kinds(found.mapErr(k.matchSome(full, other)))).toEqualTypeOf<"X">();
  expectTypeOf(
    kinds(
      found.mapErr(
        k.match({ ...full, ...forKinds(["InvalidPath", "PermissionDenied", "Io"], other) }),
      ),
    ),
  ).toEqualTypeOf<"X">();
  expectTypeOf(
    valueOf(found.orElse(k.recover(forKinds(["NoSpace"], () => ok("full"))))),
  ).toEqualTypeOf<boolean>();
});

test("one policy serves every call, and each call has only the errors that it can reach", () => {
  const policy = k.translator<k.KindfsError<k.Row<"readText" | "writeFile">>>()({
    ...forKinds(missing, (e) => ({ kind: "BadPath", path: e.path })),
    ...forKinds(["NoSpace", "ReadOnly", "TooLarge"], () => ({ kind: "Full" })),
    ...forKinds(["Exhausted", "Busy", "Io", "InvalidEncoding"], () => ({ kind: "Failed" })),
    PermissionDenied: keep,
  });
  expectTypeOf(
    kinds(
      k
        .stat("a")
        .mapErr(k.translateSome({ ...forKinds(missing, () => ({ kind: "Gone" })) }, policy)),
    ),
  ).toEqualTypeOf<"Gone" | "Failed" | "PermissionDenied">();
});

test("a program's own kinds can share a rule, whose parameter says what it needs", () => {
  expectTypeOf(
    own.match(() => null, k.match({ ...forKinds(["A", "B"], (e) => e.kind), C: () => 1 })),
  ).toEqualTypeOf<Promise<"A" | "B" | number | null>>();
  const at = forKinds(["A", "B"], (e: { at: number | string }) => ({ kind: "At", at: e.at }));
  expectTypeOf(kinds(own.mapErr(k.translateSome(at)))).toEqualTypeOf<"At" | "C">();
});

test("a list that the compiler cannot see through takes no kind away, and adds its rule's", () => {
  const some: k.FsErrorKind[] = [];
  const loose: string[] = [];
  const either = [Math.random() ? "Io" : "InvalidPath"] as const;
  const gone = () => ({ kind: "Gone" as const });
  type Both = k.Row<"exists"> | "Gone";
  expectTypeOf(kinds(found.mapErr(k.translateSome(forKinds(some, gone))))).toEqualTypeOf<Both>();
  expectTypeOf(kinds(found.mapErr(k.translateSome(forKinds(either, gone))))).toEqualTypeOf<Both>();
  expectTypeOf(
    kinds(found.mapErr(k.translateSome({ ...forKinds(loose, gone) }))),
  ).toEqualTypeOf<Both>();
  expectTypeOf(kinds(own.mapErr(k.translateSome({ ...forKinds(loose, gone) })))).toEqualTypeOf<
    Own["kind"] | "Gone"
  >();
  expectTypeOf(
    kinds(own.mapErr(k.translateSome({ A: gone, ...forKinds(loose, keep) }))),
  ).toEqualTypeOf<Own["kind"] | "Gone">();
});

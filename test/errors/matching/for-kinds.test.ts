import { err, ok } from "neverthrow";
import { expect, test } from "vitest";
import * as k from "kindfs";
import { failure, value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

const missing = ["NotFound", "NotDirectory", "IsDirectory", "InvalidPath"] as const;
const gone = k.forKinds(missing, (e) => ({ kind: "Gone", path: e.path }));

test("each kind in the list gets the rule, and the others do not", async () => {
  const { dir, at } = scratch({ file: "\0", bad: "" });
  const read = (path: string) => failure(k.readFile(path).mapErr(k.translateSome(gone)));
  expect(await Promise.all([at("no"), at("file/a"), dir, "\0"].map(read))).toMatchObject(
    missing.map((kind) => ({ kind: "Gone", cause: { kind } })),
  );
  expect(
    await failure(k.readFile(at("file"), { maxBytes: 0 }).mapErr(k.translateSome(gone))),
  ).toMatchObject({ kind: "TooLarge" });
});

test("it serves match, matchSome, recover and keep", async () => {
  const absent = k.stat(scratch().at("no"));
  const notFound = k.forKinds(missing, () => 404);
  const rest = k.forKinds(["PermissionDenied", "Io"], () => 500);
  expect(await absent.match(String, k.match({ ...notFound, ...rest }))).toBe(404);
  expect(await absent.match(String, k.matchSome(rest, String))).toBe("[object Object]");
  expect(await value(absent.orElse(k.recover(k.forKinds(missing, () => ok(0)))))).toBe(0);
  const kept = k.translateSome(k.forKinds(missing, k.keep), () => ({ kind: "Other" }));
  expect(await failure(absent.mapErr(kept))).toBe(await failure(absent));
});

test("a special rule goes before the policy, and each error has the original as its cause", async () => {
  const policy = k.translator<k.FsError<k.Row<"stat">>>()({
    ...gone,
    ...k.forKinds(["PermissionDenied", "Io"], k.keep),
  });
  const translated = (path: string) =>
    failure(
      k.stat(path).mapErr(k.translateSome({ NotFound: () => ({ kind: "NoConfig" }) }, policy)),
    );
  expect(await translated(scratch().at("no"))).toMatchObject({
    kind: "NoConfig",
    cause: { kind: "NotFound" },
  });
  expect(await translated("\0")).toMatchObject({ kind: "Gone", cause: { kind: "InvalidPath" } });
});

test("a kind may have the name of a member of every object", () => {
  const rules = k.forKinds(["__proto__", "constructor"], () => 1);
  expect(err({ kind: "__proto__" }).match(String, k.matchSome(rules, String))).toBe(1);
});

test.each([
  ["NotFound", String, /an array of kinds/],
  [[undefined], String, /an array of kinds/],
  [["Io"], undefined, /a function, or keep/],
])("forKinds(%j, %s) is a bug that is reported at once", (kinds, rule, words) => {
  expect(() => k.forKinds(kinds as any, rule as any)).toThrow(words);
});

// Errors, cases, values and options whose types are `any`, `unknown` or wider than a literal.

const failedWith = (type) => `const failed = err({ kind: "Missing" }) as Result<string, ${type}>;`;

/** The same calls, for each loose type that an error may have. */
function handling(label, type) {
  const failed = failedWith(type);
  const error = `const error = { kind: "Missing" } as ${type};`;
  return {
    [`match on ${label}`]: `${error}
      export const status = k.match(error, { Missing: () => 404, Broken: () => "broken" });`,
    [`match in mapErr on ${label}`]: `${failed}
      export const status = failed.mapErr(k.match({ Missing: () => 404, Broken: () => "broken" }));`,
    [`matchSome on ${label}`]: `${error}
      export const status = k.matchSome(error, { Missing: () => 404 }, () => "other");`,
    [`recover on ${label}`]: `${failed}
      export const recovered = failed.orElse(k.recover({ Missing: () => ok(0) }));`,
    [`recover of fp-ts on ${label}`]: `${failed}
      export const recovered = await pipe(TE.fromEither(fp.toEither(failed)), TE.orElseW(fp.recover({ Missing: () => TE.right(0) })))();`,
    [`translate on ${label}`]: `${failed}
      export const translated = failed.mapErr(k.translate({ Missing: () => ({ kind: "Gone" }) }));`,
    [`translateSome on ${label}`]: `${failed}
      export const translated = failed.mapErr(k.translateSome({ Missing: () => ({ kind: "Gone" }) }));`,
    [`translateSome with a default on ${label}`]: `${failed}
      export const translated = failed.mapErr(k.translateSome({ Missing: () => ({ kind: "Gone" }) }, () => ({ kind: "Other" })));`,
  };
}

export default {
  ...handling("an error of any", "any"),
  ...handling("a kind of any", "{ kind: any }"),
  ...handling("a kind of string", "{ kind: string }"),

  "match on an error of any, used as a number": `
    try { throw { kind: "Missing" }; } catch (error: any) {
      const status: number = k.match(error, { Missing: () => 404, Broken: () => 500 });
      console.log(status);
    }`,
  "match on an error of any, with the result cast": `
    export const status = k.match(JSON.parse('{ "kind": "Missing" }'), { Missing: () => 404 }) as number;`,
  "match on an error of any, with the result narrowed": `
    const status = k.match(JSON.parse('{ "kind": "Missing" }'), { Missing: () => 404 });
    export const text: string = typeof status === "number" ? status.toFixed() : String(status);`,
  "recover on an error of any, with the value used": `${failedWith("any")}
    const recovered = failed.orElse(k.recover({ Missing: () => ok(null) }));
    export const value: string | null = recovered._unsafeUnwrap();`,
  "recover on an error of any, to the same type": `${failedWith("any")}
    export const text: Result<string, unknown> = failed.orElse(k.recover({ Missing: () => ok("default") }));`,
  "recover on an error of any, by a read": `${failedWith("any")}
    export const text = await failed.asyncAndThen((value) => okAsync(value)).orElse(k.recover({ Missing: () => k.readFile("notes.txt") }));`,
  "matchSome on unknown": `
    const describe = (error: unknown) => k.matchSome(error, {}, () => "other");
    export const text = describe(new Error("boom"));`,
  "matchSome on a union with Error": `
    const describe = (error: Error | { kind: "Missing" }) => k.matchSome(error, { Missing: () => 404 }, (rest) => rest.message);
    export const texts = [describe(new Error("boom")), describe({ kind: "Missing" })];`,
  "a translator of any": `
    const policy = k.translator<any>()({ Missing: () => ({ kind: "Gone" }) });
    export const translated = policy(JSON.parse('{ "kind": "Missing" }'));`,
  "a translator applied to any": `
    const policy = k.translator<{ kind: "Missing" } | { kind: "Broken" }>()({ Missing: () => ({ kind: "Gone" }), Broken: k.keep });
    export const translated = policy(JSON.parse('{ "kind": "Missing" }'));`,
  "forKinds on an error of any": `${failedWith("any")}
    export const status = failed.mapErr(k.match({ ...k.forKinds(["Missing", "NotFound"], () => 404) }));`,
  "forKinds over a list of strings": `
    const kinds: string[] = ["InvalidPath"];
    export const status = await k.exists("a\\0").mapErr(k.matchSome({ ...k.forKinds(kinds, () => 400) }, () => "other"));`,
  "a stored match applied to any": `
    const status = k.match({ Missing: () => 404, Broken: () => "broken" });
    export const code = status(JSON.parse('{ "kind": "Missing" }'));`,
  "a stored match with a case of any": `
    const legacy: any = () => 500;
    const status = k.match({ PermissionDenied: () => 403, InvalidPath: () => 400, Io: legacy });
    export const code = await k.exists("a\\0").mapErr(status);`,
  "a stored match with a spare case of any": `
    const legacy: any = () => 500;
    const status = k.match({ Missing: () => 404, Legacy: legacy });
    export const code = status({ kind: "Missing" as const });`,
  "a stored match with a case that returns any": `
    const status = k.match({ PermissionDenied: () => 403, InvalidPath: () => JSON.parse("400"), Io: () => 500 });
    export const code = await k.exists("a\\0").mapErr(status);`,
  "a stored match over a table of any": `
    const cases: any = { InvalidPath: () => 400 };
    const status = k.match(cases);
    export const code = await k.exists("a\\0").mapErr(status);`,
  "a stored match over a Record of any": `
    const cases: Record<string, any> = { InvalidPath: () => 400 };
    const status = k.match(cases);
    export const code = await k.exists("a\\0").mapErr(status);`,
  "an inline match with a case of any": `
    const legacy: any = () => 400;
    export const code = await k.exists("a\\0").mapErr(k.match({ PermissionDenied: () => 403, InvalidPath: legacy, Io: () => 500 }));`,
  "translateSome with a rule of any": `
    const legacy: any = () => ({ kind: "Legacy" });
    export const text = await k.exists("a\\0").mapErr(k.translateSome({ InvalidPath: legacy }));`,
  "translateSome with a table of any": `
    const rules: any = { InvalidPath: () => ({ kind: "Legacy" }) };
    export const text = await k.exists("a\\0").mapErr(k.translateSome(rules));`,
  "recover with a rule of any": `
    const legacy: any = () => ok(false);
    export const found = await k.exists("a\\0").orElse(k.recover({ InvalidPath: legacy }));`,
  "hasKind on any and unknown": `
    export const fromAny = (error: any) => (k.hasKind(error, "NotFound") ? error : undefined);
    export const fromUnknown = (error: unknown) => (k.hasKind(error, "NotFound", "Io") ? error.kind : undefined);
    export const found = [fromAny({ kind: "NotFound" }), fromUnknown(null)];`,
  "toError of any": `
    export const error = k.toError(JSON.parse('{ "kind": "Missing", "id": 7 }'));`,
  "ErrorOf any": `
    export type OfAny = k.ErrorOf<any>;
    export type OfFunction = k.ErrorOf<() => any>;
    export type Failure = k.FailureOf<any>;
    export type Value = k.ValueOf<any>;`,

  "a callback of forEach that returns any": `
    export const done = await k.readLines("numbers.txt").forEach((line) => JSON.parse(line));`,
  "a callback of forEach that is any": `
    const log: any = console.log;
    export const done = await k.readLines("numbers.txt").forEach(log);`,
  "a sum of any": `
    export const table = await k.readLines("notes.txt").reduce((sum, line) => ({ ...sum, [line]: true }), {} as any);`,
  "a step that returns any": `
    export const last = await k.readLines("numbers.txt").reduce((_sum, line) => JSON.parse(line), 0);`,
  "a callback of writeFileAtomic that returns any": `
    export const written = await k.writeFileAtomic("out.txt", (out): any => out.write("new"));`,
  "content of any": `
    const content: any = "new";
    export const written = await k.writeFileAtomic("out.txt", content);`,
  "a callback of updateJson that returns any": `
    export const count = await k.updateJson("count.json", t.number, (old) => JSON.parse(old + "0"));`,
  "updateJson with a schema of any": `
    export const task = await k.updateJson("task.json", z.any(), (old) => ({ ...old, name: "test" }));`,
  "a body of scoped that returns any": `
    export const eager = await k.scoped(async function* () { return ok(1) as any; });
    export const lazy = await fp.scoped(async function* () { return ok(1) as any; })();`,
  "a body of bracket that returns any": `
    export const eager = await k.bracket(k.open("notes.txt"), (): any => ok(1));
    export const lazy = await fp.bracket(fp.open("notes.txt"), (): any => TE.right(1))();`,
  "a resource of any": `
    const connection: any = { close: () => ok(undefined) };
    export const used = await k.scoped(async function* (own) { yield* own(connection); return ok(1); });`,
  "runMain of any": `
    const main: any = async () => err({ kind: "Usage" });
    await os.runMain(main);`,
  "options of any": `
    const options: any = { overwrite: true, collect: true };
    export const copied = await k.copyFile("notes.txt", "empty.txt", options);
    export const texts = await k.traverse(["dir/a.txt"], (path) => k.readText(path), options);`,
  "a schema of any": `
    const schema: any = t.number;
    export const count = await k.readJson("count.json", schema);`,
};

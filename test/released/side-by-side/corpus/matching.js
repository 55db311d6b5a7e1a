// Matching, translating and recovering, on kindfs's errors and on a program's own.

const own = `
  type AppError = { kind: "NoUser"; id: number } | { kind: "Banned"; until: string };
  const failed = err({ kind: "NoUser", id: 7 }) as Result<string, AppError>;`;
const policy = `
  const policy = k.translator<k.FsError<k.Row<"exists">>>()({
    InvalidPath: (e) => ({ kind: "BadPath", path: e.path }),
    PermissionDenied: k.keep,
    Io: () => ({ kind: "Broken" }),
  });`;
const Kinds = `type Kinds = "PermissionDenied" | "InvalidPath" | "Io";`;

export default {
  "match in mapErr": `
    export const status = await k.exists("a\\0").mapErr(k.match({ InvalidPath: () => 400, PermissionDenied: () => 403, Io: (e) => e.code }));`,
  "match with the error first": `${own}
    export const text = errors.match(failed._unsafeUnwrapErr(), { NoUser: (e) => e.id, Banned: (e) => e.until });`,
  "match in TE.match": `
    export const text = await pipe(fp.exists("a\\0"), TE.match(fp.match({ InvalidPath: () => "bad", PermissionDenied: () => "no", Io: () => "io" }), String))();`,
  "match on instances of classes": `
    class NoUser extends Error { readonly kind = "NoUser"; }
    class Banned extends Error { readonly kind = "Banned"; }
    export const status = k.match(new Banned() as NoUser | Banned, { NoUser: () => 404, Banned: () => 403 });`,
  "match on an enum": `
    enum Kind { NoUser = "NoUser", Banned = "Banned" }
    const status = (error: { kind: Kind }) => k.match(error, { [Kind.NoUser]: () => 404, [Kind.Banned]: () => "banned" });
    export const code = status({ kind: Kind.Banned });`,
  "match on a template kind": `
    const status = (error: { kind: \`Http\${number}\` }) => k.matchSome(error, { Http404: () => "gone" }, () => 0);
    export const code = status({ kind: "Http404" });`,
  "match on a branded kind": `
    type Code = string & { readonly brand: "Code" };
    export const code = k.matchSome({ kind: "Missing" as Code }, {}, (error) => error.kind);`,
  "match on watch events": `
    const event: k.WatchEvent = { kind: "created", path: "a", type: "file" };
    export const sign = k.match(event, { created: () => "+", changed: () => "~", removed: () => "-" });`,
  "match on never": `
    export const text = ok("fine").mapErr(k.match({}));`,
  "match without a case, at run time": `
    const attempt = () => k.match({ kind: "New" } as unknown as { kind: "Old" }, { Old: () => 1 });
    export const threw = Result.fromThrowable(attempt, (thrown) => thrown instanceof Error)();`,
  "a stored match": `${own}
    const status = k.match({ NoUser: () => 404, Banned: () => "banned" });
    export const code = failed.mapErr(status);`,
  "a stored match with spare cases": `${own}
    const status = k.match({ NoUser: () => 404, Banned: () => 403, Timeout: () => "later" });
    export const code = failed.mapErr(status);`,
  "a stored match with an annotation": `${own}
    const status: (error: AppError) => number = k.match({ NoUser: (e) => e.id, Banned: () => 403 });
    export const code = failed.mapErr(status);`,
  "a stored match over a Record": `${Kinds}
    const cases: Record<Kinds, () => number> = { InvalidPath: () => 400, PermissionDenied: () => 403, Io: () => 500 };
    const status = k.match(cases);
    export const code = await k.exists("a\\0").mapErr(status);`,
  "a stored match over a Record of strings": `
    const cases: Record<string, () => number> = { InvalidPath: () => 400 };
    const status = k.match(cases);
    export const code = await k.exists("a\\0").mapErr(status);`,
  "a stored match over a Partial table": `${Kinds}
    const cases: Partial<Record<Kinds, () => number>> = { InvalidPath: () => 400 };
    const status = k.match(cases);
    export const code = await k.exists("a\\0").mapErr(status);`,
  "matchSome over a Partial table": `${Kinds}
    const cases: Partial<Record<Kinds, () => number>> = { InvalidPath: () => 400 };
    export const code = await k.exists("a\\0").mapErr(k.matchSome(cases, () => 500));`,
  "a stored match over defaults and overrides": `${Kinds}
    const overrides: Partial<Record<Kinds, () => number>> = { InvalidPath: () => 422 };
    const status = k.match({ InvalidPath: () => 400, PermissionDenied: () => 403, Io: () => 500, ...overrides });
    export const code = await k.exists("a\\0").mapErr(status);`,
  "a stored match in a generic function": `${own}
    const status = k.match({ NoUser: () => 404, Banned: () => 403 });
    export const statusOf = <E extends AppError>(error: E) => status(error);
    export const code = failed.mapErr(statusOf);`,
  matchSome: `
    export const status = await k.readText("missing").mapErr(k.matchSome({ NotFound: () => 404 }, (rest) => rest.kind));`,
  "matchSome with the error first": `${own}
    export const text = k.matchSome(failed._unsafeUnwrapErr(), { Banned: (e) => e.until }, (rest) => rest.id);`,

  translate: `${own}
    export const translated = failed.mapErr(k.translate({ NoUser: (e) => ({ kind: "Http", status: 404, id: e.id }), Banned: k.keep }));`,
  translateSome: `
    export const text = await k.readText("missing").mapErr(k.translateSome({ NotFound: (e) => ({ kind: "NoTask", path: e.path }) }));`,
  "translateSome with a default": `
    export const text = await k.readText("dir").mapErr(k.translateSome({ NotFound: k.keep }, (e) => ({ kind: "Unreadable", why: e.kind })));`,
  "translateSome with stored rules": `
    const rules = { NotFound: () => ({ kind: "NoTask" as const }), Io: k.keep };
    export const text = await k.readText("missing").mapErr(k.translateSome(rules));`,
  "translateSome with an optional rule": `
    const rules: { NotFound?: () => { kind: "NoTask" } } = {};
    export const text = await k.readText("missing").mapErr(k.translateSome(rules));`,
  "translateSome twice": `
    export const text = await k.readText("missing")
      .mapErr(k.translateSome({ NotFound: () => ({ kind: "NoTask" }) }))
      .mapErr(k.translateSome({ NoTask: () => ({ kind: "Usage" }) }));`,
  "a rule that spreads the error": `
    export const text = await k.readText("missing").mapErr(k.translateSome({ NotFound: (e) => ({ ...e, kind: "NoTask" }) }));`,
  "a rule that sets its own cause": `${own}
    export const translated = failed.mapErr(k.translateSome({ NoUser: () => ({ kind: "Http", cause: "hidden" }) }));`,
  "a rule that returns an Error": `${own}
    class HttpError extends Error { readonly kind = "Http"; }
    export const translated = failed.mapErr(k.translateSome({ NoUser: () => new HttpError("not found") }));`,
  "a translated error as JSON": `${own}
    export const body = JSON.stringify(failed.mapErr(k.translateSome({ NoUser: () => ({ kind: "Http" }) }))._unsafeUnwrapErr());`,
  "a translator": `${policy}
    export const found = await k.exists("a\\0").mapErr(policy);`,
  "a translator as the default": `${policy}
    export const found = await k.exists("a\\0").mapErr(k.translateSome({ Io: () => ({ kind: "Retry" }) }, policy));`,
  "a translator on part of its errors": `${policy}
    export const narrow = (error: k.FsError<"Io">) => policy(error);`,
  "a translator in a stream": `
    export const lines = await k.readLines("missing").mapErr(k.translateSome({ NotFound: () => ({ kind: "NoLog" }) })).toArray();`,
  "the type Translated": `${own}
    export type After = errors.Translated<AppError, { NoUser: () => { kind: "Http" } }>;
    export type Spare = errors.Translated<AppError, { NoUser: () => { kind: "Http" }; Other: () => { kind: "Spare" } }>;`,

  recover: `
    export const text = await k.readText("missing").orElse(k.recover({ NotFound: () => ok(null) }));`,
  "recover by another read": `
    export const text = await k.readText("missing").orElse(k.recover({ NotFound: () => k.readText("notes.txt") }));`,
  "recover into another error": `${own}
    export const text = failed.orElse(k.recover({ NoUser: (e) => (e.id > 5 ? err({ kind: "TooNew" }) : ok("guest")) }));`,
  "recover in sync": `
    export const text = sync.readText("missing").orElse(errors.recover({ NotFound: () => sync.readText("notes.txt") }));`,
  "recover of fp-ts": `
    export const text = await pipe(fp.readText("missing"), TE.orElseW(fp.recover({ NotFound: () => fp.readText("notes.txt") })))();`,

  "forKinds in a match": `
    export const status = await k.exists("a\\0").mapErr(k.match({ ...k.forKinds(["InvalidPath", "NotFound"], (e) => e.path), PermissionDenied: () => 403, Io: () => 500 }));`,
  "forKinds in a translator": `
    const policy = k.translator<k.FsError<k.Row<"exists">>>()({
      ...k.forKinds(["InvalidPath", "NotFound"], () => ({ kind: "BadPath" })),
      ...k.forKinds(["PermissionDenied", "Io"], k.keep),
    });
    export const found = await k.exists("a\\0").mapErr(policy);`,
  "forKinds in recover": `
    export const text = await k.readText("notes.txt/a").orElse(k.recover(k.forKinds(["NotFound", "NotDirectory"], () => ok(undefined))));`,
  hasKind: `
    const error = (await k.readText("missing"))._unsafeUnwrapErr();
    export const absent = k.hasKind(error, "NotFound", "NotDirectory") ? error : undefined;
    export const rest = k.hasKind(error, "NotFound", "NotDirectory") ? undefined : error;`,
  "hasKind with a list": `${own}
    const kinds = ["NoUser"] as const;
    const error = failed._unsafeUnwrapErr();
    export const text = k.hasKind(error, ...kinds) ? error.id : error.until;`,
  "fail in safeTry": `
    export const text = await safeTry(async function* () {
      const text = yield* k.readText("empty.txt");
      return text === "" ? k.fail({ kind: "Empty" }) : ok(text);
    });`,

  "strict: a whole program": `${policy}
    import "kindfs/strict";
    export const status = await k.exists("a\\0").mapErr(policy).match(() => 200, k.match({ BadPath: () => 400, PermissionDenied: () => 403, Broken: () => 500 }));`,
  "strict: a stored match": `${own}
    import "kindfs/strict";
    const status = k.match({ NoUser: () => 404, Banned: () => 403 });
    export const code = failed.mapErr(status);`,
  "strict: a widened kind is refused": `
    import "kindfs/strict";
    const failed = err({ kind: "Empty" as string });
    // @ts-expect-error
    export const code = failed.mapErr(k.match({ Empty: () => 400 })).isErr();`,
  "strict: an error of any": `
    import "kindfs/strict";
    export const status = k.matchSome(JSON.parse('{ "kind": "Missing" }'), { Missing: () => 404 }, () => "other");`,
  "strict: a stored match with a case of any": `${own}
    import "kindfs/strict";
    const status = k.match({ NoUser: () => 404, Banned: (() => 403) as any });
    export const code = failed.mapErr(status);`,
};

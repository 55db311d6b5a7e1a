import { type Cases, saying } from "./case.js";

const both = `const slow = { maxBytes, signal }, fast = { maxBytes };`;
const mine = `type Mine = { kind: "Mine"; path: string };`;
const status = `const status = match({ NotFound: () => 404 });`;

export default {
  rule: "no-hidden-kind",
  reported: [
    ...saying(
      "cannot see `signal` in these options, so the call's errors lack Aborted and TimedOut",
      `${both} return readFile(a, [|ready ? slow : fast|]);`,
      `${both} const options = ready ? slow : fast; return fp.readFile(a, [|options|]);`,
      `${both} const options: { maxBytes: number } = slow; return readText(a, [|options|]);`,
      `${both} const options: { maxBytes: number } = slow; return readLines(a, [|{ encoding: "utf-8", ...options }|]);`,
      `${both} return readFile(a, [|slow as { maxBytes: number }|]);`,
      `return readJson<{ port: number }>(a, Settings, [|{ signal: signal as any }|]);`,
    ),
    ...saying(
      "AlreadyExists",
      `const all = { mode: 1, exclusive: true }; const options: { mode: number } = all; return sync.writeFile(a, "", [|options|]);`,
      `const flags: Record<string, boolean> = {}; return writeFile(a, "", [|flags|]);`,
    ),
    ...saying(
      "TooLarge",
      `${both} const options: { signal: AbortSignal } = slow; return k.copy(k.stdin, k.stdout, [|options|]);`,
    ),
    ...saying(
      "does not say whether they have `signal`",
      `return readFile(a, [|JSON.parse(b)|]);`,
      `return readFile(a, [|Object.fromEntries([["signal", signal]])|]);`,
      `const all: Record<string, AbortSignal> = {}; return readFile(a, [|{ ...all, maxBytes }|]);`,
    ),
    ...saying(
      "but is not in its type",
      `return readLines(a).forEach((line): unknown => [|parse(line)|]);`,
      `return readLines(a).forEach((): unknown => [|save()|]);`,
      `function each(line: string): object { return [|parse(line)|]; } return readLines(a).forEach(each);`,
      `const each: (line: string) => unknown = (line) => [|decode(line)|]; return readLines(a).forEach(each);`,
      `return readLines(a).reduce<Record<string, any>>((sum, line) => (line ? sum : [|fail({ kind: "Empty" })|]), {});`,
      `return readLines(a).reduce((sum, line) => (line ? sum : [|fail({ kind: "Empty" })|]), {});`,
      `return updateJson(a, t.unknown, (old) => (ready ? old : [|fail({ kind: "Locked" })|]));`,
      `return updateJson(a, t.partial({ locked: t.boolean }), (s) => (s.locked ? [|fail({ kind: "Locked" })|] : {}));`,
    ),
    ...saying(
      "Put `kind` after the spread",
      `${mine} return readText(a).mapErr(translateSome({ NotFound: (e: { path: string }): Mine => ({ kind: "Mine", [|...e|] }) }));`,
      `${mine} const rule = (e: { path: string }): Mine => ({ kind: "Mine", [|...e|] }); return k.forKinds(["Io"], rule);`,
      `${mine} return readText(a).mapErr((e: { path: string }): Mine => ({ kind: "Mine", [|...e|] }));`,
    ),
    ...saying(
      "this table leaves out Io",
      `const all = { NotFound: other.exact, Io: () => ({ kind: "Down" as const }) }; const some: Pick<typeof all, "NotFound"> = all;
       return readText(a).mapErr(translateSome([|some|]));`,
    ),
    ...saying(
      "applied to an `unknown` error",
      `${status} return (error: unknown) => [|status|](error);`,
      `${status} return fromPromise(Promise.resolve(), (e) => e).match(String, [|status|]);`,
      `return TE.mapLeft([|match({ NotFound: () => 404 })|]);`,
      `${status} return TE.mapLeft([|status|]);`,
    ),
  ],
  correct: [
    `const own = { kind: "Own" as const, show: () => "" }; const error: k.Tagged = own; return formatError(error);`,
    `${both} return [readFile(a, slow), readFile(a, fast), readFile(a, { ...slow }), readFile(a)];`,
    `return readFile(a, ready ? { maxBytes, signal } : { maxBytes });`,
    `${both} const options: k.ReadOptions = ready ? slow : fast; return readFile(a, options);`,
    `${both} return readFile(a, { ...slow, signal: undefined });`,
    `${both} const { signal: _, ...rest } = slow; return readFile(a, rest);`,
    `return <S extends k.Signal = undefined>(options?: { signal?: S }) => readFile(a, options);`,
    `return readFile(a, { signal: signal as any });`,
    `return writeFile(a, "", { exclusive: false, signal: undefined });`,
    `const options: { maxBytes: number } = JSON.parse(b); return readFile(a, options);`,
    `const limits: Record<string, number> = {}; return readFile(a, limits);`,
    `return [sync.readFile(a, JSON.parse(b)), sync.walk(a, JSON.parse(b))];`,
    `return readLines(a).forEach((line) => (line ? undefined : fail({ kind: "Empty" })));`,
    `return readLines(a).forEach(async (line) => decode(line));`,
    `return readLines(a).forEach(async (line) => { if (line) return err({ kind: "Own" }); });`,
    `return pipe(readLines(a), fp.forEach((line) => TE.fromEither(decode(line))));`,
    `return readLines(a).reduce((sum, line) => parse(line).map((n) => sum + n), 0);`,
    `return readLines(a).reduce<Result<number, unknown>>((_, line) => parse(line), ok(0));`,
    `return updateJson(a, t.unknown, (old) => (ready ? ok(old) : fail({ kind: "Locked" })));`,
    `return <F>(each: (line: string) => Result<void, F>) => readLines(a).forEach((line) => each(line));`,
    `return <F>(each: (line: string) => E.Either<F, void>) => readLines(a).forEach((line) => each(line));`,
    `${mine} return readText(a).mapErr(translateSome({ NotFound: (e: { path: string }): Mine => ({ ...e, kind: "Mine" }) }));`,
    `${mine} return (fields: { path: string }): Mine => ({ kind: "Mine", ...fields });`,
    `const rules = { NotFound: other.exact }; return readText(a).mapErr(translateSome(rules));`,
    `${status} return (error: k.FsError<"NotFound">) => [status(error), err(error).mapErr(status)];`,
    `${status} use(status); return pipe(TE.left({ kind: "NotFound" as const }), TE.mapLeft(status));`,
    `return pipe(fp.exists(a), TE.mapLeft(match({ InvalidPath: String, PermissionDenied: String, Io: String })));`,
    `const status: (error: k.FsError<"Io">) => number = match({ Io: () => 500 }); return TE.mapLeft(status);`,
  ],
} satisfies Cases;

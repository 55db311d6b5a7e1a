// Generic helpers that a library exports with inferred declarations, and types built from kindfs's.

export default {
  readJson: `
    export const load = <T>(path: string, schema: k.Schema<T>) => k.readJson(path, schema);
    export const count = await load("count.json", z.number());`,
  "readJson with a default": `
    export const loadOr = <T>(path: string, schema: k.Schema<T>, value: T) => k.readJson(path, schema).orElse(k.recover({ NotFound: () => ok(value) }));
    export const count = await loadOr("missing.json", t.number, 0);`,
  "a signal": `
    export const load = <S extends k.Signal = undefined>(path: string, options?: k.SignalOptions<S>) => k.readText(path, options);
    export const plain = await load("notes.txt");
    export const aborted = await load("notes.txt", { signal: AbortSignal.abort() });`,
  updateJson: `
    export const append = <T>(path: string, schema: k.Schema<T[]>, item: T) => k.updateJson(path, schema, (all) => [...all, item], { initial: [] });
    export const all = await append("list.json", t.array(t.string), "a");`,
  "updateJson with a generic change": `
    export const update = <T, E>(path: string, schema: k.Schema<T>, change: (old: T) => Result<T, E>) => k.updateJson(path, schema, change);
    export const count = await update("count.json", t.number, (old) => (old > 5 ? err("full" as const) : ok(old + 1)));`,
  "updateJson with a stated result": `
    export const update = <T>(path: string, schema: k.Schema<T>, change: (old: T) => Promise<Result<T, "full">>): ResultAsync<T, k.KindfsError | "full"> =>
      k.updateJson(path, schema, change);
    export const count = await update("count.json", t.number, async (old) => ok(old + 1));`,
  writeFileAtomic: `
    export const save = <Out extends k.Outcome>(write: (out: k.TextWriter<k.FsError>) => Out) => k.writeFileAtomic("out.txt", write);
    export const saved = await save((out) => out.write("new"));`,
  "writeFileAtomic with a stated result": `
    export const save = <Out extends k.Outcome>(write: (out: k.TextWriter<k.FsError>) => Out): ResultAsync<void, k.FsError | k.FailureOf<Out>> =>
      k.writeFileAtomic("out.txt", write);
    export const saved = await save((out) => out.write("new"));`,
  "writeFileAtomic from a reader": `
    export const save = <E>(reader: k.Reader<E>) => k.writeFileAtomic("out.txt", reader);
    export const saved = await save(k.bytesReader("new"));`,
  "writeFileAtomic with type arguments": `
    export const saved = await k.writeFileAtomic<never, undefined, undefined, ResultAsync<number, k.FsError>>("out.txt", (out) => out.write("new"));`,
  bracket: `
    export const withFile = <Out extends k.Outcome>(path: string, use: (file: k.ReadableFile) => Out) => k.bracket(k.open(path), use);
    export const text = await withFile("notes.txt", (file) => k.readAll(file));`,
  "bracket of fp-ts": `
    export const withLock = <E, T>(task: TE.TaskEither<E, T>) => fp.bracket(fp.lock("count.json"), () => task);
    export const text = await withLock(fp.readText("count.json"))();`,
  scoped: `
    export const inTemp = <T, E>(use: (path: string) => ResultAsync<T, E>) =>
      k.scoped(async function* (own) { return use((yield* own(k.tempDirectory({ dir: "." }))).path); });
    export const entries = await inTemp((path) => k.readDir(path));`,
  "scoped of fp-ts": `
    export const lazily = <Out extends k.Outcome>(use: () => Out) => fp.scoped(async function* () { return use(); });
    export const text = await lazily(() => k.readText("notes.txt"))();`,
  "scoped of fp-ts, with a body that takes Own": `
    async function* load(own: k.Own) { return k.readAll(yield* own(k.open("notes.txt"))); }
    export const task = fp.scoped(load);
    export const text = await task();`,
  retry: `
    export const patiently = <T>(fn: () => ResultAsync<T, k.KindfsError>) => k.retry(fn, { kinds: ["Busy"], backoff: 0 });
    export const text = await patiently(() => k.readText("notes.txt"));`,
  "a stream's forEach": `
    export const eachLine = <Out>(fn: (line: string) => Out) => k.readLines("notes.txt").forEach(fn);
    export const done = await eachLine((line) => k.appendFile("out.txt", line));`,
  "a stream's reduce": `
    export const count = <T, E>(stream: k.ResultStream<T, E>) => stream.reduce((sum) => sum + 1, 0);
    export const lines = await count(k.readLines("notes.txt"));`,
  hasKind: `
    export const orNull = <E extends k.FsError>(error: E) => (k.hasKind(error, "NotFound") ? error : null);
    export const absent = await k.stat("missing").mapErr(orNull).map(() => "found");`,
  "a stored match": `
    export const status = k.match({ NoUser: () => 404, Banned: () => 403 });
    export const code = status({ kind: "NoUser" as const });`,
  "a stored translator": `
    export const policy = k.translator<k.FsError<"Io" | "Busy">>()({ Io: () => ({ kind: "Broken" }), Busy: k.keep });
    export type Errors = ReturnType<typeof policy>;`,
  "match on a bounded error": `
    type AppError = { kind: "NoUser" } | { kind: "Banned" };
    export const status = <E extends AppError>(error: E): number => k.match(error as AppError, { NoUser: () => 404, Banned: () => 403 });
    export const code = status({ kind: "Banned" });`,
  "a generic result of match": `
    export const fold = <A>(missing: A, other: A) => (error: k.FsError<"NotFound" | "Io">): A => k.match(error, { NotFound: () => missing, Io: () => other });
    export const text = fold("missing", "other")(k.fromNodeError({ code: "ENOENT" }) as k.FsError<"NotFound">);`,
  "a generic result of translateSome": `
    export const load = <X extends k.Tagged>(missing: X) => k.readText("missing").mapErr(k.translateSome({ NotFound: () => missing }));
    export const text = await load({ kind: "NoTask" as const });`,
  "a table of a generic type": `
    export const handle = <C extends Record<"NoUser", () => number>>(cases: C) => k.match({ kind: "NoUser" as const }, { NoUser: cases.NoUser });
    export const code = handle({ NoUser: () => 404 });`,
  toError: `
    export const orThrow = <T, E>(result: Result<T, E>) => result.match((value) => value, (error) => { throw k.toError(error); });
    export const text = orThrow(await k.readText("notes.txt"));`,
  "a buffered reader": `
    export const firstLine = <E>(reader: k.Reader<E>) => k.bufferedReader(reader).readLine();
    export const line = await firstLine(k.bytesReader("a\\nb"));`,
  "a file system of either form": `
    export const load = <F extends "neverthrow" | "fp-ts">(files: k.FileSystem<F>, signal: AbortSignal) => files.readText("notes.txt", { signal });
    export const text = await load(k.host, new AbortController().signal);`,
  "a walk in either form": `
    export const names = <F extends "neverthrow" | "fp-ts">(files: k.FileSystem<F>) => files.walk("dir");
    export const found = await names(fp.host).map((entry) => entry.name).toArray();`,
  "a higher-order function": `
    const traced = <A extends unknown[], R>(fn: (...args: A) => R) => (...args: A) => fn(...args);
    export const text = await traced(k.readText)("notes.txt");
    export const count = await traced(k.readJson<number>)("count.json", t.number);`,
  "a function's length": `
    const curried = (fn: (...args: any[]) => unknown, ...args: unknown[]): any =>
      args.length >= fn.length ? fn(...args) : (next: unknown) => curried(fn, ...args, next);
    export const lengths = [k.readText.length, k.writeFile.length, k.bracket.length, fp.scoped.length];
    export const found = await curried(k.exists, "notes.txt");`,

  "ErrorOf an operation": `
    export type Read = k.ErrorOf<typeof k.readText>["kind"];
    export type Lazy = k.ErrorOf<typeof fp.readText>["kind"];
    export type Lines = k.ErrorOf<typeof k.readLines>["kind"];`,
  "ErrorOf writeFileAtomic": `
    export type Failure = k.ErrorOf<typeof k.writeFileAtomic<never, undefined, undefined, never>>;`,
  "the parameters of writeFileAtomic": `
    type Content = Parameters<typeof k.writeFileAtomic>[1];
    const save = (content: Content) => k.writeFileAtomic("out.txt", content);
    export const saved = (await save((out) => out.write("new"))).isOk();`,
  "the parameters of runMain": `
    type Main = Parameters<typeof os.runMain>[0];
    const mains: Main[] = [ok(1), () => k.readText("notes.txt")];
    for (const main of mains) await os.runMain(main);
    export const count = mains.length;`,
  "the parameters of fp-ts's scoped": `
    type Own = Parameters<Parameters<typeof fp.scoped>[0]>[0];
    const openNotes = (own: Own) => own(k.open("notes.txt"));
    export const text = await k.scoped(async function* (own) { return k.readAll(yield* openNotes(own)); });`,
  "the parameters of symlink": `
    const args: Parameters<typeof k.symlink> = ["notes.txt", "current"];
    export const linked = await k.symlink(...args);`,
  "a table of every kind": `
    const retryable: Record<k.ProcessErrorKind | k.DecodeErrorKind, boolean> =
      { Exited: true, Killed: true, InvalidEncoding: false, InvalidJson: false, InvalidShape: false };
    export const count = Object.keys(retryable).length;
    export type Kinds = k.Kind;`,
  "a table of every field of an error": `
    const labels: Record<keyof k.ErrorFields, string> =
      { op: "Call", path: "Path", dest: "To", code: "Code", message: "Message", cause: "Cause", suppressed: "Also" };
    export const count = Object.keys(labels).length;`,
  "a table of some fields of an error": `
    const labels: Partial<Record<keyof k.ErrorFields, string>> =
      { op: "Call", path: "Path", dest: "To", code: "Code", message: "Message", cause: "Cause", suppressed: "Also" };
    export const count = Object.keys(labels).length;`,
  "a FileSystem with one member replaced": `
    const readOnly: k.FileSystem = { ...k.host, remove: () => errAsync(k.fromNodeError({ code: "EACCES" }) as k.FsError<"PermissionDenied">) };
    export const removed = await readOnly.remove("notes.txt");`,
  "an interface that extends FileSystem": `
    interface Storage extends Pick<k.FileSystem, "readText" | "walk"> { readonly name: string }
    const storage: Storage = { readText: k.readText, walk: k.walk, name: "disk" };
    export const text = await storage.readText("notes.txt");`,
  "a class that implements Reader": `
    class Zeros implements k.Reader<never> { read(buffer: Uint8Array) { return okAsync(buffer.fill(48).length); } }
    export const text = await k.readAll(k.limitReader(new Zeros(), 4));`,
};

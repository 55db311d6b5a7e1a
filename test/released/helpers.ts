// Generic helpers that users build on kindfs. Each compiles, with its declarations, against the
// release that it is listed under and every later one.

const prelude = `import type { Result, ResultAsync } from "neverthrow";
  import type { TaskEither } from "fp-ts/lib/TaskEither.js";
  import * as k from "kindfs";
  import * as fp from "kindfs/fp-ts";
  type AppError = { kind: "Missing"; path: string } | { kind: "Broken" };
  type Form = "neverthrow" | "fp-ts";`;

const status = "const status = k.match({ Missing: () => 404, Broken: () => 500 });";

const for1_0 = {
  "match-apart-on-generic-error": `${status}
    export const codeOf = <E extends AppError>(error: E): number => status(error);`,
  "match-apart-on-narrower-generic-error": `${status}
    export const codeOf = <E extends { kind: "Broken" }>(error: E): number => status(error);`,
  "match-apart-on-generic-kind": `${status}
    export const codeOf = <K extends AppError["kind"]>(kind: K): number => status({ kind });`,
  "match-apart-as-callback": `${status}
    export const codes = <E extends AppError>(errors: E[]): number[] => errors.map(status);
    export const coded = <T, E extends AppError>(result: Result<T, E>) => result.mapErr(status);
    export const end = <E extends AppError>(result: ResultAsync<number, E>) => result.match((n) => n, status);`,
  "match-apart-on-generic-union": `${status}
    export const codeOf = <E extends AppError>(error: E | { kind: "Broken" }): number => status(error);`,
  "match-apart-on-generic-row": `const status = fp.match({ NotFound: () => 404, Io: () => 500 });
    export const codeOf = <K extends "NotFound" | "Io">(error: k.FsErrorOf<K>): number => status(error);`,
  "match-apart-from-a-record": `declare const cases: Record<string, () => number>;
    const status = k.match(cases);
    export const codeOf = <E extends AppError>(error: E): number => status(error);`,
  "match-apart-exported": `export ${status}`,

  "hasKind-known-error": `export const only = <K extends k.FsErrorKind>(error: k.FsError, kind: K) =>
    k.hasKind(error, kind) ? error : undefined;`,
  "hasKind-known-error-and-list": `export const only = <L extends k.FsErrorKind[]>(error: k.FsError, ...kinds: L) =>
    k.hasKind(error, ...kinds) ? error : undefined;`,
  "hasKind-as-a-filter": `export const only = <K extends AppError["kind"]>(errors: AppError[], kind: K) =>
    errors.flatMap((error) => (fp.hasKind(error, kind) ? [error] : []));`,
  "hasKind-unknown-error": `export const only = <K extends string>(error: unknown, kind: K) =>
    k.hasKind(error, kind) ? error : undefined;`,

  "links-from-a-Map": `declare const links: Map<string, string>;
    links.forEach(k.symlink);
    links.forEach(k.link);
    links.forEach(fp.symlink);
    links.forEach(k.host.link);
    new Set(["a"]).forEach(k.link);
    new URLSearchParams().forEach(k.symlink);`,

  "any-form-with-a-signal": `export function work<F extends Form>(files: k.FileSystem<F>, signal: AbortSignal) {
      files.readFile("a", { signal });
      files.readText("a", { signal });
      files.writeFile("a", "", { signal, exclusive: true });
      files.appendFile("a", "", { signal });
      files.writeFileAtomic("a", "", { signal });
      files.writeJson("a", 1, { signal });
      files.removeAll("a", { signal });
      files.open("a", { signal });
      files.copyFile("a", "b", { signal, overwrite: true });
      files.copyTree("a", "b", { signal });
      files.move("a", "b", { signal });
    }`,
  "any-form-with-any-signal": `export function work<F extends Form, S extends k.Signal>(files: k.FileSystem<F>, signal: S) {
      files.readFile("a", { signal });
    }`,
  "any-form-with-options": `export function work<F extends Form>(files: k.FileSystem<F>, options: k.ReadOptions) {
      files.readFile("a", options);
      files.readFile("a");
    }`,
  "any-form-with-a-schema": `export function work<F extends Form, T>(files: k.FileSystem<F>, schema: k.Schema<T>, signal: AbortSignal) {
      files.readJson("a", schema, { signal });
      files.readJsonLines("a", schema, { signal }).toArray();
    }`,
  "any-form-with-a-reader": `export function work<F extends Form, E>(files: k.FileSystem<F>, reader: k.Reader<E>) {
      files.writeFileAtomic("a", reader);
      files.writeFileAtomic("a", k.stdin);
    }`,
  "any-form-with-a-stream": `export const paths = <F extends Form>(files: k.FileSystem<F>, signal: AbortSignal) =>
      files.walk("a", { signal }).map((entry) => entry.path).toArray();`,
  "any-form-giving-a-stream": `export const all = <F extends Form>(files: k.FileSystem<F>) => files.walk("a");`,
  "any-form-into": `export const backUp = <F extends Form>(into: k.FileSystem<F>) => k.copyTree("a", "b", { into });`,

  "any-signal": `export const load = <S extends k.Signal>(path: k.Path, options: k.ReadTextOptions<S>) => k.readText(path, options);
    export const clone = <S extends k.Signal>(signal: S) => k.copyFile("a", "b", { signal });
    export const save = <X extends k.Flag>(exclusive: X) => k.writeFile("a", "", { exclusive });`,
  "any-schema": `export const load = <T,>(schema: k.Schema<T>) => k.readJson("a", schema);
    export const task = <T,>(schema: k.Schema<T>) => fp.readJson("a", schema);
    export const save = <T,>(value: T) => k.writeJson("a", value);`,
  "any-reader": `export const drain = <E, F>(from: k.Reader<E>, to: k.Writer<F>) => k.copy(from, to);
    export const count = <E,>(from: k.Reader<E>) => k.lines(from).reduce((sum) => sum + 1, 0);
    export const buffer = <R extends k.Reader<unknown>>(from: R) => k.bufferedReader(from);
    export const store = <E,>(from: k.Reader<E>) => k.writeFileAtomic("a", from);`,
  "any-outcome": `export const each = <T, U, E>(all: T[], fn: (one: T) => ResultAsync<U, E>) => k.traverse(all, fn);
    export const withFile = <Out extends k.Outcome>(fn: (file: k.ReadableFile) => Out) => k.bracket(k.open("a"), fn);
    export const withTask = <E, T>(fn: (file: k.ReadableFile) => TaskEither<E, T>) => fp.bracket(fp.open("a"), fn);
    export const visit = <T, E, F>(stream: k.ResultStream<T, E>, fn: (one: T) => Result<void, F>) => stream.forEach(fn);`,
  "any-error-translated": `const policy = k.translator<AppError>()({ Missing: () => ({ kind: "Gone" }), Broken: k.keep });
    export function apply<T, E extends AppError>(result: Result<T, E>) { result.mapErr(policy); }`,

  "own-reader-and-writer": `export class Counting<E> implements k.Reader<E>, k.Writer<E>, k.Closer<E> {
      constructor(private inner: k.Reader<E> & k.Writer<E> & k.Closer<E>) {}
      read(buffer: Uint8Array) { return this.inner.read(buffer); }
      write(data: Uint8Array) { return this.inner.write(data); }
      close() { return this.inner.close(); }
    }`,
  "wrapped-stream": `export const logged = <T, E>(inner: k.ResultStream<T, E>): k.ResultStream<T, E> => ({
      ...inner,
      [Symbol.asyncIterator]: () => inner[Symbol.asyncIterator](),
      map: (fn) => inner.map(fn),
      forEach: (fn) => inner.forEach(fn),
    });
    export const visit: Parameters<k.ResultStream<string, never>["forEach"]>[0] = (line) => line.length;`,
  "wrapped-file-system": `export const logged = (inner: k.FileSystem): k.FileSystem => ({
      ...inner,
      stat: (path) => inner.stat(path),
      readFile: (path, options) => inner.readFile(path, options),
      writeFile: (...args) => inner.writeFile(...args),
      writeFileAtomic: (path, data, options) => inner.writeFileAtomic(path, data, options),
      rename: (from, to) => inner.rename(from, to),
      symlink: (target, path) => inner.symlink(target, path),
      walk: (path, options) => inner.walk(path, options),
    });`,
  "wrapped-task-file-system": `export const logged = (inner: fp.TaskFileSystem): fp.TaskFileSystem => ({
      ...inner,
      readJson: (path, schema, options) => inner.readJson(path, schema, options),
      writeFileAtomic: (...args) => inner.writeFileAtomic(...args),
    });`,
};

const for1_1 = {
  "links-with-options": `export const make = (options?: k.ParentOptions) => k.symlink("a", "b", options);
    export const join = <O extends k.ParentOptions>(options: O) => k.link("a", "b", options);
    export const link: k.FileSystem["link"] = (from: k.Path, to: k.Path, options?: k.ParentOptions) => k.link(from, to, options);`,
  "any-change": `export const set = <T,>(schema: k.Schema<T>, change: (old: T) => T) => k.updateJson("a", schema, change);
    export const attempt = <T, E>(schema: k.Schema<T>, change: (old: T) => Result<T, E>) => k.updateJson("a", schema, change);
    export const task = <T,>(schema: k.Schema<T>, change: (old: T) => Promise<T>) => fp.updateJson("a", schema, change);`,
  "any-atomic-callback": `export const save = <E,>(fill: (out: k.TextWriter<unknown>) => ResultAsync<void, E>) => k.writeFileAtomic("a", fill);
    export const task = <E,>(fill: (out: k.TextWriter<unknown>) => ResultAsync<void, E>) => fp.writeFileAtomic("a", fill);`,
  "any-failure": `export const refuse = <K extends string>(kind: K) => k.fail({ kind });`,
  "any-covered-error": `${status}
    export const codeOf = <E,>(error: E & k.Covered<E, AppError["kind"]>): number => status<E>(error);`,
  "wrapped-update": `export const logged = (inner: k.FileSystem): k.FileSystem => ({
      ...inner,
      updateJson: (path, schema, change, options) => inner.updateJson(path, schema, change, options),
      lock: (...args) => inner.lock(...args),
      glob: (...args) => inner.glob(...args),
      link: (...args) => inner.link(...args),
    });
    export const tasks = (inner: fp.TaskFileSystem): fp.TaskFileSystem => ({
      ...inner,
      updateJson: (path, schema, change, options) => inner.updateJson(path, schema, change, options),
    });`,
};

/** No earlier release could write the declarations of these. */
const for1_2 = {
  "hasKind-literal": `export const missing = <E extends AppError>(error: E) =>
    k.hasKind(error, "Missing") ? error : undefined;`,
  "hasKind-generic-kind": `export const only = <E extends k.Tagged, K extends E["kind"]>(error: E, kind: K) =>
    k.hasKind(error, kind) ? error : undefined;`,
  "hasKind-generic-kinds": `export const only = <E extends k.Tagged, K extends E["kind"]>(error: E, ...kinds: K[]) =>
    k.hasKind(error, ...kinds) ? error : undefined;`,
  "hasKind-generic-list": `export const only = <E extends k.Tagged, L extends E["kind"][]>(error: E, kinds: L) =>
    k.hasKind(error, ...kinds) ? error : undefined;`,
};

const modules = (helpers: Record<string, string>) =>
  Object.entries(helpers).map(([name, code]) => ({ name, code: `${prelude}\n${code}` }));

/** The helpers, by the first release that compiled them. */
export const helpers: Record<string, { name: string; code: string }[]> = {
  "1.0": modules(for1_0),
  "1.1": modules(for1_1),
  "1.2": modules(for1_2),
};

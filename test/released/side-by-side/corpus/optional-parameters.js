// Callbacks that would notice an extra argument. TypeScript accepts a function whose further
// parameters are optional, so only running it shows what they receive.

const tidy = `
  async function* tidy(own: k.Own, force = false) {
    if (force) yield* k.remove("notes.txt");
    return ok(Boolean(force));
  }`;

/** `spy(fn)` is `fn`, and records in `counts` how many arguments each call had. */
const spy = `
  export const counts = new Set<number>();
  const spy = <A extends unknown[], R>(fn: (...args: A) => R) => (...args: A) => (counts.add(args.length), fn(...args));`;

export default {
  scoped: `${tidy}
    export const forced = await k.scoped(tidy);`,
  "scoped, with a rest parameter": `
    export const extras = await k.scoped(async function* (_own, ...rest: unknown[]) { return ok(rest.length); });`,
  "scoped, with a default path": `
    async function* load(own: k.Own, path = "notes.txt") { return k.readAll(yield* own(k.open(path))); }
    export const text = await k.scoped(load).mapErr((error) => error.kind);`,
  "scoped, with only own": `
    export const copied = await k.scoped(async function* (own) {
      return k.copy(yield* own(k.open("notes.txt")), yield* own(k.create("out.txt")));
    });`,
  "scoped of fp-ts": `${tidy}
    export const forced = await fp.scoped(tidy)();`,
  "scoped of fp-ts, called with only own": `${tidy}
    export const forced = await fp.scoped((own) => tidy(own))();`,
  "scoped of fp-ts, with step": `
    export const text = await fp.scoped(async function* (own, step) {
      return ok(yield* step(fp.readText("notes.txt")));
    })();`,
  "scoped of fp-ts, with step and a failure": `
    export const text = await fp.scoped(async function* (own, step) {
      const out = yield* own(fp.create("out.txt"));
      yield* out.write(yield* step(fp.readText("missing")));
      return fp.remove("notes.txt");
    })();`,
  "scoped of fp-ts, with step in a rest parameter": `
    export const text = await fp.scoped(async function* (...tools) {
      return ok(yield* tools[1](fp.readText("notes.txt")));
    })();`,
  "scoped of fp-ts, with step behind a decorator": `
    const traced = <A extends unknown[], R>(fn: (...args: A) => R) => (...args: A) => fn(...args);
    type Tools = Parameters<Parameters<typeof fp.scoped>[0]>;
    const body = traced(async function* (_own: Tools[0], step: Tools[1]) { return ok(yield* step(fp.readText("notes.txt"))); });
    export const text = await fp.scoped(body)();`,
  "scoped of fp-ts, with a default for step": `
    type Step = Parameters<Parameters<typeof fp.scoped>[0]>[1];
    const missing: Step = () => { throw new Error("no step"); };
    export const text = await fp.scoped(async function* (_own, step: Step = missing) {
      return ok(yield* step(fp.readText("notes.txt")));
    })();`,

  bracket: `
    const head = (file: k.ReadableFile, count = 3) => k.readAll(k.limitReader(file, count));
    export const text = await k.bracket(k.open("notes.txt"), head);`,
  "bracket of fp-ts": `
    const head = (file: k.ReadableFile, count = 3) => fp.readAll(k.limitReader(file, count));
    export const text = await fp.bracket(fp.open("notes.txt"), head)();`,
  traverse: `
    const load = (path: string, suffix = "") => k.readText(path + suffix);
    export const texts = await k.traverse(["dir/a.txt", "dir/sub/b.txt"], load);`,
  "traverse, given an operation": `
    export const removed = await k.traverse(["dir/a.txt", "dir/sub"], k.removeAll);`,
  "traverse of fp-ts": `
    const load = (path: string, suffix = "") => fp.readText(path + suffix);
    export const texts = await fp.traverse(["dir/a.txt", "dir/sub/b.txt"], load)();`,
  retry: `
    const load = (attempt: number, path = "missing") => k.readText(attempt > 2 ? "notes.txt" : path);
    const backoff = (failures: number, ms = 0) => { console.log(failures, ms); return ms; };
    export const text = await k.retry(load, { kinds: ["NotFound"], attempts: 4, backoff });`,
  "a task": `${spy}
    export const done = await fp.retry(spy(TE.right(1)), { kinds: [] })();
    export const converted = await fp.fromTaskEither(spy(TE.right(2)));`,
  toTaskEither: `
    const load = (path = "notes.txt") => k.readText(path);
    export const text = await fp.toTaskEither(load)();`,
  writeFileAtomic: `
    const render = (out: k.TextWriter<k.FsError>, title = "Untitled") => out.write(String(title));
    export const written = await k.writeFileAtomic("a.txt", render);
    export const lazily = await fp.writeFileAtomic("b.txt", render)();`,
  updateJson: `
    const add = (count: number, amount = 1) => count + amount;
    export const counts = [
      await k.updateJson("count.json", t.number, add),
      sync.updateJson("count.json", t.number, add),
      await fp.updateJson("count.json", t.number, add)(),
    ] as const;`,
  "readAs, given JSON.parse": `
    export const count = await k.readAs("count.json", JSON.parse, t.number);`,
  "readAs of sync, given parseInt": `
    fs.writeFileSync("pid", "0x10");
    export const pid = sync.readAs("pid", parseInt, t.number);`,
  "a stream's map, given parseInt": `
    export const numbers = await k.readLines("numbers.txt").map(parseInt).toArray();`,
  "a stream's filter": `
    const isLong = (line: string, min = 4) => line.length >= min;
    export const long = await k.readLines("notes.txt").filter(isLong).toArray();`,
  "a stream's forEach, given console.log": `
    export const printed = await k.readLines("notes.txt").forEach(console.log);`,
  "a stream's reduce, given Math.max": `
    export const largest = await k.readLines("numbers.txt").map((line) => -line).reduce(Math.max, -9);`,
  "a stream's mapErr": `
    const label = (error: k.Tagged, prefix = "read") => prefix + ":" + error.kind;
    export const lines = await k.readLines("missing").mapErr(label).toArray();`,
  "forEach and reduce of fp-ts": `
    const log = (line: string, path = "out.txt") => fp.appendFile(path, line);
    const add = (sum: number, line: string, weight = 1) => TE.right(sum + line.length * weight);
    export const logged = await pipe(fp.readLines("notes.txt"), fp.forEach(log))();
    export const total = await pipe(fp.readLines("notes.txt"), fp.reduce(0 as number, add))();`,
  "walk's skip": `
    const isNamed = (entry: k.WalkEntry, name = "sub") => entry.name === name;
    export const entries = await k.walk("dir", { skip: isNamed }).toArray();
    export const atOnce = [...sync.walk("dir", { skip: isNamed })];`,
  "copyTree's filter and onProgress": `${spy}
    export const copied = await k.copyTree("dir", "out", { filter: spy(() => true), onProgress: spy(() => {}) });`,
  "removeAll's onProgress": `${spy}
    export const removed = await k.removeAll("dir", { onProgress: spy(() => {}) });`,
  "watch's onReady": `${spy}
    const onReady = spy(() => fs.mkdirSync("dir/new"));
    export const events = await k.watch("dir", { onReady }).take(1).toArray();`,
  "scan's split function": `${spy}
    export const words = await k.scan(k.bytesReader("a b"), spy(k.splitWords)).toArray();`,
  "a case of match": `
    const status = (_error: unknown, code = 400) => code;
    export const code = await k.exists("a\\0").mapErr(k.match({ InvalidPath: status, PermissionDenied: status, Io: status }));
    export const some = await k.exists("a\\0").mapErr(k.matchSome({ Io: () => 500 }, status));`,
  "a rule of translate": `
    const failed = (_error: unknown, hint = "none") => ({ kind: "Failed" as const, hint });
    export const hints = [
      await k.readText("missing").mapErr(k.translateSome({ NotFound: failed })),
      await k.readText("missing").mapErr(k.translateSome({ Io: k.keep }, failed)),
    ] as const;`,
  "a rule of recover": `
    const fallBack = (_error: unknown, text = "default") => ok(text);
    export const text = await k.readText("missing").orElse(k.recover({ NotFound: fallBack }));`,
  runMain: `
    const main = (_signal: AbortSignal, args = ["notes.txt"]) => k.readText(args[0]).map(console.log);
    await os.runMain(main);`,
  expand: `
    const lookUp = (name: string, prefix = "app.") => prefix + name;
    export const text = os.expand("$a/$b", lookUp);`,
  sweepFaults: `${spy}
    const load = (files: k.FileSystem, path = "notes.txt") => files.exists(path);
    export const report = await testing.sweepFaults(spy(() => k.host), load, spy(() => {}));`,
  "a codec's encode": `
    const encode = (value: number, radix = 16) => value.toString(radix);
    export const written = await k.writeJson("out.json", 255, { codec: { encode } });`,
  "a reader and a writer of the user's": `${spy}
    const source = k.bytesReader("text");
    export const copied = await k.copy(
      { read: spy((buffer: Uint8Array) => source.read(buffer)) },
      { write: spy((data: Uint8Array) => okAsync(data.length)) },
    );`,
  "a resource's close": `
    const connection = { close: (force = false) => { console.log(force); return ok(undefined); } };
    export const used = await k.bracket(connection, () => err({ kind: "Failed" as const }));`,
  "symlink, given to a Map's forEach": `
    const pending: unknown[] = [];
    const recorded = <A extends unknown[]>(fn: (...args: A) => unknown) => (...args: A) => void pending.push(fn(...args));
    const symlink: typeof k.symlink = recorded(k.symlink) as never;
    new Map([["current", "notes.txt"]]).forEach(symlink);
    export const linked = await Promise.all(pending);`,
};

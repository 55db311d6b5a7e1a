// Wrappers that have the type of a kindfs function and call its callback themselves. A wider callback
// type breaks them, although every direct call still compiles.

export default {
  writeFileAtomic: `
    const logged: typeof k.writeFileAtomic = (path, data, options) =>
      k.writeFileAtomic(path, typeof data === "function" ? (out) => data(out) : data, options);
    export const written = await logged("out.txt", (out) => out.write("new"));`,
  "writeFileAtomic, passing the callback on": `
    const logged: typeof k.writeFileAtomic = (path, data, options) => {
      console.log("writing", path);
      return k.writeFileAtomic(path, data, options);
    };
    export const written = await logged("out.txt", (out) => out.write("new"));`,
  "writeFileAtomic, with a callback type of its own": `
    const withHeader = <E>(path: string, write: (out: k.TextWriter<k.FsError>) => ResultAsync<unknown, E>) =>
      k.writeFileAtomic(path, (out) => out.write("# generated\\n").andThen(() => write(out)));
    export const written = await withHeader("out.txt", (out) => out.write("new"));`,
  "writeFileAtomic of fp-ts": `
    const logged: typeof fp.writeFileAtomic = (path, data, options) =>
      fp.writeFileAtomic(path, typeof data === "function" ? (out) => data(out) : data, options);
    export const written = await logged("out.txt", (out) => out.write("new"))();`,
  "writeFileAtomic in a FileSystem": `
    const audited: k.FileSystem = {
      ...k.host,
      writeFileAtomic: (path, data, options) =>
        k.host.writeFileAtomic(path, typeof data === "function" ? (out) => data(out) : data, options),
    };
    export const written = await audited.writeFileAtomic("out.txt", (out) => out.write("new"));`,
  "writeFileAtomic of sync": `
    const backedUp: typeof sync.writeFileAtomic = (path, data, options) => {
      fs.copyFileSync(String(path), path + ".bak");
      return sync.writeFileAtomic(path, data, options);
    };
    export const written = backedUp("notes.txt", "new");`,

  runMain: `
    const timed: typeof os.runMain = (main, codes) =>
      os.runMain(async (signal) => {
        const result = await (typeof main === "function" ? main(signal) : main);
        console.log(result.isOk());
        return result;
      }, codes);
    await timed(() => k.readText("missing"), { NotFound: 66 });`,
  "runMain, passing the callback on": `
    const announced: typeof os.runMain = (main, codes) => os.runMain(main, codes).then(() => console.log("bye"));
    await announced(() => k.readText("missing"), { NotFound: 66 });`,
  "runMain, with a callback type of its own": `
    const timed = <E>(main: (signal: AbortSignal) => ResultAsync<unknown, E>, codes?: os.ExitCodes<E>) =>
      os.runMain(async (signal) => {
        const result = await main(signal);
        console.log(result.isOk());
        return result;
      }, codes);
    await timed(() => k.readText("missing"), { NotFound: 66 });`,

  bracket: `
    const logged: typeof k.bracket = (resource, body) =>
      k.bracket(resource, (held) => { console.log("opened"); return body(held); });
    export const text = await logged(k.open("notes.txt"), (file) => k.readAll(file));`,
  "bracket of fp-ts": `
    const logged: typeof fp.bracket = (resource, body) =>
      fp.bracket(resource, (held) => pipe(body(held), TE.tapIO(() => () => console.log("used"))));
    export const text = await logged(fp.open("notes.txt"), (file) => fp.readAll(file))();`,
  "bracket of fp-ts, returning what the callback does": `
    const logged: typeof fp.bracket = (resource, body) =>
      fp.bracket(resource, (held) => { console.log("opened"); return body(held); });
    export const text = await logged(fp.open("notes.txt"), (file) => fp.readAll(file))();`,
  "bracket of fp-ts, with a callback type of its own": `
    const logged = <R extends k.Resource, E, T, F>(resource: TE.TaskEither<E, R>, body: (held: R) => TE.TaskEither<F, T>) =>
      fp.bracket(resource, (held) => pipe(body(held), TE.tapIO(() => () => console.log("used"))));
    export const text = await logged(fp.open("notes.txt"), (file) => fp.readAll(file))();`,

  scoped: `
    const logged: typeof k.scoped = (body) => k.scoped((own) => { console.log("begin"); return body(own); });
    export const text = await logged(async function* (own) { return k.readAll(yield* own(k.open("notes.txt"))); });`,
  "scoped of fp-ts": `
    const logged: typeof fp.scoped = (body) => fp.scoped((own) => body(own));
    export const text = await logged(async function* (own) { return k.readAll(yield* own(k.open("notes.txt"))); })();`,
  "scoped of fp-ts, passing every argument on": `
    const logged: typeof fp.scoped = (body) => fp.scoped((...args) => { console.log("begin"); return body(...args); });
    export const text = await logged(async function* (own) { return k.readAll(yield* own(k.open("notes.txt"))); })();`,
  "scoped of fp-ts, built from that of kindfs": `
    const lazily: typeof fp.scoped = (body) => fp.toTaskEither(() => k.scoped(body));
    export const text = await lazily(async function* () { return k.readText("notes.txt"); })();`,

  updateJson: `
    const logged: typeof k.updateJson = (path, schema, change, options) =>
      k.updateJson(path, schema, ((value) => { console.log(value); return change(value); }) as typeof change, options);
    export const count = await logged("count.json", t.number, (old) => old + 1);`,
  "updateJson, awaiting the callback": `
    type Change = Parameters<typeof k.updateJson<number, (old: number) => Promise<number>>>[2];
    const capped = (change: Change) => k.updateJson("count.json", t.number, async (old) => Math.min(await change(old), 5));
    export const count = await capped(async (old) => old * 10);`,
  "updateJson of sync": `
    const logged: typeof sync.updateJson = (path, schema, change, options) =>
      sync.updateJson(path, schema, ((value) => { console.log(value); return change(value); }) as typeof change, options);
    export const count = logged("count.json", t.number, (old) => old + 1);`,
  "updateJson of fp-ts": `
    const bump = <T>(path: string, schema: t.Type<T>, change: (old: T) => T) => fp.updateJson(path, schema, (old) => change(old));
    export const count = await bump("count.json", t.number, (old) => old + 1)();`,

  retry: `
    const logged: typeof k.retry = (fn, options) => k.retry((attempt) => { console.log(attempt); return fn(attempt); }, options);
    export const text = await logged(() => k.readText("missing"), { kinds: ["NotFound"], attempts: 3, backoff: 0 });`,
  "retry of fp-ts": `
    const logged: typeof fp.retry = (task, options) => fp.retry(() => { console.log("try"); return task(); }, options);
    const read = fp.readText("missing");
    export const text = await logged(read, { kinds: ["NotFound"], attempts: 2, backoff: 0 })();`,
  "retry's backoff": `
    const capped = ({ backoff = 0, ...rest }: k.RetryOptions<"NotFound", undefined>) =>
      ({ ...rest, backoff: (failures: number) => Math.min(typeof backoff === "number" ? backoff : backoff(failures), 1) });
    export const text = await k.retry(() => k.readText("missing"), capped({ kinds: ["NotFound"], backoff: (n) => n * 1000 }));`,
  traverse: `
    const inTurn = <T, Out extends k.Outcome>(items: T[], fn: (item: T) => Out) =>
      k.traverse(items, (item) => { console.log(item); return fn(item); }, { concurrency: 1 });
    export const texts = await inTurn(["dir/a.txt", "dir/sub/b.txt"], (path) => k.readText(path));`,
  "traverse of fp-ts": `
    const inTurn = <I, E, T>(items: I[], fn: (item: I) => TE.TaskEither<E, T>) =>
      fp.traverse(items, (item) => pipe(fn(item), TE.tapIO(() => () => console.log(item))), { concurrency: 1 });
    export const texts = await inTurn(["dir/a.txt", "missing"], (path) => fp.readText(path))();`,
  readAs: `
    const trimmed: typeof k.readAs = (path: k.Path, parse: (text: string) => unknown, schema: any, options?: any) =>
      k.readAs(path, (text) => parse(text.trim()), schema, options) as never;
    export const words = await trimmed("notes.txt", (text) => text.split("\\n"), t.array(t.string));`,
  scan: `
    const counted: typeof k.scan = (reader, split, options) =>
      k.scan(reader, (data, atEnd, seen) => split(data, atEnd, seen), options);
    export const words = await counted(k.bytesReader("a bc  d"), k.splitWords).toArray();`,
  walk: `
    const noSub: typeof k.walk = (path, options) =>
      k.walk(path, { ...options, skip: (entry) => entry.name === "sub" || (options?.skip?.(entry) ?? false) });
    export const paths = await noSub("dir").map((entry) => entry.path).toArray();`,
  "walk of sync": `
    const noSub: typeof sync.walk = (path, options) =>
      sync.walk(path, { ...options, skip: (entry) => entry.name === "sub" || (options?.skip?.(entry) ?? false) });
    export const entries = [...noSub("dir")];`,
  "copyTree's filter": `
    const copySources = (from: string, to: string, { filter }: k.CopyTreeOptions) =>
      k.copyTree(from, to, { filter: async (entry) => entry.name !== "sub" && ((await filter?.(entry)) ?? true) });
    export const copied = await copySources("dir", "out", { filter: () => true });`,
  removeAll: `
    const logged: typeof k.removeAll = (path, options) =>
      k.removeAll(path, { ...options, onProgress: (progress) => options?.onProgress?.({ ...progress, path: "-" + progress.path }) });
    export const removed = await logged("dir/sub", { onProgress: ({ path }) => console.log(path) });`,
  expand: `
    const upper: typeof os.expand = (template, mapping) => os.expand(template, (name) => mapping(name)?.toUpperCase());
    export const text = upper("$a and $b", (name) => (name === "a" ? "one" : undefined));`,
  sweepFaults: `
    const counted: typeof testing.sweepFaults = (fresh, workflow, check, options) =>
      testing.sweepFaults(() => fresh(), (files) => workflow(files), (outcome, run) => check(outcome, run), options);
    export const report = await counted(() => k.host, (files) => files.exists("notes.txt"), () => {});`,
  "a stream's forEach": `
    const lines = k.readLines("notes.txt");
    const logged: typeof lines.forEach = (fn) => lines.forEach((line) => { console.log(line); return fn(line); });
    export const done = await logged((line) => k.appendFile("out.txt", line));`,
  "a stream's forEach, passing the callback on": `
    const lines = k.readLines("notes.txt");
    const logged: typeof lines.forEach = (fn) => { console.log("reading"); return lines.forEach(fn); };
    export const done = await logged((line) => k.appendFile("out.txt", line));`,
  "a stream's forEach, with a callback type of its own": `
    const logged = <T, E, Out>(stream: k.ResultStream<T, E>, fn: (value: T) => Out) =>
      stream.forEach((value) => { console.log(value); return fn(value); });
    export const done = await logged(k.readLines("notes.txt"), (line) => k.appendFile("out.txt", line));`,
  "a stream's map": `
    const lines = k.readLines("notes.txt");
    const trimmed: typeof lines.map = (fn) => lines.map((line) => fn(line.trim()));
    export const lengths = await trimmed((line) => line.length).toArray();`,
  recover: `
    const logged: typeof k.recover = (rules) => (error) => { console.log(error.kind); return k.recover<typeof error, typeof rules>(rules)(error); };
    export const text = await k.readText("missing").orElse(logged({ NotFound: () => ok("") }));`,
  translate: `
    const logged: typeof k.translate = (rules) => k.translate(rules);
    export const found = await k.exists("a\\0").mapErr(logged({ InvalidPath: () => ({ kind: "Bad" }), PermissionDenied: k.keep, Io: k.keep }));`,
  symlink: `
    const logged = (target: string, path: string, options?: k.ParentOptions) => k.symlink(target, path, options);
    export const linked = await logged("../notes.txt", "links/notes", { createParents: true });`,
  "link, with options of a generic type": `
    const linkTo = <O extends k.ParentOptions>(path: string, options: O) => k.link("notes.txt", path, options);
    export const linked = await linkTo("links/notes", { createParents: true });`,
};

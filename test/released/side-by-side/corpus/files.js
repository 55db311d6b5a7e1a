// Everyday work on files, trees, handles and locks, with its results and its errors.

const Task = `const Task = t.type({ name: t.string, steps: t.array(t.string) });`;

export default {
  "read text and bytes": `
    export const text = await k.readText("notes.txt");
    export const bytes = await k.readFile("dir/a.txt");`,
  "read what cannot be read": `
    export const errors = await Promise.all(["missing", "dir", "notes.txt/a", ""].map((path) => k.readText(path)));`,
  "read with a limit": `export const text = await k.readText("notes.txt", { maxBytes: 4 });`,
  "read another encoding": `
    fs.writeFileSync("old.txt", Buffer.from([0x63, 0x61, 0x66, 0xe9]));
    export const asUtf8 = await k.readText("old.txt");
    export const asLatin = await k.readText("old.txt", { encoding: "windows-1252" });`,
  "read JSON with io-ts": `${Task}
    export const task = await k.readJson("task.json", Task);
    export const broken = await k.readJson("broken.json", Task);`,
  "read JSON with zod": `
    export const task = await k.readJson("task.json", z.object({ name: z.number() }));`,
  "read JSON with comments": `
    export const task = await k.readJson("broken.json", t.type({ name: t.string }), { jsonc: true });`,
  "write and append": `
    export const written = await k.writeFile("log", "a").andThen(() => k.appendFile("log", "b"));
    export const again = await k.writeFile("log", "c", { exclusive: true });`,
  // Release 1.1 lost the lock. It has no forKinds, so this is compared from 1.2 on.
  "in a root, update a file whose directory is archived meanwhile": `
    for (const path of ["dir/sub/counts", "archive"]) fs.mkdirSync(path);
    const archive = (count: number) => (fs.renameSync("dir", "archive/dir"), count + 1);
    export const count = await k.bracket(k.openRoot("."), (root) =>
      root.updateJson("dir/sub/counts/n.json", t.number, archive, { initial: 0 }),
    ).orElse(k.recover(k.forKinds(["Busy"], () => ok("busy"))));`,
  "write to a path that is far too long": `
    const written = await k.writeFile("a/".repeat(20_000) + "f", "");
    export const kind = written.match(() => "none", (error) => error.kind + error.code);`,
  "write with createParents": `export const written = await k.writeFile("a/b/c.txt", "c", { createParents: true });`,
  // Release 1.0 promised no order. It has no kindfs/sync, so this is compared from 1.1 on.
  "writes that overlap": `
    export const all = await Promise.all(["a", "b", "c"].map((text) => k.appendFile("log", text)));
    export const text = sync.readText("log");`,
  "write JSON": `
    export const written = await k.writeJson("out.json", { at: new Date(0), list: [1] }, { indent: 1 });
    export const refused = await k.writeJson("bad.json", { size: Infinity });`,
  "make directories": `
    export const made = [await k.mkdirAll("a/b"), await k.mkdir("dir"), await k.mkdirAll("notes.txt/a")] as const;`,
  "list and inspect": `
    export const entries = await k.readDir("dir");
    export const info = await k.stat("notes.txt").map(({ name, type, size }) => ({ name, type, size }));`,
  remove: `export const removed = [await k.remove("dir"), await k.removeAll("dir"), await k.removeAll("dir")] as const;`,
  links: `
    export const target = await k.symlink("notes.txt", "current").andThen(() => k.readLink("current"));
    export const type = await k.lstat("current").map((info) => info.type);`,
  "copy a tree": `export const copied = await k.copyTree("dir", "out", { filter: (entry) => entry.name !== "b.txt" });`,
  "copy onto a file": `export const copied = await k.copyFile("notes.txt", "empty.txt", { overwrite: true });`,
  "move onto a file": `export const moved = await k.move("notes.txt", "empty.txt");`,
  "move a tree": `export const moved = await k.move("dir", "out");`,
  "find up": `export const found = await k.findUp("task.json", { from: "dir/sub", stopAt: "." });`,
  "a temporary file": `
    export const size = await k.bracket(k.tempFile({ dir: "." }), ({ file }) => file.write("abc"));`,
  "seek and read": `
    export const rest = await k.bracket(k.open("notes.txt"), (file) => file.seek(4).andThen(() => k.readAll(file)));`,
  "use after close": `
    const file = (await k.open("notes.txt"))._unsafeUnwrap();
    export const closed = [await file.close(), await k.readAll(file), await file.close()] as const;`,
  "a buffered writer": `
    export const written = await k.bracket(k.create("out.txt").map(k.bufferedWriter), (out) => out.write("a").andThen(() => out.write("b")));`,
  "JSON Lines": `
    const out = k.bytesWriter();
    export const count = await k.writeJsonLines(out, [{ id: 1 }, { id: 2 }]);
    export const text = out.text();`,
  "a pipe": `
    const { reader, writer } = k.pipe();
    export const both = await Promise.all([k.readAll(reader), writer.write("abc").andThen(() => writer.close())]);`,
  "a Node stream": `
    import { Readable } from "node:stream";
    export const written = await k.writeFileAtomic("out.txt", k.fromNodeReadable(Readable.from([Buffer.from("abc")])));`,
  "an empty Node stream": `
    import { Readable } from "node:stream";
    export const written = await k.writeFileAtomic("notes.txt", k.fromNodeReadable(Readable.from([])));`,
  "a web stream": `
    export const text = await k.readAll(k.fromWebReadable(k.toWebReadable(k.bytesReader("abc"))));`,
  "a lock that is held": `
    export const second = await k.bracket(k.lock("count.json"), () => k.lock("count.json", { wait: false })).mapErr((error) => error.kind);`,
  "updates that overlap": `
    export const counts = await k.traverse([1, 2, 3], () => k.updateJson("count.json", t.number, (old) => old + 1));`,
  "a root": `
    export const read = await k.bracket(k.openRoot("dir"), async (root) => ok([await root.readText("a.txt"), await root.readText("../notes.txt")]));`,
  "a root that writes": `
    export const written = await k.bracket(k.openRoot("dir"), (root) =>
      root.mkdirAll("x/y").andThen(() => root.writeFile("x/y/z", "z")).andThen(() => root.removeAll("sub")));`,

  "sync: read and write": `${Task}
    export const written = sync.readJson("task.json", Task).andThen((task) => sync.writeJson("out.json", task.steps));`,
  "sync: errors": `export const errors = [sync.readText("missing"), sync.mkdir("dir"), sync.readJson("broken.json", t.unknown)] as const;`,
  "sync: trees": `export const moved = sync.copyTree("dir", "a").andThen(() => sync.move("a", "b")).andThen(() => sync.removeAll("dir"));`,
  "fp-ts: a chain": `${Task}
    export const name = await pipe(fp.readJson("task.json", Task), TE.tap((task) => fp.writeFile("last", task.name)), TE.map((task) => task.name))();`,
  "fp-ts: a task is lazy": `
    const log = fp.appendFile("log", "a");
    fp.remove("notes.txt");
    export const twice = [await log(), await log()];`,
  "fp-ts: conversions": `
    export const either = fp.toEither(await k.exists("notes.txt"));
    export const result = fp.fromEither(await fp.exists("missing")());`,
};

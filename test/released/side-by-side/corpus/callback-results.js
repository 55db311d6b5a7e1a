// What the callbacks of writeFileAtomic, updateJson, readAs and the scopes may return, and above all
// a success that holds another outcome.

const writing = (value) => `
  export const written = await k.writeFileAtomic("notes.txt", (out) => out.write("new").map(() => ${value}));`;
const writingInTask = (value) => `
  export const written = await fp.writeFileAtomic("notes.txt", (out) =>
    pipe(fp.toTaskEither(() => out.write("new")), TE.map(() => ${value})))();`;
const StoredEither = `
  const Stored = t.union([t.type({ _tag: t.literal("Left"), left: t.string }), t.type({ _tag: t.literal("Right"), right: t.number })]);`;

export default {
  "writeFileAtomic: an Ok that holds a function": writing(`() => "undo"`),
  "writeFileAtomic: an Ok that holds a Left": writing(`t.number.decode("a")`),
  "writeFileAtomic: an Ok that holds a Right": writing(`t.number.decode(1)`),
  "writeFileAtomic: an Ok that holds an Err": writing(`err("lost")`),
  "writeFileAtomic: an Ok that holds an Ok": writing(`ok(1)`),
  "writeFileAtomic: an Ok that holds a list with an Err": writing(`[ok(1), err("accepted")]`),
  "writeFileAtomic: an Ok that holds a task": writing(`fp.remove("empty.txt")`),
  "writeFileAtomic: an Ok that holds a promise": `
    export const written = await k.writeFileAtomic("notes.txt", () => ok(Promise.resolve(1)));`,
  "writeFileAtomic: a promise of an Ok that holds a function": `
    export const written = await k.writeFileAtomic("notes.txt", async (out) => (await out.write("new")).map(() => () => "undo"));`,
  "writeFileAtomic of fp-ts: an Ok that holds a function": `
    export const written = await fp.writeFileAtomic("notes.txt", (out) => out.write("new").map(() => () => "undo"))();`,
  "writeFileAtomic: a task that holds a number": writingInTask("1"),
  "writeFileAtomic: a task that holds a task": writingInTask(`fp.remove("empty.txt")`),
  "writeFileAtomic: a task that holds a Left": writingInTask(`E.left("lost")`),
  "writeFileAtomic: a task that holds an Err": writingInTask(`err("lost")`),
  "writeFileAtomic: a task that holds a list of tasks": writingInTask(`[fp.remove("empty.txt")]`),
  "writeFileAtomic: a Right that holds a task": `
    export const written = await k.writeFileAtomic("notes.txt", () => E.right(fp.remove("empty.txt")));`,
  "writeFileAtomic: a Left": `
    export const written = await k.writeFileAtomic("notes.txt", () => E.left({ kind: "Refused" as const }));`,
  "writeFileAtomic: an Err": `
    export const written = await k.writeFileAtomic("notes.txt", (out) => out.write("new").andThen(() => k.fail({ kind: "Refused" })));`,
  "writeFileAtomic: a fold over the old file": `
    export const written = await k.writeFileAtomic("notes.txt", (out) => k.readLines("notes.txt").forEach((line) => out.write(line)));`,
  "writeFileAtomic: a throw": `
    const writing = k.writeFileAtomic("notes.txt", (): Result<void, never> => { throw new RangeError("bug"); });
    export const thrown = await Promise.resolve(writing).catch(String);`,

  "updateJson: an Ok": `
    export const count = await k.updateJson("count.json", t.number, (old) => ok(old + 1));`,
  "updateJson: an Err": `
    export const count = await k.updateJson("count.json", t.number, () => k.fail({ kind: "Refused" }));`,
  "updateJson: a read": `
    export const count = await k.updateJson("count.json", t.number, (old) => k.stat("notes.txt").map((info) => old + info.size));`,
  "updateJson: a Left": `
    export const count = await k.updateJson("count.json", t.number, () => E.left("refused" as const));`,
  "updateJson: a task": `
    export const count = await fp.updateJson("count.json", t.number, (old) => TE.right(old + 1))();`,
  "updateJson: a task that holds a task": `
    export const count = await fp.updateJson("count.json", t.unknown, () => TE.right(TE.right(2)))();`,
  "updateJson: a task that holds a Left": `
    export const count = await fp.updateJson("count.json", t.unknown, () => TE.right(E.left("lost")))();`,
  "updateJson: an Ok that holds an Err": `
    export const count = await k.updateJson("count.json", t.unknown, () => ok(err("lost")));`,
  "updateJson: an Ok that holds a function": `
    export const count = await k.updateJson("count.json", t.unknown, () => ok(() => 2));`,
  "updateJson: an Ok that holds a Left, under t.unknown": `
    export const stored = await k.updateJson("count.json", t.unknown, () => ok(E.left("kept as data")));`,
  "updateJson: an Ok that holds a Right, under t.unknown": `
    export const stored = await k.updateJson("count.json", t.unknown, () => ok(E.right(2)));`,
  "updateJson: a Right, under t.unknown": `
    export const stored = await k.updateJson("count.json", t.unknown, () => E.right(2));`,
  "updateJson: a Left, under t.unknown": `
    export const stored = await k.updateJson("count.json", t.unknown, () => E.left("failed"));`,
  "updateJson: a Right, under a schema for Eithers": `${StoredEither}
    export const stored = await k.updateJson("last.json", Stored, () => E.right(2), { initial: E.left("none") });`,
  "updateJson: a Left, under a schema for Eithers or null": `${StoredEither}
    export const stored = await k.updateJson("last.json", t.union([t.null, Stored]), () => E.left("failed"), { initial: null });`,
  "updateJson: a Left, under a schema for Eithers": `${StoredEither}
    export const stored = await k.updateJson("last.json", Stored, () => E.left("failed"), { initial: E.right(1) });`,
  "updateJson: a Left with a stated type, under a schema for Eithers": `${StoredEither}
    const change = (): t.TypeOf<typeof Stored> => E.left("failed");
    export const stored = await k.updateJson("last.json", t.union([t.null, Stored]), change, { initial: null });`,
  "updateJson: a rectangle with a left": `
    const Box = t.type({ left: t.number, right: t.number });
    export const box = await k.updateJson("box.json", Box, (old) => ({ ...old, left: 5 }), { initial: { left: 0, right: 9 } });`,
  "updateJson of sync: an Ok that holds a Left": `
    export const stored = sync.updateJson("count.json", t.unknown, () => ok(E.left("kept as data")));`,
  "updateJson with type arguments": `
    export const count = await k.updateJson<number, (old: number) => number>("count.json", t.number, (old) => old + 1);`,

  "readAs: a parser that returns a Result": `
    export const count = await k.readAs("count.json", (text) => ok(Number(text)), t.number);`,
  "readAs: a parser that returns a Left": `
    export const value = await k.readAs("notes.txt", () => E.left("cannot parse"), t.unknown);`,
  "readAs: a file that holds a Left": `
    fs.writeFileSync("last.json", JSON.stringify(E.left("failed")));
    export const value = await k.readAs("last.json", JSON.parse, t.unknown);`,
  "writeJson of a Left": `
    export const written = await k.writeJson("last.json", E.left("failed"));`,

  "bracket: an Ok that holds a Left": `
    export const decoded = await k.bracket(k.open("notes.txt"), () => ok(E.left("data")));`,
  "bracket of fp-ts: a task that holds a Left": `
    export const decoded = await fp.bracket(fp.open("notes.txt"), () => TE.right(E.left("data")))();`,
  "bracket of fp-ts: a method of the file": `
    export const offset = await fp.bracket(fp.open("notes.txt"), (file) => file.seek(0, "end"))();`,
  "scoped: an Ok that holds a function": `
    export const undo = await k.scoped(async function* () { return ok(() => "undo"); });`,
  "scoped: nothing": `
    export const done = await k.scoped(async function* () { yield* k.remove("empty.txt"); });`,
  "scoped of fp-ts: an Ok that holds a task": `
    export const later = await fp.scoped(async function* () { return ok(fp.remove("notes.txt")); })();`,
  "scoped of fp-ts: a task": `
    export const text = await fp.scoped(async function* (own) { return fp.readAll(yield* own(fp.open("notes.txt"))); })();`,
  "retry: an Ok that holds a Left": `
    export const decoded = await k.retry(() => k.readText("notes.txt").map(() => E.left("data")), { kinds: ["Io"] });`,
};

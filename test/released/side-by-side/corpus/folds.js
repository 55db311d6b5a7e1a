// The folds of a stream, and the other calls that gather many results into one.

const numbers = `const numbers = k.readLines("numbers.txt").map(Number);`;
const check = `${numbers}
  const check = (n: number): E.Either<"big", number> => (n > 1 ? E.left("big") : E.right(n));`;

export default {
  "reduce to a number": `${numbers}
    export const total = await numbers.reduce((sum, n) => sum + n, 0);`,
  "reduce to a string": `
    export const joined = await k.readLines("notes.txt").reduce((sum, line) => sum + line, "");`,
  "reduce to an array": `${numbers}
    export const reversed = await numbers.reduce((all, n) => [n, ...all], [] as number[]);`,
  "reduce to a Map": `
    export const lengths = await k.readLines("notes.txt").reduce((all, line) => all.set(line, line.length), new Map<string, number>());`,
  "reduce with a type argument": `${numbers}
    export const last = await numbers.reduce<number | undefined>((_last, n) => n, undefined);`,
  "reduce with an async step": `${numbers}
    export const total = await numbers.reduce(async (sum, n) => sum + n, 0);`,
  "reduce with a step that reads": `
    export const size = await k.walk("dir").filter((entry) => entry.type === "file")
      .reduce((sum, entry) => k.stat(entry.path).map((info) => sum + info.size), 0);`,
  "reduce with a step that fails": `${numbers}
    export const total = await numbers.reduce((sum, n) => (n > 2 ? err({ kind: "TooBig" as const, n }) : ok(sum + n)), 0);`,
  "reduce with a step that sometimes returns a Result": `${numbers}
    export const total = await numbers.reduce((sum, n) => (n > 2 ? err({ kind: "TooBig" as const }) : sum + n), 0);`,
  "reduce to an Either that starts as a Right": `${check}
    export const total = await numbers.reduce((sum, n) => pipe(sum, E.flatMap(() => check(n))), E.right(0) as E.Either<"big", number>);`,
  "reduce to an Either that starts as null": `${check}
    export const last = await numbers.reduce((_last, n) => check(n), null as E.Either<"big", number> | null);`,
  "reduce to an Either that starts as a word": `${check}
    export const last = await numbers.reduce((_last, n) => check(n), "none" as E.Either<"big", number> | "none");`,
  "reduce to an Either that starts as false": `${check}
    export const last = await numbers.reduce((_last, n) => check(n), false as E.Either<"big", number> | false);`,
  "reduce to a list of Eithers": `${check}
    export const all = await numbers.reduce((all, n) => [...all, check(n)], [] as E.Either<"big", number>[]);`,
  "reduce to an Option": `${numbers}
    import * as O from "fp-ts/lib/Option.js";
    export const first = await numbers.reduce((found, n) => (O.isSome(found) ? found : O.some(n)), O.none as O.Option<number>);`,
  "reduce to a task": `${numbers}
    const task = await numbers.reduce((sum, n) => pipe(sum, TE.map((total) => total + n)), TE.right(0) as TE.TaskEither<never, number>);
    export const total = await task._unsafeUnwrap()();`,
  "reduce in a generic helper": `${numbers}
    export const fold = <T, E, A>(stream: k.ResultStream<T, E>, initial: A, step: (sum: A, value: T) => A) => stream.reduce(step, initial);
    export const total = await fold(numbers, 0, (sum, n) => sum + n);`,
  "reduce in a generic helper that can fail": `${numbers}
    export const fold = <T, E, A, F>(stream: k.ResultStream<T, E>, initial: A, step: (sum: A, value: T) => Result<A, F>): ResultAsync<A, E | F> =>
      stream.reduce(step, initial);
    export const total = await fold(numbers, 0, (sum, n) => ok(sum + n));`,
  "reduce over a missing file": `
    export const count = await k.readLines("missing").reduce((count) => count + 1, 0);`,

  "forEach that writes": `
    export const done = await k.readLines("notes.txt").forEach((line) => k.appendFile("out.txt", line + ";"));`,
  "forEach that pushes": `
    export const seen: string[] = [];
    export const done = await k.readLines("notes.txt").forEach((line) => seen.push(line));`,
  "forEach that stops at an Err": `${numbers}
    export const done = await numbers.forEach((n) => { console.log(n); if (n > 1) return k.fail({ kind: "TooBig" }); });`,
  "forEach with an async callback": `${numbers}
    export const done = await numbers.forEach(async (n) => (n > 1 ? err("big" as const) : ok(n)));`,
  "forEach that returns a Left": `${check}
    export const done = await numbers.forEach((n) => { console.log(n); return check(n); });`,
  "forEach that assigns an Either": `${check}
    let last: E.Either<"big", number> | undefined;
    const done = await numbers.forEach((n) => (last = check(n)));
    export const outcome = [done.isOk(), last];`,
  "forEach that assigns an Either, in braces": `${check}
    let last: E.Either<"big", number> | undefined;
    const done = await numbers.forEach((n) => { last = check(n); });
    export const outcome = [done.isOk(), last];`,
  "forEach that returns a task": `
    export const done = await fp.readLines("notes.txt").forEach((line) => fp.appendFile("out.txt", line));`,
  "forEach that runs a task": `
    export const done = await fp.readLines("notes.txt").forEach((line) => fp.appendFile("missing/out.txt", line)());`,
  "forEach that returns a node with left and right": `${numbers}
    const node = (n: number) => ({ left: n - 1, right: n + 1 });
    export const done = await numbers.forEach(node);`,
  "forEach that returns a function": `${numbers}
    const subscribe = (n: number) => () => console.log("unsubscribed", n);
    export const done = await numbers.forEach(subscribe);`,
  "forEach with a type argument": `${numbers}
    export const done = await numbers.forEach<Result<number, "big">>((n) => (n > 2 ? err("big") : ok(n)));`,
  "forEach in a generic helper": `
    export const each = <Out extends k.Outcome>(fn: (line: string) => Out): ResultAsync<void, k.KindfsError | k.FailureOf<Out>> =>
      k.readLines("notes.txt").forEach(fn);
    export const done = await each((line) => k.appendFile("out.txt", line));`,

  "filter with a type guard": `
    export const short = await k.readLines("notes.txt").map((line) => (line.length < 4 ? line : null))
      .filter((line): line is string => line !== null).toArray();`,
  "filter by Boolean": `
    export const lines = await k.lines(k.bytesReader("a\\n\\nb")).filter(Boolean).toArray();`,
  "filter by a match of a regular expression": `
    export const lines = await k.readLines("notes.txt").filter((line): any => line.match(/^t/)).toArray();`,
  "filter with an async test": `
    export const lines = await k.readLines("notes.txt").filter((line): any => Promise.resolve(line === "one")).toArray();`,
  "map to Eithers": `${check}
    export const all = await numbers.map(check).toArray();`,
  take: `
    export const first = await k.readLines("notes.txt").take(2).toArray();`,
  "for await past bad lines": `
    export const seen: (number | string)[] = [];
    for await (const item of k.readJsonLines("events.jsonl", t.type({ id: t.number })))
      seen.push(item.match(({ id }) => id, (error) => error.kind));`,

  "reduce of fp-ts": `${numbers}
    export const total = await pipe(numbers, fp.reduce(0, (sum, n) => TE.right(sum + n)))();`,
  "reduce of fp-ts that fails": `${check}
    export const total = await pipe(numbers, fp.reduce(0, (_sum, n) => check(n)))();`,
  "forEach of fp-ts": `
    export const done = await pipe(fp.readLines("notes.txt"), fp.forEach((line) => fp.appendFile("out.txt", line)))();`,
  "toArray of fp-ts": `
    export const lines = await fp.toArray(fp.readLines("notes.txt"))();`,
  "toArray through toTaskEither": `
    export const lines = await fp.toTaskEither(() => fp.readLines("notes.txt").toArray())();`,

  "traverse that stops": `
    export const texts = await k.traverse(["dir/a.txt", "missing", "dir"], (path) => k.readText(path), { concurrency: 1 });`,
  "traverse that collects": `
    export const texts = await k.traverse(["dir/a.txt", "missing", "dir"], (path) => k.readText(path), { collect: true });`,
  "traverse over a generator": `
    async function* paths() { yield "dir/a.txt"; yield "dir/sub/b.txt"; }
    export const texts = await k.traverse(paths(), (path) => k.readText(path));`,
  "traverse to Eithers inside Ok": `${check}
    export const all = await k.traverse([1, 2], (n) => ok(check(n)));`,
  "traverse of fp-ts that collects": `
    export const texts = await fp.traverse(["missing", "dir"], (path) => fp.readText(path), { collect: true })();`,
};

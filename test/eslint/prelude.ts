// What each case can use, and each statement on the manual's page for the plugin.

const named = (module: string, names: string) =>
  names.split(" ").map((name) => [name, `import { ${name} } from "${module}";`]);
const namespace = (name: string, module: string) => [name, `import * as ${name} from "${module}";`];
const constant = (name: string, type: string) => [name, `declare const ${name}: ${type};`];

const bad = `{ kind: "Bad" }`;

/** Each name, with its declaration. */
const declarations = [
  ...named("kindfs", "appendFile bracket exists fail formatError match open readAll readFile"),
  ...named("kindfs", "readJson readLines ReadOptions readText remove scoped translateSome"),
  ...named("kindfs", "partition traverse updateJson writeFile writeJson"),
  ...named("neverthrow", "err errAsync fromPromise fromThrowable ok okAsync Result ResultAsync"),
  ...named("neverthrow", "safeTry"),
  ...named("fp-ts/lib/function.js", "flow identity pipe"),
  namespace("k", "kindfs"),
  namespace("fp", "kindfs/fp-ts"),
  namespace("os", "kindfs/os"),
  namespace("sync", "kindfs/sync"),
  namespace("A", "fp-ts/lib/Array.js"),
  namespace("E", "fp-ts/lib/Either.js"),
  namespace("O", "fp-ts/lib/Option.js"),
  namespace("RTE", "fp-ts/lib/ReaderTaskEither.js"),
  namespace("T", "fp-ts/lib/Task.js"),
  namespace("TE", "fp-ts/lib/TaskEither.js"),
  namespace("t", "io-ts"),
  namespace("other", "./other.js"),
  constant("a", "string"),
  constant("b", "string"),
  constant("paths", "string[]"),
  constant("ready", "boolean"),
  constant("signal", "AbortSignal"),
  constant("maxBytes", "number"),
  constant("Settings", `import("io-ts").Type<{ port: number }>`),
  constant("use", "(...values: unknown[]) => void"),
  constant("parse", `(text: string) => import("neverthrow").Result<number, ${bad}>`),
  constant("decode", `(text: string) => import("fp-ts/lib/Either.js").Either<${bad}, number>`),
  constant("save", `() => Promise<import("neverthrow").Result<void, Error>>`),
];

/** A module that has the code in an async function. It declares only the names that it uses, which is quicker. */
export function moduleWith(code: string) {
  const words = new Set(code.split(/\W+/));
  const prelude = declarations.flatMap(([name, text]) => (words.has(name) ? text : []));
  return `${prelude.join("\n")}\nexport async function main() {\n${code}\n}`;
}

/** The module that a case can import as `other`. */
export const other = `export const widening = () => ({ kind: "Wide" });
export const exact = () => ({ kind: "Exact" as const });`;

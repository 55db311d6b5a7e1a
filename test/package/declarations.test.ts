// A user's declarations need a name for every type that is inferred. Any import can bring a name
// within reach, so each program here imports one entry point and nothing else.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as combinators from "kindfs/errors";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { compilersForSlowTests, tsc } from "../support/compilers.js";
import { install } from "../support/layouts.js";
import { build, wipe } from "../support/scratch.js";

const schema = `declare const schema: {
  "~standard": { validate: (value: unknown) => { value: { count: number } } };
};`;

const inEveryForm = [
  "(path: string) => k.readText(path)",
  "(path: string) => k.readJson(path, schema)",
  "(path: string) => k.updateJson(path, schema, ({ count }) => ({ count: count + 1 }))",
  "(path: string) => k.writeFileAtomic(path, '', { exclusive: true })",
  "(path: string) => k.walk(path)",
  "(from: string, to: string) => k.copyTree(from, to)",
];
const withRules = [
  "k.match({ NotFound: () => 404 })",
  "k.matchSome({ NotFound: () => 404 }, () => 500)",
  "k.translator<{ kind: 'A' } | { kind: 'B' }>()({ A: k.keep, B: () => ({ kind: 'C' }) })",
  "{ Io: k.keep }",
  "k.forKinds(['NotFound', 'Io'], (error) => ({ kind: 'Lost', path: error.path }))",
  "k.translator<{ kind: 'A' } | { kind: 'B' }>()(k.forKinds(['A', 'B'], k.keep))",
];
const waiting = [
  "(path: string, signal: AbortSignal) => k.open(path, { signal })",
  "(path: string) => k.readLines(path).map(Number).toArray()",
  "(path: string) => k.bracket(k.open(path), (file) => k.readAll(file))",
];

/** What a library might export, beyond the uses that every export gets. `k` is the entry point. */
const realistic: Record<string, string[]> = {
  kindfs: [...inEveryForm, ...withRules, ...waiting, "k.bufferedWriter(k.stdout)"],
  "kindfs/errors": [
    ...withRules,
    "() => k.fail({ kind: 'A' })",
    "(thrown: unknown) => k.findCause(thrown, 'InvalidShape')",
  ],
  "kindfs/os": ["() => k.run('ls')", "() => k.startProcess('ls')", "() => k.readEnv(schema)"],
  "kindfs/sync": inEveryForm,
  "kindfs/fp-ts": [
    ...inEveryForm,
    ...withRules,
    ...waiting,
    "() => k.run('ls')",
    "k.forEach((line: string) => k.appendFile('a', line))",
    "k.reduce(0, (sum, path: string) => k.toTaskEither(k.fromTaskEither(k.stat(path)).map(({ size }) => sum + size)))",
    "(path: string) => k.toArray(k.walk(path))",
    "k.scoped(async function* (own, step) { yield* step(k.stat('a')); return k.readAll(yield* own(k.open('a'))); })",
  ],
};

/** An object is spread and a function is wrapped. A combinator's parameters mean nothing without an error. */
function furtherUse(name: string, value: unknown) {
  if (typeof value === "object") return `export const spread = { ...${name} };`;
  if (name in combinators) return "";
  return `export const wrapped = (...args: Parameters<typeof ${name}>) => ${name}(...args);`;
}

/** One module for each value that an entry point exports, and one for each realistic use. */
async function modulesFor(entry: string) {
  const exported = Object.entries(await import(entry)).map(([name, value]) => {
    const code = `import { ${name} } from "${entry}";
      export const same = ${name};
      export const held = { ${name} };
      ${furtherUse(name, value)}`;
    return [name, code];
  });
  const uses = (realistic[entry] ?? []).map((use, at) => [
    `use-${at}`,
    `import * as k from "${entry}";\n${schema}\nexport const use = ${use};`,
  ]);
  return [...exported, ...uses];
}

// The plugin has only a default export, whose declarations test/install/eslint.test.ts checks.
const entries = Object.keys(manifest.exports)
  .filter((subpath) => !["./package.json", "./strict", "./eslint"].includes(subpath))
  .map((subpath) => `kindfs${subpath.slice(1)}`);

/** The two layouts take one sort of module each, since each sort has its own entry files. */
const projects = [
  { manager: "npm", extension: "cts" },
  { manager: "pnpm", extension: "mts" },
] as const;

describe.each(projects)("$manager, $extension", ({ manager, extension }) => {
  let dir: string;
  beforeAll(() => {
    dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "kindfs-test-")));
    install(dir, manager);
  });
  afterAll(() => wipe(dir));

  describe.each(entries)("%s alone", (entry) => {
    const program = () => join(dir, entry.replace("/", "-"));
    beforeAll(async () => {
      const compilerOptions = {
        ...{ strict: true, skipLibCheck: true, declaration: true, emitDeclarationOnly: true },
        ...{ target: "es2022", lib: ["es2022"], module: "nodenext", types: ["node"] },
        ...{ rootDir: ".", outDir: "out" },
      };
      const modules = await modulesFor(entry);
      build(program(), {
        "tsconfig.json": JSON.stringify({ compilerOptions }),
        ...Object.fromEntries(modules.map(([name, code]) => [`${name}.${extension}`, code])),
      });
    });

    test.each(compilersForSlowTests)("has declarations on %s", async (compiler) => {
      expect(await tsc(compiler, program())).toEqual({ status: 0, stdout: "", stderr: "" });
    });
  });
});

// What compiled against release 1.0 still compiles, to the same types.
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { repository } from "../support/children.js";
import { examplesIn } from "../support/manual.js";
import { fileRows, fileSystemRows } from "../support/rows.js";
import { declarations, entryPoints, frozen, releasedRows, typeTestNames } from "./frozen.js";

/** These may gain members, and no released call can give one of the new ones. */
const widening = /^(Op|FaultOp|Fault)$/;

/** The release said that a FileSystem may gain operations, so its declarations are given the new names. */
function withNewOperations(text: string) {
  const added = (table) =>
    Object.keys(table).filter((op) => !releasedRows.some((row) => row.op === op));
  const members = added(fileSystemRows).map((op) => `${op}: any;`);
  const ops = added({ ...fileSystemRows, ...fileRows }).map((op) => `| "${op}"`);
  return text
    .replace(/^export interface FileSystem<.*\{$/m, `$& ${members.join(" ")}`)
    .replace(/^export interface SweptFault \{\s+readonly op: FaultOp/m, `$& ${ops.join(" ")}`);
}

const typeArguments: Record<string, string> = {
  FsErrorOf: '"Io"',
  Row: '"readJson"',
  FaultOf: '"writeFile"',
  FileFor: "true, true, false, AbortSignal",
  IfSignal: "AbortSignal",
  IfExclusive: "true",
  Translated: 'Own, { A: () => { kind: "C" } }',
  ErrorOf: "() => ResultAsync<1, Own>",
  FailureOf: "ResultAsync<1, Own>",
  ValueOf: "ResultAsync<1, Own>",
  ReadError: "Old.Reader<Own>",
  WriteError: "Old.Writer<Own>",
  ReleaseError: "Old.Closer<Own>",
};

/**
 * The compiler cannot relate two declarations of a function whose result is a conditional type, so
 * those are compared on a call. `k` is the entry point, and `main` is kindfs.
 */
const calls: Record<string, string> = {
  "kindfs/fp-ts bracket": 'k.bracket(k.open("a"), (file) => k.readAll(file))',
  bracket: 'k.bracket(k.open("a"), () => failed)',
  bufferedReader: "k.bufferedReader(k.fromWebReadable(new Blob([]).stream()))",
  bufferedWriter: "k.bufferedWriter(k.fromNodeWritable(process.stdout))",
  findCause: '[k.findCause(0, "InvalidJson"), k.findCause(0, "Own")] as const',
  recover: "failed.orElse(k.recover({ A: () => main.exists('a') }))",
  scoped: 'k.scoped(async function* (own) { yield* own(main.create("a")); return failed; })',
  translate: 'failed.mapErr(k.translate({ A: () => ({ kind: "C" }), B: k.keep }))',
  translator: 'failed.mapErr(k.translator<Own>()({ A: () => ({ kind: "C" }), B: k.keep }))',
};

/** The arguments with which to compare a type: `Own` for each parameter that has no default. */
function argumentsOf(name: string) {
  const declared = new RegExp(
    `^(?:interface|type) ${name}<(.*?)>(?: =| \\{| extends \\w+[<, ])`,
    "m",
  );
  const [exported] = frozen("report.md").split("## Not exported");
  const parameters = declared.exec(exported)?.[1].split(", ") ?? [];
  const needed =
    typeArguments[name] ?? parameters.flatMap((one) => (/=/.test(one) ? [] : "Own")).join();
  return needed && `<${needed}>`;
}

/** One small module for each released name, which compiles only if the name has kept its type. */
const comparisons = entryPoints.flatMap(({ entry, values, types }) => {
  const module = (name: string, checks: string[], call = "0") => ({
    name: `${entry.replace("/", "-")}-${name}`,
    code: `import type { ResultAsync } from "neverthrow";
      import type * as Old from "./old${entry.slice("kindfs".length)}/index.js";
      import type * as New from "${entry}";
      import type { ErrorOf } from "kindfs";
      type Own = { kind: "A" } | { kind: "B" };
      type Fits<A extends B, B> = [A, B];
      declare const failed: ResultAsync<1, Own>;
      const before = (k: typeof Old, main: typeof import("./old/index.js")) => ${call};
      const now = (k: typeof New, main: typeof import("kindfs")) => ${call};
      ${checks.map((line, at) => `export type Check${at} = ${line};`).join("\n")}`,
  });
  const same = (a: string, b: string) => [`Fits<${a}, ${b}>`, `Fits<${b}, ${a}>`];
  return [
    ...values.map((name) => {
      const call = calls[`${entry} ${name}`] ?? calls[name];
      if (call)
        return module(name, same("ReturnType<typeof now>", "ReturnType<typeof before>"), call);
      const [before, now] = [`typeof Old.${name}`, `typeof New.${name}`];
      return module(name, [
        `Fits<${now}, ${before}>`,
        ...same(`ErrorOf<${now}>`, `ErrorOf<${before}>`),
      ]);
    }),
    ...types.map((name) => {
      // The call of `scoped` compares what this function gives.
      if (name === "Own") return module("type-Own", ["New.Own"]);
      const [before, now] = [`Old.${name}${argumentsOf(name)}`, `New.${name}${argumentsOf(name)}`];
      return module(`type-${name}`, [
        ...(widening.test(name) ? [] : [`Fits<${now}, ${before}>`]),
        `Fits<${before}, ${now}>`,
        `Fits<keyof ${before} & string, keyof ${now}>`,
      ]);
    }),
  ];
});

const examples = examplesIn("example", frozen("examples.md"));
const typeTests = typeTestNames.map((name) => ({
  name: name.replace(".ts.txt", ""),
  code: frozen(`types/${name}`),
}));

// The type tests import the table of rows by a relative path, so they stand two folders down.
const folder = `${repository}test/as-released/`;
const files = new Map([
  ...Object.entries(declarations).map(
    ([path, text]) => [`${folder}old/${path}`, withNewOperations(text)] as const,
  ),
  ...[...comparisons, ...examples, ...typeTests].map(
    ({ name, code }) => [`${folder}${name}.ts`, code] as const,
  ),
]);
const options = {
  strict: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
  typeRoots: [`${repository}node_modules/@types`],
};
const program = ts.createProgram([...files.keys()], options, {
  ...ts.createCompilerHost(options),
  directoryExists: (path) => `${path}/`.startsWith(folder) || ts.sys.directoryExists(path),
  fileExists: (path) => files.has(path) || ts.sys.fileExists(path),
  getSourceFile: (path, settings) =>
    ts.createSourceFile(path, files.get(path) ?? ts.sys.readFile(path)!, settings),
});

function messages(name: string) {
  const file = program.getSourceFile(`${folder}${name}.ts`);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"),
  );
}

test.each(comparisons)("$name has kept its type", ({ name }) => {
  expect(messages(name)).toEqual([]);
});

test.each(typeTests)("the type test $name compiles", ({ name }) => {
  expect(messages(name)).toEqual([]);
});

describe("the manual", () => {
  test.each(examples.filter(({ sort }) => sort !== "error"))("$name compiles", ({ name }) => {
    expect(messages(name)).toEqual([]);
  });

  test.each(examples.filter(({ sort }) => sort === "error"))("$name is refused", (example) => {
    expect(messages(example.name).join("\n")).toContain(example.shown.split(" ... ")[0]);
  });
});

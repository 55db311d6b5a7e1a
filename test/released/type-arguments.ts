// The type arguments with which a released type is tried. `Own` is a user's union of two kinds.
import ts from "typescript";
import type { Release } from "./frozen.js";

/** For the types that `Own` does not suit. */
const special: Record<string, string> = {
  FsErrorOf: '"Io"',
  Row: '"readJson"',
  FaultOf: '"writeFile"',
  FileFor: "true, true, false, AbortSignal",
  IfSignal: "AbortSignal",
  IfExclusive: "true",
  Covered: 'Own, "A"',
  OfKinds: 'Own, readonly ["A", ..."B"[]]',
  Translated: 'Own, { A: () => { kind: "C" } }',
  ErrorOf: "() => ResultAsync<1, Own>",
  FailureOf: "ResultAsync<1, Own>",
  ValueOf: "ResultAsync<1, Own>",
  ReadError: "{ read(): ResultAsync<1, Own> }",
  WriteError: "{ write(): ResultAsync<1, Own> }",
  ReleaseError: "{ close(): ResultAsync<void, Own> }",
};

function parametersOf({ report }: Release, name: string) {
  const [line] = new RegExp(`^(?:interface|type) ${name}\\b.*`, "m").exec(report)!;
  const [declaration] = ts.createSourceFile("a.ts", line, ts.ScriptTarget.Latest, true).statements;
  return (declaration as ts.InterfaceDeclaration).typeParameters ?? [];
}

/** The lists of arguments for a type: one that leaves out all that it can, and one that states all. */
export function argumentsOf(release: Release, name: string) {
  if (name in special) return [`<${special[name]}>`];
  const parameters = [...parametersOf(release, name)];
  const fewest = parameters.filter((one) => !one.default).map(() => "Own");
  const all = parameters.map((one) => stated[one.constraint?.getText() ?? "unknown"]);
  return [...new Set([fewest.join(), all.join()])].map((list) => list && `<${list}>`);
}

/** An argument for each constraint that a released type parameter has. */
const stated: Record<string, string> = {
  unknown: "Own",
  string: '"A"',
  Signal: "AbortSignal",
  Flag: "true",
  "boolean | undefined": "true",
  "number | undefined": "number",
  Cancelled: '"Aborted"',
  Kind: '"InvalidJson" | "Io"',
  FsErrorKind: '"Io"',
  DecodeErrorKind: '"InvalidJson"',
  ProcessErrorKind: '"Exited"',
  Face: '"fp-ts"',
  AsyncForm: '"fp-ts"',
  FileSystem: "never",
};

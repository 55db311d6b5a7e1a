// What each case can use, and each statement on the manual's page for the plugin.
const prelude = `import * as A from "fp-ts/lib/Array.js";
import * as E from "fp-ts/lib/Either.js";
import { flow, identity, pipe } from "fp-ts/lib/function.js";
import * as O from "fp-ts/lib/Option.js";
import * as RTE from "fp-ts/lib/ReaderTaskEither.js";
import * as T from "fp-ts/lib/Task.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import * as k from "kindfs";
import { appendFile, bracket, exists, fail, formatError, match, open, readAll, readFile, readJson, readLines, type ReadOptions,
  readText, remove, scoped, translateSome, traverse, updateJson, writeFile, writeJson } from "kindfs";
import * as fp from "kindfs/fp-ts";
import * as os from "kindfs/os";
import "kindfs/strict";
import * as sync from "kindfs/sync";
import { err, errAsync, fromPromise, fromThrowable, ok, okAsync, Result, ResultAsync, safeTry } from "neverthrow";
import * as other from "./other.js";
declare const a: string, b: string, paths: string[], ready: boolean, signal: AbortSignal, maxBytes: number;
declare const Settings: t.Type<{ port: number }>;
declare function use(...values: unknown[]): void;
declare function parse(text: string): Result<number, { kind: "Bad" }>;
declare function decode(text: string): E.Either<{ kind: "Bad" }, number>;
declare function save(): Promise<Result<void, Error>>;
`;

export const moduleWith = (code: string) => `${prelude}export async function main() {\n${code}\n}`;

/** The module that the prelude imports as `other`. */
export const other = `export const widening = () => ({ kind: "Wide" });
export const exact = () => ({ kind: "Exact" as const });`;

// A module that re-exports entry points with `export *`. Two different bindings of one name collide.

/** A program that takes `names` from a module of star exports, which may have code of its own. */
function barrel(entries, names, ownModule) {
  const sources = ownModule ? [...entries, "./own.js"] : entries;
  return {
    lib: sources.map((source) => `export * from "${source}";`).join("\n"),
    ...(ownModule && { own: ownModule }),
    main: `import * as lib from "./lib.js";
      export const found = [${names.map((name) => `typeof lib.${name}`).join(", ")}];`,
  };
}

export default {
  "kindfs and errors": barrel(["kindfs", "kindfs/errors"], ["match", "recover", "readText"]),
  "kindfs and os": barrel(["kindfs", "kindfs/os"], ["readText", "run"]),
  "kindfs, os and testing": barrel(
    ["kindfs", "kindfs/os", "kindfs/testing"],
    ["host", "withFaults"],
  ),
  "errors and sync": barrel(["kindfs/errors", "kindfs/sync"], ["match", "readText"]),
  "errors, sync and os": barrel(["kindfs/errors", "kindfs/sync", "kindfs/os"], ["recover", "cwd"]),
  "errors and os": barrel(["kindfs/errors", "kindfs/os"], ["formatError", "runMain"]),
  "fp-ts and testing": barrel(["kindfs/fp-ts", "kindfs/testing"], ["readText", "withFaults"]),
  "errors and fp-ts": barrel(["kindfs/errors", "kindfs/fp-ts"], ["recover", "formatError"]),
  "errors and fp-ts, with recover chosen": {
    lib: `export * from "kindfs/errors"; export * from "kindfs/fp-ts"; export { recover } from "kindfs/errors";`,
    main: `import { recover } from "./lib.js";
      export const text = await k.readText("missing").orElse(recover({ NotFound: () => ok("") }));`,
  },
  "kindfs and neverthrow": barrel(["kindfs", "neverthrow"], ["ok", "readText"]),
  "kindfs and the user's helpers": barrel(
    ["kindfs"],
    ["loadConfig", "readJson"],
    "export const loadConfig = () => 1;",
  ),
  "kindfs and the user's forKinds": barrel(
    ["kindfs"],
    ["forKinds"],
    "export const forKinds = () => 1;",
  ),
  "fp-ts and the user's toArray": barrel(
    ["kindfs/fp-ts"],
    ["toArray"],
    "export const toArray = () => 1;",
  ),
  "kindfs and the user's Thenable": barrel(
    ["kindfs"],
    ["readText"],
    "export interface Thenable<T> { then(done: (value: T) => void): void }",
  ),
  "fp-ts and the user's toArray, chosen by name": {
    own: `export const toArray = () => "the user's";`,
    lib: `export * from "kindfs/fp-ts"; export * from "./own.js"; export { toArray } from "./own.js";`,
    main: `import { toArray } from "./lib.js"; export const whose = toArray();`,
  },
  "a local name that hides one of kindfs's": {
    lib: `export * from "kindfs"; export const readText = (path: string) => k.readText(path).unwrapOr("");`,
    main: `import { readText } from "./lib.js"; export const text = await readText("missing");`,
  },
  "types of kindfs and values of fp-ts": {
    lib: `export type { FsError, ErrorOf } from "kindfs"; export * from "kindfs/fp-ts";`,
    main: `import { type ErrorOf, exists } from "./lib.js"; export type Failure = ErrorOf<typeof exists>;`,
  },
  namespaces: {
    lib: `export * as files from "kindfs"; export * as tasks from "kindfs/fp-ts";`,
    main: `import { files, tasks } from "./lib.js";
      export const same = [files.match === tasks.match, files.keep === tasks.keep, files.translate === errors.translate];`,
  },
  require: `
    import { createRequire } from "node:module";
    const required = createRequire(import.meta.url)("kindfs") as typeof import("kindfs");
    export const text = await required.readText("missing").orElse(required.recover({ NotFound: () => ok("") }));`,
};

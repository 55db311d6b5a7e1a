import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { repository } from "../harness.js";

const node = (args) => execFileSync(process.execPath, args, { cwd: repository, encoding: "utf8" });

const importing = (name) => () =>
  JSON.parse(
    node([
      "--input-type=module",
      "-e",
      `const start = performance.now(); await import("${name}"); console.log(JSON.stringify({ ms: performance.now() - start }))`,
    ]),
  );

const kinds = [
  "NotFound",
  "NotDirectory",
  "IsDirectory",
  "InvalidPath",
  "TooLarge",
  "Exhausted",
  "InvalidEncoding",
  "InvalidJson",
  "InvalidShape",
];
const kept = ["PermissionDenied", "Io"];
const made = (kind, n) => `kind: "${kind}${n}"`;

/** The same translation of all eleven kinds, written each way. */
const styles = {
  kindfs: (n) =>
    `translate({ ${kinds.map((kind) => `${kind}: (e) => ({ ${made(kind, n)}, path: e.path })`).join(", ")}, ${kept.map((kind) => `${kind}: keep`).join(", ")} })`,
  switch: (n) =>
    `(e) => { switch (e.kind) { ${kinds.map((kind) => `case "${kind}": return { ${made(kind, n)} as const, path: e.path };`).join(" ")} ${kept.map((kind) => `case "${kind}":`).join(" ")} return e; } }`,
};

function program(style) {
  const pipeline = (n) => `
    const Task${n} = t.type({ id${n}: t.string });
    type Error${n} = { kind: ${kinds.map((kind) => `"${kind}${n}"`).join(" | ")}; path: string } | FsError<"PermissionDenied" | "Io">;
    export const load${n} = (path: string): ResultAsync<t.TypeOf<typeof Task${n}>, Error${n}> => readJson(path, Task${n}).mapErr(${style(n)});`;
  return `import * as t from "io-ts"; import type { ResultAsync } from "neverthrow"; import { type FsError, keep, readJson, translate } from "kindfs";
    ${Array.from({ length: 200 }, (_, n) => pipeline(n)).join("")}`;
}

export const cases = {
  'import "kindfs"': {
    rounds: 41,
    set: () => ({
      contestants: { kindfs: importing("kindfs"), "fs-extra": importing("fs-extra") },
    }),
    floors: { "fs-extra": 0.85 },
  },
  "tsc on 200 translated pipelines": {
    rounds: 3,
    prepare(dir) {
      fs.mkdirSync(`${dir}/node_modules`);
      fs.symlinkSync(repository, `${dir}/node_modules/kindfs`);
      for (const name of ["io-ts", "neverthrow", "@types"])
        fs.symlinkSync(`${repository}node_modules/${name}`, `${dir}/node_modules/${name}`);
      for (const [name, style] of Object.entries(styles)) {
        fs.writeFileSync(`${dir}/${name}.mts`, program(style));
        const compilerOptions = {
          strict: true,
          noEmit: true,
          skipLibCheck: true,
          module: "nodenext",
          target: "es2022",
          types: ["node"],
        };
        fs.writeFileSync(
          `${dir}/${name}.json`,
          JSON.stringify({ compilerOptions, files: [`${name}.mts`] }),
        );
      }
    },
    set: (dir) => ({
      contestants: Object.fromEntries(
        Object.keys(styles).map((name) => [
          name,
          () => node(["node_modules/typescript/bin/tsc", "-p", `${dir}/${name}.json`]),
        ]),
      ),
    }),
    floors: { switch: 0.5 },
  },
};

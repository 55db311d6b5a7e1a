// The built package and its peers, laid out in a project as each package manager lays them out.
import fs from "node:fs";
import { dirname } from "node:path";
import { repository } from "./children.js";

const peers = ["neverthrow", "fp-ts", "io-ts"];

/** Copies what a compiler reads of a package. */
function copyTypes(name: string, to: string) {
  const filter = (path: string) =>
    /(\.d\.ts|package\.json)$/.test(path) || fs.statSync(path).isDirectory();
  const [from, parts] =
    name === "kindfs"
      ? [repository, ["dist", "package.json"]]
      : [
          `${repository}node_modules/${name}/`,
          [name === "neverthrow" ? "dist" : "lib", "package.json"],
        ];
  for (const part of parts) fs.cpSync(from + part, `${to}/${part}`, { recursive: true, filter });
}

function link(target: string, path: string) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.symlinkSync(target, path, "junction");
}

const layouts = {
  /** Each package is a folder at the top. */
  npm(modules: string) {
    for (const name of ["kindfs", ...peers]) copyTypes(name, `${modules}/${name}`);
  },

  /** Each package is in a folder of its own, beside links to its peers. The top has only links. */
  pnpm(modules: string) {
    const beside = (name: string) => `${modules}/.pnpm/${name}@1/node_modules`;
    for (const name of ["kindfs", ...peers]) {
      copyTypes(name, `${beside(name)}/${name}`);
      link(`${beside(name)}/${name}`, `${modules}/${name}`);
    }
    for (const peer of peers) link(`${beside(peer)}/${peer}`, `${beside("kindfs")}/${peer}`);
    link(`${beside("fp-ts")}/fp-ts`, `${beside("io-ts")}/fp-ts`);
  },
};

/** Makes a folder a project that depends on kindfs and its peers. */
export function install(dir: string, manager: keyof typeof layouts) {
  const dependencies = Object.fromEntries(["kindfs", ...peers].map((name) => [name, "*"]));
  fs.writeFileSync(`${dir}/package.json`, JSON.stringify({ dependencies }));
  layouts[manager](`${dir}/node_modules`);
  link(`${repository}node_modules/@types`, `${dir}/node_modules/@types`);
}

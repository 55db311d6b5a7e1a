import { basename } from "node:path";
import * as t from "io-ts";
import type { FileSystem } from "kindfs";
import { okAsync } from "neverthrow";

const quietly = (opening) => opening.andThen((handle) => handle.close().orElse(() => okAsync()));

/**
 * One plain call of each operation, on `path`. Those with two paths use `other` for the second. Each
 * gives a ResultAsync and leaves nothing open. `satisfies` makes a new operation need an entry.
 */
export const operations: Record<string, (fs: any, path: any, other: any, options?: any) => any> = {
  readFile: (fs, path, _, options) => fs.readFile(path, options),
  readText: (fs, path, _, options) => fs.readText(path, options),
  readJson: (fs, path, _, options) => fs.readJson(path, t.number, options),
  readAs: (fs, path, _, options) => fs.readAs(path, JSON.parse, t.number, options),
  writeFile: (fs, path, _, options) => fs.writeFile(path, "2", options),
  appendFile: (fs, path, _, options) => fs.appendFile(path, "2", options),
  writeFileAtomic: (fs, path, _, options) => fs.writeFileAtomic(path, "2", options),
  writeJson: (fs, path, _, options) => fs.writeJson(path, 2, options),
  updateJson: (fs, path, _, options) => fs.updateJson(path, t.number, () => 2, options),
  lock: (fs, path, _, options) => quietly(fs.lock(path, options)),
  stat: (fs, path) => fs.stat(path).map(({ type }) => type),
  lstat: (fs, path) => fs.lstat(path).map(({ type }) => type),
  realPath: (fs, path) => fs.realPath(path).map(() => undefined),
  exists: (fs, path) => fs.exists(path),
  readDir: (fs, path) => fs.readDir(path),
  mkdir: (fs, path, _, options) => fs.mkdir(path, options),
  mkdirAll: (fs, path, _, options) => fs.mkdirAll(path, options),
  remove: (fs, path) => fs.remove(path),
  removeAll: (fs, path, _, options) => fs.removeAll(path, options),
  rename: (fs, path, other) => fs.rename(path, other),
  link: (fs, path, other) => fs.link(path, other),
  symlink: (fs, path) => fs.symlink("target", path),
  readLink: (fs, path) => fs.readLink(path),
  chmod: (fs, path) => fs.chmod(path, 0o750),
  chown: (fs, path) => fs.chown(path, -1, -1),
  lchown: (fs, path) => fs.lchown(path, -1, -1),
  chtimes: (fs, path) => fs.chtimes(path, 1000, 1000),
  truncate: (fs, path) => fs.truncate(path, 0),
  open: (fs, path, _, options) => quietly(fs.open(path, options)),
  create: (fs, path, _, options) => quietly(fs.create(path, options)),
  openFile: (fs, path, _, options) => quietly(fs.openFile(path, { write: true, ...options })),
  createTemp: (fs, dir) =>
    quietly(
      fs.createTemp({ dir }).andThrough((file) => fs.remove(file.name).orElse(() => okAsync())),
    ),
  mkdirTemp: (fs, dir) =>
    fs.mkdirTemp({ dir }).andThen((made) => fs.remove(made).orElse(() => okAsync())),
  tempFile: (fs, dir) => quietly(fs.tempFile({ dir })),
  tempDirectory: (fs, dir) => quietly(fs.tempDirectory({ dir })),
  openRoot: (fs, path) => quietly(fs.openRoot(path)),
  openDir: (fs, path, _, options) =>
    fs
      .openDir(path, options)
      .map(({ name }) => name)
      .toArray()
      .map((names) => names.sort()),
  readLines: (fs, path, _, options) => fs.readLines(path, options).toArray(),
  readJsonLines: (fs, path, _, options) => fs.readJsonLines(path, t.number, options).toArray(),
  walk: (fs, path, _, options) => fs.walk(path, options).toArray(),
  glob: (fs, cwd, _, options) => fs.glob("**", { cwd, ...options }).toArray(),
  // It stops where it starts, so that it finds nothing outside the scratch folder.
  findUp: (fs, from) =>
    fs.findUp(["a", "file"], { from, stopAt: from }).map((path) => basename(path)),
  watch: (fs, path, _, options) =>
    fs
      .watch(path, { initial: true, ...options })
      .take(1)
      .toArray()
      .map(() => undefined),
  copyFile: (fs, path, other, options) => fs.copyFile(path, other, options),
  copyTree: (fs, path, other, options) => fs.copyTree(path, other, options),
  move: (fs, path, other, options) => fs.move(path, other, options),
} satisfies Record<Exclude<keyof FileSystem, "fileFromFd">, unknown>;

export const twoPathed = ["rename", "link", "copyFile", "copyTree", "move"];

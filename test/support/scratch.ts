import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { onTestFinished } from "vitest";
import { repository } from "./children.js";
import { isRoot, needs } from "./needs.js";

const nobody = 65534;

function unlock(path: string | Buffer) {
  if (!fs.lstatSync(path).isDirectory()) return;
  fs.chmodSync(path, 0o700);
  for (const name of fs.readdirSync(path, "buffer"))
    unlock(Buffer.concat([Buffer.from(path), Buffer.from("/"), name]));
}

/** Removes a scratch folder, however locked or deep. */
export function wipe(dir: string) {
  try {
    unlock(dir);
    fs.rmSync(dir, { recursive: true, force: true });
  } catch {
    // Windows refuses while a process that is ending has a file open. Elsewhere the path was too long.
    if (process.platform === "win32")
      fs.rmSync(dir, { recursive: true, force: true, maxRetries: 10 });
    else execFileSync("rm", ["-rf", dir]);
  }
}

/** A link to a package is a junction on Windows, which unlike a symbolic link needs no privilege. */
function makeLink(target: string, path: string) {
  if (!target.startsWith(repository)) needs("symbolic links");
  fs.symlinkSync(target, path, "junction");
}

/** Entries as `file MODE TEXT`, `dir MODE`, `link TARGET`, or just a file's text. */
export type Layout = Record<string, string>;

/** Builds a layout. Modes are set last, so that a locked directory can have entries. */
export function build(dir: string, layout: Layout) {
  const modes: [string, number][] = [];
  for (const [name, spec] of Object.entries(layout)) {
    const path = join(dir, name);
    fs.mkdirSync(dirname(path), { recursive: true });
    const [, type, mode, text] = /^(file|dir) (\d{3,4}) ?(.*)$/s.exec(spec) ?? [];
    if (spec.startsWith("link ")) makeLink(spec.slice(5), path);
    else if (type === "dir") fs.mkdirSync(path, { recursive: true });
    else fs.writeFileSync(path, type ? text : spec);
    if (type) modes.unshift([path, parseInt(mode, 8)]);
  }
  for (const [path, mode] of modes) fs.chmodSync(path, mode);
}

/** A new folder that goes when the test ends. `at` gives the paths in it. */
export function scratch(layout: Layout = {}, parent = tmpdir()) {
  const dir = fs.realpathSync.native(fs.mkdtempSync(join(parent, "kindfs-test-")));
  onTestFinished(() => wipe(dir));
  build(dir, layout);
  return { dir, at: (name: string) => dir + sep + name.replaceAll("/", sep) };
}

/** A scratch file with the given content. */
export function fileWith(content: string | Uint8Array, name = "file") {
  const path = scratch().at(name);
  fs.writeFileSync(path, content);
  return path;
}

/** The layout that a folder has now. It looks into locked entries, and locks them again. */
export function snapshot(dir: string, prefix = "", into: Layout = {}): Layout {
  needs("permission bits");
  for (const name of fs.readdirSync(dir).sort()) {
    const path = join(dir, name);
    const status = fs.lstatSync(path);
    const mode = status.mode & 0o7777;
    const octal = mode.toString(8).padStart(3, "0");
    if (status.isSymbolicLink()) {
      into[prefix + name] = `link ${fs.readlinkSync(path)}`;
      continue;
    }
    const needed = status.isDirectory() ? 0o500 : 0o400;
    const locked = (mode & needed) !== needed;
    if (locked) fs.chmodSync(path, mode | needed);
    if (status.isDirectory())
      snapshot(path, `${prefix}${name}/`, Object.assign(into, { [prefix + name]: `dir ${octal}` }));
    else
      into[prefix + name] = status.isFile()
        ? `file ${octal} ${fs.readFileSync(path, "utf8")}`
        : "special";
    if (locked) fs.chmodSync(path, mode);
  }
  return into;
}

/** Runs work without root's power to ignore permissions. Make its scratch folders inside it. */
export async function asOrdinaryUser<T>(work: () => Promise<T>): Promise<T> {
  needs("permission bits");
  if (!isRoot) return work();
  process.setegid!(nobody);
  process.seteuid!(nobody);
  try {
    return await work();
  } finally {
    process.seteuid!(0);
    process.setegid!(0);
  }
}

export function mkfifo(path: string) {
  needs("mkfifo");
  execFileSync("mkfifo", [path]);
  return path;
}

/** A sparse file of the given size. */
export function sparse(path: string, size: number) {
  fs.writeFileSync(path, "");
  fs.truncateSync(path, size);
  return path;
}

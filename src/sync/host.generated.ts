// The functions of kindfs/sync. Written by `npm run generate`.
import * as atomicModule from "../files/atomic/atomic.js";
import * as attributesModule from "../files/attributes.js";
import * as directoriesModule from "../files/directories.js";
import * as inspectModule from "../files/inspect.js";
import * as linksModule from "../files/links.js";
import * as readModule from "../files/read.js";
import * as removeModule from "../files/remove.js";
import * as writeModule from "../files/write.js";
import * as tempModule from "../handles/temp.js";
import * as updateJsonModule from "../locks/update-json.js";
import * as copyFileModule from "../trees/copy/copy-file.js";
import * as copyTreeModule from "../trees/copy/copy-tree.js";
import * as findUpModule from "../trees/find-up.js";
import * as globModule from "../trees/glob/glob.js";
import * as moveModule from "../trees/move/move.js";
import * as walkModule from "../trees/walk/walk.js";
import type { Operations } from "../system/file-system.js";
import { bindIterable, bindSync } from "./bind.js";

/**
 * Reads a whole file, or a pipe or device to its end.
 * See {@link kindfs!FileSystem.readFile}.
 * @function
 */
export const readFile: Operations<"sync">["readFile"] = /* @__PURE__ */ bindSync(
  "readFile",
  readModule.readFile,
);
/**
 * Reads a whole file as text.
 * See {@link kindfs!FileSystem.readText}.
 * @function
 */
export const readText: Operations<"sync">["readText"] = /* @__PURE__ */ bindSync(
  "readText",
  readModule.readText,
);
/**
 * Reads a file as `readText` does, parses it as JSON, and gives what the schema makes of it.
 * See {@link kindfs!FileSystem.readJson}.
 * @function
 */
export const readJson: Operations<"sync">["readJson"] = /* @__PURE__ */ bindSync(
  "readJson",
  readModule.readJson,
);
/**
 * Reads a file as `readText` does, parses it with `parse`, and checks it as `readJson` does.
 * See {@link kindfs!FileSystem.readAs}.
 * @function
 */
export const readAs: Operations<"sync">["readAs"] = /* @__PURE__ */ bindSync(
  "readAs",
  readModule.readAs,
);
/**
 * Creates or empties a file, and writes bytes or a string as UTF-8.
 * See {@link kindfs!FileSystem.writeFile}.
 * @function
 */
export const writeFile: Operations<"sync">["writeFile"] = /* @__PURE__ */ bindSync(
  "writeFile",
  writeModule.writeFile,
);
/**
 * Adds to the end of a file, which it creates if need be.
 * See {@link kindfs!FileSystem.appendFile}.
 * @function
 */
export const appendFile: Operations<"sync">["appendFile"] = /* @__PURE__ */ bindSync(
  "appendFile",
  writeModule.appendFile,
);
/**
 * Replaces a file whole, or not at all.
 * See {@link kindfs!FileSystem.writeFileAtomic}.
 * @function
 */
export const writeFileAtomic: Operations<"sync">["writeFileAtomic"] = /* @__PURE__ */ bindSync(
  "writeFileAtomic",
  atomicModule.writeFileAtomic,
);
/**
 * Writes a value as JSON and a newline, by `writeFileAtomic`.
 * See {@link kindfs!FileSystem.writeJson}.
 * @function
 */
export const writeJson: Operations<"sync">["writeJson"] = /* @__PURE__ */ bindSync(
  "writeJson",
  atomicModule.writeJson,
);
/**
 * Locks a JSON file, reads it as `readJson` does, and replaces it atomically with what `change` makes of its value.
 * See {@link kindfs!FileSystem.updateJson}.
 * @function
 */
export const updateJson: Operations<"sync">["updateJson"] = /* @__PURE__ */ bindSync(
  "updateJson",
  updateJsonModule.updateJson,
);
/**
 * Describes what a path leads to, following symbolic links.
 * See {@link kindfs!FileSystem.stat}.
 * @function
 */
export const stat: Operations<"sync">["stat"] = /* @__PURE__ */ bindSync(
  "stat",
  inspectModule.stat,
);
/**
 * Describes what is at a path; a symbolic link is described itself.
 * See {@link kindfs!FileSystem.lstat}.
 * @function
 */
export const lstat: Operations<"sync">["lstat"] = /* @__PURE__ */ bindSync(
  "lstat",
  inspectModule.lstat,
);
/**
 * Gives the absolute path with every link, `.` and `..` resolved.
 * See {@link kindfs!FileSystem.realPath}.
 * @function
 */
export const realPath: Operations<"sync">["realPath"] = /* @__PURE__ */ bindSync(
  "realPath",
  inspectModule.realPath,
);
/**
 * Says whether a path leads to anything; a dangling link does not.
 * See {@link kindfs!FileSystem.exists}.
 * @function
 */
export const exists: Operations<"sync">["exists"] = /* @__PURE__ */ bindSync(
  "exists",
  inspectModule.exists,
);
/**
 * Lists all the entries of a directory, sorted by the bytes of their names.
 * See {@link kindfs!FileSystem.readDir}.
 * @function
 */
export const readDir: Operations<"sync">["readDir"] = /* @__PURE__ */ bindSync(
  "readDir",
  inspectModule.readDir,
);
/**
 * Makes one directory, in a parent that exists.
 * See {@link kindfs!FileSystem.mkdir}.
 * @function
 */
export const mkdir: Operations<"sync">["mkdir"] = /* @__PURE__ */ bindSync(
  "mkdir",
  directoriesModule.mkdir,
);
/**
 * Makes a directory and any parents that it lacks.
 * See {@link kindfs!FileSystem.mkdirAll}.
 * @function
 */
export const mkdirAll: Operations<"sync">["mkdirAll"] = /* @__PURE__ */ bindSync(
  "mkdirAll",
  directoriesModule.mkdirAll,
);
/**
 * Removes a file, a link or an empty directory.
 * See {@link kindfs!FileSystem.remove}.
 * @function
 */
export const remove: Operations<"sync">["remove"] = /* @__PURE__ */ bindSync(
  "remove",
  removeModule.remove,
);
/**
 * Removes a path and all below it.
 * See {@link kindfs!FileSystem.removeAll}.
 * @function
 */
export const removeAll: Operations<"sync">["removeAll"] = /* @__PURE__ */ bindSync(
  "removeAll",
  removeModule.removeAll,
);
/**
 * Renames in one step, within one device.
 * See {@link kindfs!FileSystem.rename}.
 * @function
 */
export const rename: Operations<"sync">["rename"] = /* @__PURE__ */ bindSync(
  "rename",
  linksModule.rename,
);
/**
 * Makes `to` a hard link to the file at `from`.
 * See {@link kindfs!FileSystem.link}.
 * @function
 */
export const link: Operations<"sync">["link"] = /* @__PURE__ */ bindSync("link", linksModule.link);
/**
 * Makes a symbolic link at `path` whose text is `target`, which need not exist.
 * See {@link kindfs!FileSystem.symlink}.
 * @function
 */
export const symlink: Operations<"sync">["symlink"] = /* @__PURE__ */ bindSync(
  "symlink",
  linksModule.symlink,
);
/**
 * Gives the text of a symbolic link, as it was written.
 * See {@link kindfs!FileSystem.readLink}.
 * @function
 */
export const readLink: Operations<"sync">["readLink"] = /* @__PURE__ */ bindSync(
  "readLink",
  inspectModule.readLink,
);
/**
 * Sets the mode, from `0` to `0o7777`.
 * See {@link kindfs!FileSystem.chmod}.
 * @function
 */
export const chmod: Operations<"sync">["chmod"] = /* @__PURE__ */ bindSync(
  "chmod",
  attributesModule.chmod,
);
/**
 * Sets the owner and the group.
 * See {@link kindfs!FileSystem.chown}.
 * @function
 */
export const chown: Operations<"sync">["chown"] = /* @__PURE__ */ bindSync(
  "chown",
  attributesModule.chown,
);
/**
 * Like `chown`, but a symbolic link is changed itself.
 * See {@link kindfs!FileSystem.lchown}.
 * @function
 */
export const lchown: Operations<"sync">["lchown"] = /* @__PURE__ */ bindSync(
  "lchown",
  attributesModule.lchown,
);
/**
 * Sets the times of last access and last change, to within a microsecond.
 * See {@link kindfs!FileSystem.chtimes}.
 * @function
 */
export const chtimes: Operations<"sync">["chtimes"] = /* @__PURE__ */ bindSync(
  "chtimes",
  attributesModule.chtimes,
);
/**
 * Cuts a file to `size` bytes, or lengthens it with zeros.
 * See {@link kindfs!FileSystem.truncate}.
 * @function
 */
export const truncate: Operations<"sync">["truncate"] = /* @__PURE__ */ bindSync(
  "truncate",
  writeModule.truncate,
);
/**
 * Makes a directory of mode `0o700`, and gives its path.
 * See {@link kindfs!FileSystem.mkdirTemp}.
 * @function
 */
export const mkdirTemp: Operations<"sync">["mkdirTemp"] = /* @__PURE__ */ bindSync(
  "mkdirTemp",
  tempModule.mkdirTemp,
);
/**
 * Gives the entries below a directory, depth first, each directory before what it holds, and sorted by the bytes of their names.
 * See {@link kindfs!FileSystem.walk}.
 * @function
 */
export const walk: Operations<"sync">["walk"] = /* @__PURE__ */ bindIterable(
  "walk",
  walkModule.walk,
);
/**
 * Gives the entries whose paths match any of the patterns, each once and in `walk`'s order.
 * See {@link kindfs!FileSystem.glob}.
 * @function
 */
export const glob: Operations<"sync">["glob"] = /* @__PURE__ */ bindIterable(
  "glob",
  globModule.glob,
);
/**
 * Gives the path of the nearest entry that has one of the names, in a directory or above it.
 * See {@link kindfs!FileSystem.findUp}.
 * @function
 */
export const findUp: Operations<"sync">["findUp"] = /* @__PURE__ */ bindSync(
  "findUp",
  findUpModule.findUp,
);
/**
 * Copies a regular file, or the one that a link leads to.
 * See {@link kindfs!FileSystem.copyFile}.
 * @function
 */
export const copyFile: Operations<"sync">["copyFile"] = /* @__PURE__ */ bindSync(
  "copyFile",
  copyFileModule.copyFile,
);
/**
 * Copies what `from` leads to, and all below it, so that `to` becomes its copy.
 * See {@link kindfs!FileSystem.copyTree}.
 * @function
 */
export const copyTree: Operations<"sync">["copyTree"] = /* @__PURE__ */ bindSync(
  "copyTree",
  copyTreeModule.copyTree,
);
/**
 * Moves a file, link or directory so that its path is `to`.
 * See {@link kindfs!FileSystem.move}.
 * @function
 */
export const move: Operations<"sync">["move"] = /* @__PURE__ */ bindSync("move", moveModule.move);

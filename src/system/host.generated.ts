// The top-level functions of kindfs. Written by `npm run generate`.
import * as atomicModule from "../files/atomic/atomic.js";
import * as attributesModule from "../files/attributes.js";
import * as directoriesModule from "../files/directories.js";
import * as inspectModule from "../files/inspect.js";
import * as linksModule from "../files/links.js";
import * as readModule from "../files/read.js";
import * as removeModule from "../files/remove.js";
import * as writeModule from "../files/write.js";
import * as openModule from "../handles/open.js";
import * as streamsModule from "../handles/streams.js";
import * as tempModule from "../handles/temp.js";
import * as lockModule from "../locks/lock.js";
import * as updateJsonModule from "../locks/update-json.js";
import * as assembleModule from "./assemble.js";
import * as copyFileModule from "../trees/copy/copy-file.js";
import * as copyTreeModule from "../trees/copy/copy-tree.js";
import * as findUpModule from "../trees/find-up.js";
import * as globModule from "../trees/glob/glob.js";
import * as moveModule from "../trees/move/move.js";
import * as walkModule from "../trees/walk/walk.js";
import * as watchModule from "../watch/watch.js";
import { bindAsync, bindStream } from "./bind.js";
import type { FileSystem } from "./file-system.js";

/**
 * Reads a whole file, or a pipe or device to its end.
 * See {@link kindfs!FileSystem.readFile}.
 * @function
 */
export const readFile: FileSystem["readFile"] = /* @__PURE__ */ bindAsync(
  "readFile",
  readModule.readFile,
);
/**
 * Reads a whole file as text.
 * See {@link kindfs!FileSystem.readText}.
 * @function
 */
export const readText: FileSystem["readText"] = /* @__PURE__ */ bindAsync(
  "readText",
  readModule.readText,
);
/**
 * Reads a file as `readText` does, parses it as JSON, and gives what the schema makes of it.
 * See {@link kindfs!FileSystem.readJson}.
 * @function
 */
export const readJson: FileSystem["readJson"] = /* @__PURE__ */ bindAsync(
  "readJson",
  readModule.readJson,
);
/**
 * Reads a file as `readText` does, parses it with `parse`, and checks it as `readJson` does.
 * See {@link kindfs!FileSystem.readAs}.
 * @function
 */
export const readAs: FileSystem["readAs"] = /* @__PURE__ */ bindAsync("readAs", readModule.readAs);
/**
 * Creates or empties a file, and writes bytes or a string as UTF-8.
 * See {@link kindfs!FileSystem.writeFile}.
 * @function
 */
export const writeFile: FileSystem["writeFile"] = /* @__PURE__ */ bindAsync(
  "writeFile",
  writeModule.writeFile,
);
/**
 * Adds to the end of a file, which it creates if need be.
 * See {@link kindfs!FileSystem.appendFile}.
 * @function
 */
export const appendFile: FileSystem["appendFile"] = /* @__PURE__ */ bindAsync(
  "appendFile",
  writeModule.appendFile,
);
/**
 * Replaces a file whole, or not at all.
 * See {@link kindfs!FileSystem.writeFileAtomic}.
 * @function
 */
export const writeFileAtomic: FileSystem["writeFileAtomic"] = /* @__PURE__ */ bindAsync(
  "writeFileAtomic",
  atomicModule.writeFileAtomic,
);
/**
 * Writes a value as JSON and a newline, by `writeFileAtomic`.
 * See {@link kindfs!FileSystem.writeJson}.
 * @function
 */
export const writeJson: FileSystem["writeJson"] = /* @__PURE__ */ bindAsync(
  "writeJson",
  atomicModule.writeJson,
);
/**
 * Locks a JSON file, reads it as `readJson` does, and replaces it atomically with what `change` makes of its value.
 * See {@link kindfs!FileSystem.updateJson}.
 * @function
 */
export const updateJson: FileSystem["updateJson"] = /* @__PURE__ */ bindAsync(
  "updateJson",
  updateJsonModule.updateJson,
);
/**
 * Takes a lock that excludes everyone else who locks the same path, in this process or another.
 * See {@link kindfs!FileSystem.lock}.
 * @function
 */
export const lock: FileSystem["lock"] = /* @__PURE__ */ bindAsync("lock", lockModule.lock);
/**
 * Describes what a path leads to, following symbolic links.
 * See {@link kindfs!FileSystem.stat}.
 * @function
 */
export const stat: FileSystem["stat"] = /* @__PURE__ */ bindAsync("stat", inspectModule.stat);
/**
 * Describes what is at a path; a symbolic link is described itself.
 * See {@link kindfs!FileSystem.lstat}.
 * @function
 */
export const lstat: FileSystem["lstat"] = /* @__PURE__ */ bindAsync("lstat", inspectModule.lstat);
/**
 * Gives the absolute path with every link, `.` and `..` resolved.
 * See {@link kindfs!FileSystem.realPath}.
 * @function
 */
export const realPath: FileSystem["realPath"] = /* @__PURE__ */ bindAsync(
  "realPath",
  inspectModule.realPath,
);
/**
 * Says whether a path leads to anything; a dangling link does not.
 * See {@link kindfs!FileSystem.exists}.
 * @function
 */
export const exists: FileSystem["exists"] = /* @__PURE__ */ bindAsync(
  "exists",
  inspectModule.exists,
);
/**
 * Lists all the entries of a directory, sorted by the bytes of their names.
 * See {@link kindfs!FileSystem.readDir}.
 * @function
 */
export const readDir: FileSystem["readDir"] = /* @__PURE__ */ bindAsync(
  "readDir",
  inspectModule.readDir,
);
/**
 * Makes one directory, in a parent that exists.
 * See {@link kindfs!FileSystem.mkdir}.
 * @function
 */
export const mkdir: FileSystem["mkdir"] = /* @__PURE__ */ bindAsync(
  "mkdir",
  directoriesModule.mkdir,
);
/**
 * Makes a directory and any parents that it lacks.
 * See {@link kindfs!FileSystem.mkdirAll}.
 * @function
 */
export const mkdirAll: FileSystem["mkdirAll"] = /* @__PURE__ */ bindAsync(
  "mkdirAll",
  directoriesModule.mkdirAll,
);
/**
 * Removes a file, a link or an empty directory.
 * See {@link kindfs!FileSystem.remove}.
 * @function
 */
export const remove: FileSystem["remove"] = /* @__PURE__ */ bindAsync(
  "remove",
  removeModule.remove,
);
/**
 * Removes a path and all below it.
 * See {@link kindfs!FileSystem.removeAll}.
 * @function
 */
export const removeAll: FileSystem["removeAll"] = /* @__PURE__ */ bindAsync(
  "removeAll",
  removeModule.removeAll,
);
/**
 * Renames in one step, within one device.
 * See {@link kindfs!FileSystem.rename}.
 * @function
 */
export const rename: FileSystem["rename"] = /* @__PURE__ */ bindAsync("rename", linksModule.rename);
/**
 * Makes `to` a hard link to the file at `from`.
 * See {@link kindfs!FileSystem.link}.
 * @function
 */
export const link: FileSystem["link"] = /* @__PURE__ */ bindAsync("link", linksModule.link);
/**
 * Makes a symbolic link at `path` whose text is `target`, which need not exist.
 * See {@link kindfs!FileSystem.symlink}.
 * @function
 */
export const symlink: FileSystem["symlink"] = /* @__PURE__ */ bindAsync(
  "symlink",
  linksModule.symlink,
);
/**
 * Gives the text of a symbolic link, as it was written.
 * See {@link kindfs!FileSystem.readLink}.
 * @function
 */
export const readLink: FileSystem["readLink"] = /* @__PURE__ */ bindAsync(
  "readLink",
  inspectModule.readLink,
);
/**
 * Sets the mode, from `0` to `0o7777`.
 * See {@link kindfs!FileSystem.chmod}.
 * @function
 */
export const chmod: FileSystem["chmod"] = /* @__PURE__ */ bindAsync(
  "chmod",
  attributesModule.chmod,
);
/**
 * Sets the owner and the group.
 * See {@link kindfs!FileSystem.chown}.
 * @function
 */
export const chown: FileSystem["chown"] = /* @__PURE__ */ bindAsync(
  "chown",
  attributesModule.chown,
);
/**
 * Like `chown`, but a symbolic link is changed itself.
 * See {@link kindfs!FileSystem.lchown}.
 * @function
 */
export const lchown: FileSystem["lchown"] = /* @__PURE__ */ bindAsync(
  "lchown",
  attributesModule.lchown,
);
/**
 * Sets the times of last access and last change, to within a microsecond.
 * See {@link kindfs!FileSystem.chtimes}.
 * @function
 */
export const chtimes: FileSystem["chtimes"] = /* @__PURE__ */ bindAsync(
  "chtimes",
  attributesModule.chtimes,
);
/**
 * Cuts a file to `size` bytes, or lengthens it with zeros.
 * See {@link kindfs!FileSystem.truncate}.
 * @function
 */
export const truncate: FileSystem["truncate"] = /* @__PURE__ */ bindAsync(
  "truncate",
  writeModule.truncate,
);
/**
 * Opens to read.
 * See {@link kindfs!FileSystem.open}.
 * @function
 */
export const open: FileSystem["open"] = /* @__PURE__ */ bindAsync("open", openModule.open);
/**
 * Creates or empties a file, and opens it to read and write.
 * See {@link kindfs!FileSystem.create}.
 * @function
 */
export const create: FileSystem["create"] = /* @__PURE__ */ bindAsync("create", openModule.create);
/**
 * Opens as the options say.
 * See {@link kindfs!FileSystem.openFile}.
 * @function
 */
export const openFile: FileSystem["openFile"] = /* @__PURE__ */ bindAsync(
  "openFile",
  openModule.openFile,
);
/**
 * Takes over an open descriptor; one that is not open is `Closed`.
 * See {@link kindfs!FileSystem.fileFromFd}.
 * @function
 */
export const fileFromFd: FileSystem["fileFromFd"] = /* @__PURE__ */ bindAsync(
  "fileFromFd",
  openModule.fileFromFd,
);
/**
 * Makes a file of mode `0o600` and opens it to read and write.
 * See {@link kindfs!FileSystem.createTemp}.
 * @function
 */
export const createTemp: FileSystem["createTemp"] = /* @__PURE__ */ bindAsync(
  "createTemp",
  tempModule.createTemp,
);
/**
 * Makes a directory of mode `0o700`, and gives its path.
 * See {@link kindfs!FileSystem.mkdirTemp}.
 * @function
 */
export const mkdirTemp: FileSystem["mkdirTemp"] = /* @__PURE__ */ bindAsync(
  "mkdirTemp",
  tempModule.mkdirTemp,
);
/**
 * Like `createTemp`, as a resource that removes the file when its scope ends.
 * See {@link kindfs!FileSystem.tempFile}.
 * @function
 */
export const tempFile: FileSystem["tempFile"] = /* @__PURE__ */ bindAsync(
  "tempFile",
  tempModule.tempFile,
);
/**
 * Like `mkdirTemp`, as a resource that removes the whole directory when its scope ends.
 * See {@link kindfs!FileSystem.tempDirectory}.
 * @function
 */
export const tempDirectory: FileSystem["tempDirectory"] = /* @__PURE__ */ bindAsync(
  "tempDirectory",
  tempModule.tempDirectory,
);
/**
 * Opens a directory as a `Root`, which the caller must close.
 * See {@link kindfs!FileSystem.openRoot}.
 * @function
 */
export const openRoot: FileSystem["openRoot"] = /* @__PURE__ */ bindAsync(
  "openRoot",
  assembleModule.openRoot,
);
/**
 * Gives the entries of a directory of any size, a few at a time, in the file system's own order.
 * See {@link kindfs!FileSystem.openDir}.
 * @function
 */
export const openDir: FileSystem["openDir"] = /* @__PURE__ */ bindStream(
  "openDir",
  streamsModule.openDir,
);
/**
 * Gives the lines of a text file, without their ends, in constant memory.
 * See {@link kindfs!FileSystem.readLines}.
 * @function
 */
export const readLines: FileSystem["readLines"] = /* @__PURE__ */ bindStream(
  "readLines",
  streamsModule.readLines,
);
/**
 * Gives the records of a JSON Lines file, each checked by the schema.
 * See {@link kindfs!FileSystem.readJsonLines}.
 * @function
 */
export const readJsonLines: FileSystem["readJsonLines"] = /* @__PURE__ */ bindStream(
  "readJsonLines",
  streamsModule.readJsonLines,
);
/**
 * Gives the entries below a directory, depth first, each directory before what it holds, and sorted by the bytes of their names.
 * See {@link kindfs!FileSystem.walk}.
 * @function
 */
export const walk: FileSystem["walk"] = /* @__PURE__ */ bindStream("walk", walkModule.walk);
/**
 * Gives the entries whose paths match any of the patterns, each once and in `walk`'s order.
 * See {@link kindfs!FileSystem.glob}.
 * @function
 */
export const glob: FileSystem["glob"] = /* @__PURE__ */ bindStream("glob", globModule.glob);
/**
 * Gives the path of the nearest entry that has one of the names, in a directory or above it.
 * See {@link kindfs!FileSystem.findUp}.
 * @function
 */
export const findUp: FileSystem["findUp"] = /* @__PURE__ */ bindAsync(
  "findUp",
  findUpModule.findUp,
);
/**
 * The changes to a file, or to all below a directory, from when the stream is first pulled until the loop is left.
 * See {@link kindfs!FileSystem.watch}.
 * @function
 */
export const watch: FileSystem["watch"] = /* @__PURE__ */ bindStream("watch", watchModule.watch);
/**
 * Copies a regular file, or the one that a link leads to.
 * See {@link kindfs!FileSystem.copyFile}.
 * @function
 */
export const copyFile: FileSystem["copyFile"] = /* @__PURE__ */ bindAsync(
  "copyFile",
  copyFileModule.copyFile,
);
/**
 * Copies what `from` leads to, and all below it, so that `to` becomes its copy.
 * See {@link kindfs!FileSystem.copyTree}.
 * @function
 */
export const copyTree: FileSystem["copyTree"] = /* @__PURE__ */ bindAsync(
  "copyTree",
  copyTreeModule.copyTree,
);
/**
 * Moves a file, link or directory so that its path is `to`.
 * See {@link kindfs!FileSystem.move}.
 * @function
 */
export const move: FileSystem["move"] = /* @__PURE__ */ bindAsync("move", moveModule.move);

// The file operations of kindfs/fp-ts. Written by `npm run generate`.
import * as eager from "../system/host.generated.js";
import { asTask, type TaskFileSystem } from "./file-system.js";

/**
 * Reads a whole file, or a pipe or device to its end.
 * See {@link kindfs!FileSystem.readFile}.
 * @function
 */
export const readFile: TaskFileSystem["readFile"] = /* @__PURE__ */ asTask(
  "readFile",
  eager.readFile,
);
/**
 * Reads a whole file as text.
 * See {@link kindfs!FileSystem.readText}.
 * @function
 */
export const readText: TaskFileSystem["readText"] = /* @__PURE__ */ asTask(
  "readText",
  eager.readText,
);
/**
 * Reads a file as `readText` does, parses it as JSON, and gives what the schema makes of it.
 * See {@link kindfs!FileSystem.readJson}.
 * @function
 */
export const readJson: TaskFileSystem["readJson"] = /* @__PURE__ */ asTask(
  "readJson",
  eager.readJson,
);
/**
 * Reads a file as `readText` does, parses it with `parse`, and checks it as `readJson` does.
 * See {@link kindfs!FileSystem.readAs}.
 * @function
 */
export const readAs: TaskFileSystem["readAs"] = /* @__PURE__ */ asTask("readAs", eager.readAs);
/**
 * Creates or empties a file, and writes bytes or a string as UTF-8.
 * See {@link kindfs!FileSystem.writeFile}.
 * @function
 */
export const writeFile: TaskFileSystem["writeFile"] = /* @__PURE__ */ asTask(
  "writeFile",
  eager.writeFile,
);
/**
 * Adds to the end of a file, which it creates if need be.
 * See {@link kindfs!FileSystem.appendFile}.
 * @function
 */
export const appendFile: TaskFileSystem["appendFile"] = /* @__PURE__ */ asTask(
  "appendFile",
  eager.appendFile,
);
/**
 * Replaces a file whole, or not at all.
 * See {@link kindfs!FileSystem.writeFileAtomic}.
 * @function
 */
export const writeFileAtomic: TaskFileSystem["writeFileAtomic"] = /* @__PURE__ */ asTask(
  "writeFileAtomic",
  eager.writeFileAtomic,
);
/**
 * Writes a value as JSON and a newline, by `writeFileAtomic`.
 * See {@link kindfs!FileSystem.writeJson}.
 * @function
 */
export const writeJson: TaskFileSystem["writeJson"] = /* @__PURE__ */ asTask(
  "writeJson",
  eager.writeJson,
);
/**
 * Locks a JSON file, reads it as `readJson` does, and replaces it atomically with what `change` makes of its value.
 * See {@link kindfs!FileSystem.updateJson}.
 * @function
 */
export const updateJson: TaskFileSystem["updateJson"] = /* @__PURE__ */ asTask(
  "updateJson",
  eager.updateJson,
);
/**
 * Takes a lock that excludes everyone else who locks the same path, in this process or another.
 * See {@link kindfs!FileSystem.lock}.
 * @function
 */
export const lock: TaskFileSystem["lock"] = /* @__PURE__ */ asTask("lock", eager.lock);
/**
 * Describes what a path leads to, following symbolic links.
 * See {@link kindfs!FileSystem.stat}.
 * @function
 */
export const stat: TaskFileSystem["stat"] = /* @__PURE__ */ asTask("stat", eager.stat);
/**
 * Describes what is at a path; a symbolic link is described itself.
 * See {@link kindfs!FileSystem.lstat}.
 * @function
 */
export const lstat: TaskFileSystem["lstat"] = /* @__PURE__ */ asTask("lstat", eager.lstat);
/**
 * Gives the absolute path with every link, `.` and `..` resolved.
 * See {@link kindfs!FileSystem.realPath}.
 * @function
 */
export const realPath: TaskFileSystem["realPath"] = /* @__PURE__ */ asTask(
  "realPath",
  eager.realPath,
);
/**
 * Says whether a path leads to anything; a dangling link does not.
 * See {@link kindfs!FileSystem.exists}.
 * @function
 */
export const exists: TaskFileSystem["exists"] = /* @__PURE__ */ asTask("exists", eager.exists);
/**
 * Lists all the entries of a directory, sorted by the bytes of their names.
 * See {@link kindfs!FileSystem.readDir}.
 * @function
 */
export const readDir: TaskFileSystem["readDir"] = /* @__PURE__ */ asTask("readDir", eager.readDir);
/**
 * Makes one directory, in a parent that exists.
 * See {@link kindfs!FileSystem.mkdir}.
 * @function
 */
export const mkdir: TaskFileSystem["mkdir"] = /* @__PURE__ */ asTask("mkdir", eager.mkdir);
/**
 * Makes a directory and any parents that it lacks.
 * See {@link kindfs!FileSystem.mkdirAll}.
 * @function
 */
export const mkdirAll: TaskFileSystem["mkdirAll"] = /* @__PURE__ */ asTask(
  "mkdirAll",
  eager.mkdirAll,
);
/**
 * Removes a file, a link or an empty directory.
 * See {@link kindfs!FileSystem.remove}.
 * @function
 */
export const remove: TaskFileSystem["remove"] = /* @__PURE__ */ asTask("remove", eager.remove);
/**
 * Removes a path and all below it.
 * See {@link kindfs!FileSystem.removeAll}.
 * @function
 */
export const removeAll: TaskFileSystem["removeAll"] = /* @__PURE__ */ asTask(
  "removeAll",
  eager.removeAll,
);
/**
 * Renames in one step, within one device.
 * See {@link kindfs!FileSystem.rename}.
 * @function
 */
export const rename: TaskFileSystem["rename"] = /* @__PURE__ */ asTask("rename", eager.rename);
/**
 * Makes `to` a hard link to the file at `from`.
 * See {@link kindfs!FileSystem.link}.
 * @function
 */
export const link: TaskFileSystem["link"] = /* @__PURE__ */ asTask("link", eager.link);
/**
 * Makes a symbolic link at `path` whose text is `target`, which need not exist.
 * See {@link kindfs!FileSystem.symlink}.
 * @function
 */
export const symlink: TaskFileSystem["symlink"] = /* @__PURE__ */ asTask("symlink", eager.symlink);
/**
 * Gives the text of a symbolic link, as it was written.
 * See {@link kindfs!FileSystem.readLink}.
 * @function
 */
export const readLink: TaskFileSystem["readLink"] = /* @__PURE__ */ asTask(
  "readLink",
  eager.readLink,
);
/**
 * Sets the mode, from `0` to `0o7777`.
 * See {@link kindfs!FileSystem.chmod}.
 * @function
 */
export const chmod: TaskFileSystem["chmod"] = /* @__PURE__ */ asTask("chmod", eager.chmod);
/**
 * Sets the owner and the group.
 * See {@link kindfs!FileSystem.chown}.
 * @function
 */
export const chown: TaskFileSystem["chown"] = /* @__PURE__ */ asTask("chown", eager.chown);
/**
 * Like `chown`, but a symbolic link is changed itself.
 * See {@link kindfs!FileSystem.lchown}.
 * @function
 */
export const lchown: TaskFileSystem["lchown"] = /* @__PURE__ */ asTask("lchown", eager.lchown);
/**
 * Sets the times of last access and last change, to within a microsecond.
 * See {@link kindfs!FileSystem.chtimes}.
 * @function
 */
export const chtimes: TaskFileSystem["chtimes"] = /* @__PURE__ */ asTask("chtimes", eager.chtimes);
/**
 * Cuts a file to `size` bytes, or lengthens it with zeros.
 * See {@link kindfs!FileSystem.truncate}.
 * @function
 */
export const truncate: TaskFileSystem["truncate"] = /* @__PURE__ */ asTask(
  "truncate",
  eager.truncate,
);
/**
 * Opens to read.
 * See {@link kindfs!FileSystem.open}.
 * @function
 */
export const open: TaskFileSystem["open"] = /* @__PURE__ */ asTask("open", eager.open);
/**
 * Creates or empties a file, and opens it to read and write.
 * See {@link kindfs!FileSystem.create}.
 * @function
 */
export const create: TaskFileSystem["create"] = /* @__PURE__ */ asTask("create", eager.create);
/**
 * Opens as the options say.
 * See {@link kindfs!FileSystem.openFile}.
 * @function
 */
export const openFile: TaskFileSystem["openFile"] = /* @__PURE__ */ asTask(
  "openFile",
  eager.openFile,
);
/**
 * Takes over an open descriptor; one that is not open is `Closed`.
 * See {@link kindfs!FileSystem.fileFromFd}.
 * @function
 */
export const fileFromFd: TaskFileSystem["fileFromFd"] = /* @__PURE__ */ asTask(
  "fileFromFd",
  eager.fileFromFd,
);
/**
 * Makes a file of mode `0o600` and opens it to read and write.
 * See {@link kindfs!FileSystem.createTemp}.
 * @function
 */
export const createTemp: TaskFileSystem["createTemp"] = /* @__PURE__ */ asTask(
  "createTemp",
  eager.createTemp,
);
/**
 * Makes a directory of mode `0o700`, and gives its path.
 * See {@link kindfs!FileSystem.mkdirTemp}.
 * @function
 */
export const mkdirTemp: TaskFileSystem["mkdirTemp"] = /* @__PURE__ */ asTask(
  "mkdirTemp",
  eager.mkdirTemp,
);
/**
 * Like `createTemp`, as a resource that removes the file when its scope ends.
 * See {@link kindfs!FileSystem.tempFile}.
 * @function
 */
export const tempFile: TaskFileSystem["tempFile"] = /* @__PURE__ */ asTask(
  "tempFile",
  eager.tempFile,
);
/**
 * Like `mkdirTemp`, as a resource that removes the whole directory when its scope ends.
 * See {@link kindfs!FileSystem.tempDirectory}.
 * @function
 */
export const tempDirectory: TaskFileSystem["tempDirectory"] = /* @__PURE__ */ asTask(
  "tempDirectory",
  eager.tempDirectory,
);
/**
 * Opens a directory as a `Root`, which the caller must close.
 * See {@link kindfs!FileSystem.openRoot}.
 * @function
 */
export const openRoot: TaskFileSystem["openRoot"] = /* @__PURE__ */ asTask(
  "openRoot",
  eager.openRoot,
);
/**
 * Gives the entries of a directory of any size, a few at a time, in the file system's own order.
 * See {@link kindfs!FileSystem.openDir}.
 * @function
 */
export const openDir: TaskFileSystem["openDir"] = /* @__PURE__ */ asTask("openDir", eager.openDir);
/**
 * Gives the lines of a text file, without their ends, in constant memory.
 * See {@link kindfs!FileSystem.readLines}.
 * @function
 */
export const readLines: TaskFileSystem["readLines"] = /* @__PURE__ */ asTask(
  "readLines",
  eager.readLines,
);
/**
 * Gives the records of a JSON Lines file, each checked by the schema.
 * See {@link kindfs!FileSystem.readJsonLines}.
 * @function
 */
export const readJsonLines: TaskFileSystem["readJsonLines"] = /* @__PURE__ */ asTask(
  "readJsonLines",
  eager.readJsonLines,
);
/**
 * Gives the entries below a directory, depth first, each directory before what it holds, and sorted by the bytes of their names.
 * See {@link kindfs!FileSystem.walk}.
 * @function
 */
export const walk: TaskFileSystem["walk"] = /* @__PURE__ */ asTask("walk", eager.walk);
/**
 * Gives the entries whose paths match any of the patterns, each once and in `walk`'s order.
 * See {@link kindfs!FileSystem.glob}.
 * @function
 */
export const glob: TaskFileSystem["glob"] = /* @__PURE__ */ asTask("glob", eager.glob);
/**
 * Gives the path of the nearest entry that has one of the names, in a directory or above it.
 * See {@link kindfs!FileSystem.findUp}.
 * @function
 */
export const findUp: TaskFileSystem["findUp"] = /* @__PURE__ */ asTask("findUp", eager.findUp);
/**
 * The changes to a file, or to all below a directory, from when the stream is first pulled until the loop is left.
 * See {@link kindfs!FileSystem.watch}.
 * @function
 */
export const watch: TaskFileSystem["watch"] = /* @__PURE__ */ asTask("watch", eager.watch);
/**
 * Copies a regular file, or the one that a link leads to.
 * See {@link kindfs!FileSystem.copyFile}.
 * @function
 */
export const copyFile: TaskFileSystem["copyFile"] = /* @__PURE__ */ asTask(
  "copyFile",
  eager.copyFile,
);
/**
 * Copies what `from` leads to, and all below it, so that `to` becomes its copy.
 * See {@link kindfs!FileSystem.copyTree}.
 * @function
 */
export const copyTree: TaskFileSystem["copyTree"] = /* @__PURE__ */ asTask(
  "copyTree",
  eager.copyTree,
);
/**
 * Moves a file, link or directory so that its path is `to`.
 * See {@link kindfs!FileSystem.move}.
 * @function
 */
export const move: TaskFileSystem["move"] = /* @__PURE__ */ asTask("move", eager.move);

import { host as eager } from "../fs/host.js";
import { type TaskFileSystem, taskFileSystem } from "./file-system.js";

/** The machine's own file system. The functions below are its operations. */
export const host: TaskFileSystem = taskFileSystem(eager);

/** Reads a whole file as bytes, lazily: see {@link kindfs!FileSystem.readFile}. @function */
export const readFile: TaskFileSystem["readFile"] = host.readFile;
/** Reads a whole file as text, lazily: see {@link kindfs!FileSystem.readText}. @function */
export const readText: TaskFileSystem["readText"] = host.readText;
/** Reads a JSON file and checks it with a schema, lazily: see {@link kindfs!FileSystem.readJson}. @function */
export const readJson: TaskFileSystem["readJson"] = host.readJson;
/** Creates or empties a file, and writes to it, lazily: see {@link kindfs!FileSystem.writeFile}. @function */
export const writeFile: TaskFileSystem["writeFile"] = host.writeFile;
/** Adds to the end of a file, lazily: see {@link kindfs!FileSystem.appendFile}. @function */
export const appendFile: TaskFileSystem["appendFile"] = host.appendFile;
/** Replaces a file whole, or not at all, lazily: see {@link kindfs!FileSystem.writeFileAtomic}. @function */
export const writeFileAtomic: TaskFileSystem["writeFileAtomic"] = host.writeFileAtomic;
/** Replaces a file with a value as JSON, lazily: see {@link kindfs!FileSystem.writeJson}. @function */
export const writeJson: TaskFileSystem["writeJson"] = host.writeJson;
/** Describes what a path leads to, lazily: see {@link kindfs!FileSystem.stat}. @function */
export const stat: TaskFileSystem["stat"] = host.stat;
/** Describes what is at a path, a link included, lazily: see {@link kindfs!FileSystem.lstat}. @function */
export const lstat: TaskFileSystem["lstat"] = host.lstat;
/** Says whether a path leads to anything, lazily: see {@link kindfs!FileSystem.exists}. @function */
export const exists: TaskFileSystem["exists"] = host.exists;
/** Lists a directory, sorted, lazily: see {@link kindfs!FileSystem.readDir}. @function */
export const readDir: TaskFileSystem["readDir"] = host.readDir;
/** Gives the text of a symbolic link, lazily: see {@link kindfs!FileSystem.readLink}. @function */
export const readLink: TaskFileSystem["readLink"] = host.readLink;
/** Resolves every link in a path, lazily: see {@link kindfs!FileSystem.realPath}. @function */
export const realPath: TaskFileSystem["realPath"] = host.realPath;
/** Makes one directory, lazily: see {@link kindfs!FileSystem.mkdir}. @function */
export const mkdir: TaskFileSystem["mkdir"] = host.mkdir;
/** Makes a directory and its parents, lazily: see {@link kindfs!FileSystem.mkdirAll}. @function */
export const mkdirAll: TaskFileSystem["mkdirAll"] = host.mkdirAll;
/** Removes a file, a link or an empty directory, lazily: see {@link kindfs!FileSystem.remove}. @function */
export const remove: TaskFileSystem["remove"] = host.remove;
/** Removes a path and all below it, lazily: see {@link kindfs!FileSystem.removeAll}. @function */
export const removeAll: TaskFileSystem["removeAll"] = host.removeAll;
/** Renames within one device, lazily: see {@link kindfs!FileSystem.rename}. @function */
export const rename: TaskFileSystem["rename"] = host.rename;
/** Makes a hard link, lazily: see {@link kindfs!FileSystem.link}. @function */
export const link: TaskFileSystem["link"] = host.link;
/** Makes a symbolic link, lazily: see {@link kindfs!FileSystem.symlink}. @function */
export const symlink: TaskFileSystem["symlink"] = host.symlink;
/** Sets a mode, lazily: see {@link kindfs!FileSystem.chmod}. @function */
export const chmod: TaskFileSystem["chmod"] = host.chmod;
/** Sets an owner and a group, lazily: see {@link kindfs!FileSystem.chown}. @function */
export const chown: TaskFileSystem["chown"] = host.chown;
/** Sets the owner and group of a link itself, lazily: see {@link kindfs!FileSystem.lchown}. @function */
export const lchown: TaskFileSystem["lchown"] = host.lchown;
/** Sets a file's times, lazily: see {@link kindfs!FileSystem.chtimes}. @function */
export const chtimes: TaskFileSystem["chtimes"] = host.chtimes;
/** Sets a file's size, lazily: see {@link kindfs!FileSystem.truncate}. @function */
export const truncate: TaskFileSystem["truncate"] = host.truncate;
/** Opens a file to read, lazily: see {@link kindfs!FileSystem.open}. @function */
export const open: TaskFileSystem["open"] = host.open;
/** Creates or empties a file, and opens it, lazily: see {@link kindfs!FileSystem.create}. @function */
export const create: TaskFileSystem["create"] = host.create;
/** Opens a file as the options say, lazily: see {@link kindfs!FileSystem.openFile}. @function */
export const openFile: TaskFileSystem["openFile"] = host.openFile;
/** Takes over an open descriptor, lazily: see {@link kindfs!FileSystem.fileFromFd}. @function */
export const fileFromFd: TaskFileSystem["fileFromFd"] = host.fileFromFd;
/** Makes and opens a file with a random name, lazily: see {@link kindfs!FileSystem.createTemp}. @function */
export const createTemp: TaskFileSystem["createTemp"] = host.createTemp;
/** Makes a directory with a random name, lazily: see {@link kindfs!FileSystem.mkdirTemp}. @function */
export const mkdirTemp: TaskFileSystem["mkdirTemp"] = host.mkdirTemp;
/** Makes a file that its scope removes, lazily: see {@link kindfs!FileSystem.tempFile}. @function */
export const tempFile: TaskFileSystem["tempFile"] = host.tempFile;
/** Makes a directory that its scope removes, lazily: see {@link kindfs!FileSystem.tempDirectory}. @function */
export const tempDirectory: TaskFileSystem["tempDirectory"] = host.tempDirectory;
/** Streams the entries of a directory, lazily: see {@link kindfs!FileSystem.openDir}. @function */
export const openDir: TaskFileSystem["openDir"] = host.openDir;
/** Streams the lines of a text file, lazily: see {@link kindfs!FileSystem.readLines}. @function */
export const readLines: TaskFileSystem["readLines"] = host.readLines;
/** Streams the checked records of a JSON Lines file, lazily: see {@link kindfs!FileSystem.readJsonLines}. @function */
export const readJsonLines: TaskFileSystem["readJsonLines"] = host.readJsonLines;
/** Streams the entries of a tree, lazily: see {@link kindfs!FileSystem.walk}. @function */
export const walk: TaskFileSystem["walk"] = host.walk;
/** Streams the changes below a path, lazily: see {@link kindfs!FileSystem.watch}. @function */
export const watch: TaskFileSystem["watch"] = host.watch;
/** Copies one file, lazily: see {@link kindfs!FileSystem.copyFile}. @function */
export const copyFile: TaskFileSystem["copyFile"] = host.copyFile;
/** Copies a tree, lazily: see {@link kindfs!FileSystem.copyTree}. @function */
export const copyTree: TaskFileSystem["copyTree"] = host.copyTree;
/** Moves a file or a tree, across devices too, lazily: see {@link kindfs!FileSystem.move}. @function */
export const move: TaskFileSystem["move"] = host.move;
/** Opens a directory as a confined file system, lazily: see {@link kindfs!FileSystem.openRoot}. @function */
export const openRoot: TaskFileSystem["openRoot"] = host.openRoot;

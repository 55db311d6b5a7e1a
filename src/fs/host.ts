import { hostDriver } from "../driver/node-fs.js";
import { type FileSystem, operationsOver } from "./file-system.js";

/** The machine's own file system. The top-level functions of `kindfs` are its operations. */
export const host: FileSystem = operationsOver(hostDriver);

/** Reads a whole file as bytes: see {@link FileSystem.readFile}. @function */
export const readFile: FileSystem["readFile"] = host.readFile;
/** Reads a whole file as text: see {@link FileSystem.readText}. @function */
export const readText: FileSystem["readText"] = host.readText;
/** Reads a JSON file and checks it with a schema: see {@link FileSystem.readJson}. @function */
export const readJson: FileSystem["readJson"] = host.readJson;
/** Creates or empties a file, and writes to it: see {@link FileSystem.writeFile}. @function */
export const writeFile: FileSystem["writeFile"] = host.writeFile;
/** Adds to the end of a file: see {@link FileSystem.appendFile}. @function */
export const appendFile: FileSystem["appendFile"] = host.appendFile;
/** Replaces a file whole, or not at all: see {@link FileSystem.writeFileAtomic}. @function */
export const writeFileAtomic: FileSystem["writeFileAtomic"] = host.writeFileAtomic;
/** Replaces a file with a value as JSON: see {@link FileSystem.writeJson}. @function */
export const writeJson: FileSystem["writeJson"] = host.writeJson;
/** Describes what a path leads to: see {@link FileSystem.stat}. @function */
export const stat: FileSystem["stat"] = host.stat;
/** Describes what is at a path, a link included: see {@link FileSystem.lstat}. @function */
export const lstat: FileSystem["lstat"] = host.lstat;
/** Says whether a path leads to anything: see {@link FileSystem.exists}. @function */
export const exists: FileSystem["exists"] = host.exists;
/** Lists a directory, sorted: see {@link FileSystem.readDir}. @function */
export const readDir: FileSystem["readDir"] = host.readDir;
/** Gives the text of a symbolic link: see {@link FileSystem.readLink}. @function */
export const readLink: FileSystem["readLink"] = host.readLink;
/** Resolves every link in a path: see {@link FileSystem.realPath}. @function */
export const realPath: FileSystem["realPath"] = host.realPath;
/** Makes one directory: see {@link FileSystem.mkdir}. @function */
export const mkdir: FileSystem["mkdir"] = host.mkdir;
/** Makes a directory and its parents: see {@link FileSystem.mkdirAll}. @function */
export const mkdirAll: FileSystem["mkdirAll"] = host.mkdirAll;
/** Removes a file, a link or an empty directory: see {@link FileSystem.remove}. @function */
export const remove: FileSystem["remove"] = host.remove;
/** Removes a path and all below it: see {@link FileSystem.removeAll}. @function */
export const removeAll: FileSystem["removeAll"] = host.removeAll;
/** Renames within one device: see {@link FileSystem.rename}. @function */
export const rename: FileSystem["rename"] = host.rename;
/** Makes a hard link: see {@link FileSystem.link}. @function */
export const link: FileSystem["link"] = host.link;
/** Makes a symbolic link: see {@link FileSystem.symlink}. @function */
export const symlink: FileSystem["symlink"] = host.symlink;
/** Sets a mode: see {@link FileSystem.chmod}. @function */
export const chmod: FileSystem["chmod"] = host.chmod;
/** Sets an owner and a group: see {@link FileSystem.chown}. @function */
export const chown: FileSystem["chown"] = host.chown;
/** Sets the owner and group of a link itself: see {@link FileSystem.lchown}. @function */
export const lchown: FileSystem["lchown"] = host.lchown;
/** Sets a file's times: see {@link FileSystem.chtimes}. @function */
export const chtimes: FileSystem["chtimes"] = host.chtimes;
/** Sets a file's size: see {@link FileSystem.truncate}. @function */
export const truncate: FileSystem["truncate"] = host.truncate;
/** Opens a file to read: see {@link FileSystem.open}. @function */
export const open: FileSystem["open"] = host.open;
/** Creates or empties a file, and opens it: see {@link FileSystem.create}. @function */
export const create: FileSystem["create"] = host.create;
/** Opens a file as the options say: see {@link FileSystem.openFile}. @function */
export const openFile: FileSystem["openFile"] = host.openFile;
/** Takes over an open descriptor: see {@link FileSystem.fileFromFd}. @function */
export const fileFromFd: FileSystem["fileFromFd"] = host.fileFromFd;
/** Makes and opens a file with a random name: see {@link FileSystem.createTemp}. @function */
export const createTemp: FileSystem["createTemp"] = host.createTemp;
/** Makes a directory with a random name: see {@link FileSystem.mkdirTemp}. @function */
export const mkdirTemp: FileSystem["mkdirTemp"] = host.mkdirTemp;
/** Makes a file that its scope removes: see {@link FileSystem.tempFile}. @function */
export const tempFile: FileSystem["tempFile"] = host.tempFile;
/** Makes a directory that its scope removes: see {@link FileSystem.tempDirectory}. @function */
export const tempDirectory: FileSystem["tempDirectory"] = host.tempDirectory;
/** Streams the entries of a directory: see {@link FileSystem.openDir}. @function */
export const openDir: FileSystem["openDir"] = host.openDir;
/** Streams the lines of a text file: see {@link FileSystem.readLines}. @function */
export const readLines: FileSystem["readLines"] = host.readLines;
/** Streams the checked records of a JSON Lines file: see {@link FileSystem.readJsonLines}. @function */
export const readJsonLines: FileSystem["readJsonLines"] = host.readJsonLines;
/** Streams the entries of a tree: see {@link FileSystem.walk}. @function */
export const walk: FileSystem["walk"] = host.walk;
/** Streams the changes below a path: see {@link FileSystem.watch}. @function */
export const watch: FileSystem["watch"] = host.watch;
/** Copies one file: see {@link FileSystem.copyFile}. @function */
export const copyFile: FileSystem["copyFile"] = host.copyFile;
/** Copies a tree: see {@link FileSystem.copyTree}. @function */
export const copyTree: FileSystem["copyTree"] = host.copyTree;
/** Moves a file or a tree, across devices too: see {@link FileSystem.move}. @function */
export const move: FileSystem["move"] = host.move;
/** Opens a directory as a confined file system: see {@link FileSystem.openRoot}. @function */
export const openRoot: FileSystem["openRoot"] = host.openRoot;

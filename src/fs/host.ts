import { hostDriver } from "../driver/node-fs.js";
import { type FileSystem, operationsOver } from "./file-system.js";

/** The machine's own file system. The top-level functions of `kindfs` are its operations. */
export const host: FileSystem = operationsOver(hostDriver);

// Each has its contract on its signature in FileSystem, and editors show it from there.
export const readFile: FileSystem["readFile"] = host.readFile;
export const readText: FileSystem["readText"] = host.readText;
export const readJson: FileSystem["readJson"] = host.readJson;
export const writeFile: FileSystem["writeFile"] = host.writeFile;
export const appendFile: FileSystem["appendFile"] = host.appendFile;
export const writeFileAtomic: FileSystem["writeFileAtomic"] = host.writeFileAtomic;
export const writeJson: FileSystem["writeJson"] = host.writeJson;
export const stat: FileSystem["stat"] = host.stat;
export const lstat: FileSystem["lstat"] = host.lstat;
export const exists: FileSystem["exists"] = host.exists;
export const readDir: FileSystem["readDir"] = host.readDir;
export const readLink: FileSystem["readLink"] = host.readLink;
export const realPath: FileSystem["realPath"] = host.realPath;
export const mkdir: FileSystem["mkdir"] = host.mkdir;
export const mkdirAll: FileSystem["mkdirAll"] = host.mkdirAll;
export const remove: FileSystem["remove"] = host.remove;
export const removeAll: FileSystem["removeAll"] = host.removeAll;
export const rename: FileSystem["rename"] = host.rename;
export const link: FileSystem["link"] = host.link;
export const symlink: FileSystem["symlink"] = host.symlink;
export const chmod: FileSystem["chmod"] = host.chmod;
export const chown: FileSystem["chown"] = host.chown;
export const lchown: FileSystem["lchown"] = host.lchown;
export const chtimes: FileSystem["chtimes"] = host.chtimes;
export const truncate: FileSystem["truncate"] = host.truncate;
export const open: FileSystem["open"] = host.open;
export const create: FileSystem["create"] = host.create;
export const openFile: FileSystem["openFile"] = host.openFile;
export const fileFromFd: FileSystem["fileFromFd"] = host.fileFromFd;
export const createTemp: FileSystem["createTemp"] = host.createTemp;
export const mkdirTemp: FileSystem["mkdirTemp"] = host.mkdirTemp;
export const tempFile: FileSystem["tempFile"] = host.tempFile;
export const tempDirectory: FileSystem["tempDirectory"] = host.tempDirectory;
export const openDir: FileSystem["openDir"] = host.openDir;
export const readLines: FileSystem["readLines"] = host.readLines;
export const readJsonLines: FileSystem["readJsonLines"] = host.readJsonLines;
export const walk: FileSystem["walk"] = host.walk;
export const watch: FileSystem["watch"] = host.watch;
export const copyFile: FileSystem["copyFile"] = host.copyFile;
export const copyTree: FileSystem["copyTree"] = host.copyTree;
export const move: FileSystem["move"] = host.move;
export const openRoot: FileSystem["openRoot"] = host.openRoot;

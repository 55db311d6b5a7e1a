// The operations over any driver. Written by `npm run generate`.
import type { Driver } from "../driver/driver.js";
import { fileSystemRows } from "../errors/rows.js";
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
import * as copyFileModule from "../trees/copy/copy-file.js";
import * as copyTreeModule from "../trees/copy/copy-tree.js";
import * as findUpModule from "../trees/find-up.js";
import * as globModule from "../trees/glob/glob.js";
import * as moveModule from "../trees/move/move.js";
import * as walkModule from "../trees/walk/walk.js";
import * as watchModule from "../watch/watch.js";
import { streaming, waiting } from "./bind.js";
import type { FileSystem } from "./file-system.js";

export function operationsOver(driver: Driver): Omit<FileSystem, "openRoot"> {
  return {
    readFile: waiting("readFile", fileSystemRows.readFile, readModule.readFile, driver),
    readText: waiting("readText", fileSystemRows.readText, readModule.readText, driver),
    readJson: waiting("readJson", fileSystemRows.readJson, readModule.readJson, driver),
    readAs: waiting("readAs", fileSystemRows.readAs, readModule.readAs, driver),
    writeFile: waiting("writeFile", fileSystemRows.writeFile, writeModule.writeFile, driver),
    appendFile: waiting("appendFile", fileSystemRows.appendFile, writeModule.appendFile, driver),
    writeFileAtomic: waiting(
      "writeFileAtomic",
      fileSystemRows.writeFileAtomic,
      atomicModule.writeFileAtomic,
      driver,
    ),
    writeJson: waiting("writeJson", fileSystemRows.writeJson, atomicModule.writeJson, driver),
    updateJson: waiting(
      "updateJson",
      fileSystemRows.updateJson,
      updateJsonModule.updateJson,
      driver,
    ),
    lock: waiting("lock", fileSystemRows.lock, lockModule.lock, driver),
    stat: waiting("stat", fileSystemRows.stat, inspectModule.stat, driver),
    lstat: waiting("lstat", fileSystemRows.lstat, inspectModule.lstat, driver),
    realPath: waiting("realPath", fileSystemRows.realPath, inspectModule.realPath, driver),
    exists: waiting("exists", fileSystemRows.exists, inspectModule.exists, driver),
    readDir: waiting("readDir", fileSystemRows.readDir, inspectModule.readDir, driver),
    mkdir: waiting("mkdir", fileSystemRows.mkdir, directoriesModule.mkdir, driver),
    mkdirAll: waiting("mkdirAll", fileSystemRows.mkdirAll, directoriesModule.mkdirAll, driver),
    remove: waiting("remove", fileSystemRows.remove, removeModule.remove, driver),
    removeAll: waiting("removeAll", fileSystemRows.removeAll, removeModule.removeAll, driver),
    rename: waiting("rename", fileSystemRows.rename, linksModule.rename, driver),
    link: waiting("link", fileSystemRows.link, linksModule.link, driver),
    symlink: waiting("symlink", fileSystemRows.symlink, linksModule.symlink, driver),
    readLink: waiting("readLink", fileSystemRows.readLink, inspectModule.readLink, driver),
    chmod: waiting("chmod", fileSystemRows.chmod, attributesModule.chmod, driver),
    chown: waiting("chown", fileSystemRows.chown, attributesModule.chown, driver),
    lchown: waiting("lchown", fileSystemRows.lchown, attributesModule.lchown, driver),
    chtimes: waiting("chtimes", fileSystemRows.chtimes, attributesModule.chtimes, driver),
    truncate: waiting("truncate", fileSystemRows.truncate, writeModule.truncate, driver),
    open: waiting("open", fileSystemRows.open, openModule.open, driver),
    create: waiting("create", fileSystemRows.create, openModule.create, driver),
    openFile: waiting("openFile", fileSystemRows.openFile, openModule.openFile, driver),
    fileFromFd: waiting("fileFromFd", fileSystemRows.fileFromFd, openModule.fileFromFd, driver),
    createTemp: waiting("createTemp", fileSystemRows.createTemp, tempModule.createTemp, driver),
    mkdirTemp: waiting("mkdirTemp", fileSystemRows.mkdirTemp, tempModule.mkdirTemp, driver),
    tempFile: waiting("tempFile", fileSystemRows.tempFile, tempModule.tempFile, driver),
    tempDirectory: waiting(
      "tempDirectory",
      fileSystemRows.tempDirectory,
      tempModule.tempDirectory,
      driver,
    ),
    openDir: streaming("openDir", fileSystemRows.openDir, streamsModule.openDir, driver),
    readLines: streaming("readLines", fileSystemRows.readLines, streamsModule.readLines, driver),
    readJsonLines: streaming(
      "readJsonLines",
      fileSystemRows.readJsonLines,
      streamsModule.readJsonLines,
      driver,
    ),
    walk: streaming("walk", fileSystemRows.walk, walkModule.walk, driver),
    glob: streaming("glob", fileSystemRows.glob, globModule.glob, driver),
    findUp: waiting("findUp", fileSystemRows.findUp, findUpModule.findUp, driver),
    watch: streaming("watch", fileSystemRows.watch, watchModule.watch, driver),
    copyFile: waiting("copyFile", fileSystemRows.copyFile, copyFileModule.copyFile, driver),
    copyTree: waiting("copyTree", fileSystemRows.copyTree, copyTreeModule.copyTree, driver),
    move: waiting("move", fileSystemRows.move, moveModule.move, driver),
  };
}

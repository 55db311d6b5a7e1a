// The operations over any driver. Written by `npm run generate`.
import type { Driver } from "../driver/driver.js";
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
import { bindAsync, bindStream } from "./bind.js";
import type { FileSystem } from "./file-system.js";

export function operationsOver(driver: Driver): Omit<FileSystem, "openRoot"> {
  return {
    readFile: bindAsync("readFile", readModule.readFile, driver),
    readText: bindAsync("readText", readModule.readText, driver),
    readJson: bindAsync("readJson", readModule.readJson, driver),
    readAs: bindAsync("readAs", readModule.readAs, driver),
    writeFile: bindAsync("writeFile", writeModule.writeFile, driver),
    appendFile: bindAsync("appendFile", writeModule.appendFile, driver),
    writeFileAtomic: bindAsync("writeFileAtomic", atomicModule.writeFileAtomic, driver),
    writeJson: bindAsync("writeJson", atomicModule.writeJson, driver),
    updateJson: bindAsync("updateJson", updateJsonModule.updateJson, driver),
    lock: bindAsync("lock", lockModule.lock, driver),
    stat: bindAsync("stat", inspectModule.stat, driver),
    lstat: bindAsync("lstat", inspectModule.lstat, driver),
    realPath: bindAsync("realPath", inspectModule.realPath, driver),
    exists: bindAsync("exists", inspectModule.exists, driver),
    readDir: bindAsync("readDir", inspectModule.readDir, driver),
    mkdir: bindAsync("mkdir", directoriesModule.mkdir, driver),
    mkdirAll: bindAsync("mkdirAll", directoriesModule.mkdirAll, driver),
    remove: bindAsync("remove", removeModule.remove, driver),
    removeAll: bindAsync("removeAll", removeModule.removeAll, driver),
    rename: bindAsync("rename", linksModule.rename, driver),
    link: bindAsync("link", linksModule.link, driver),
    symlink: bindAsync("symlink", linksModule.symlink, driver),
    readLink: bindAsync("readLink", inspectModule.readLink, driver),
    chmod: bindAsync("chmod", attributesModule.chmod, driver),
    chown: bindAsync("chown", attributesModule.chown, driver),
    lchown: bindAsync("lchown", attributesModule.lchown, driver),
    chtimes: bindAsync("chtimes", attributesModule.chtimes, driver),
    truncate: bindAsync("truncate", writeModule.truncate, driver),
    open: bindAsync("open", openModule.open, driver),
    create: bindAsync("create", openModule.create, driver),
    openFile: bindAsync("openFile", openModule.openFile, driver),
    fileFromFd: bindAsync("fileFromFd", openModule.fileFromFd, driver),
    createTemp: bindAsync("createTemp", tempModule.createTemp, driver),
    mkdirTemp: bindAsync("mkdirTemp", tempModule.mkdirTemp, driver),
    tempFile: bindAsync("tempFile", tempModule.tempFile, driver),
    tempDirectory: bindAsync("tempDirectory", tempModule.tempDirectory, driver),
    openDir: bindStream("openDir", streamsModule.openDir, driver),
    readLines: bindStream("readLines", streamsModule.readLines, driver),
    readJsonLines: bindStream("readJsonLines", streamsModule.readJsonLines, driver),
    walk: bindStream("walk", walkModule.walk, driver),
    glob: bindStream("glob", globModule.glob, driver),
    findUp: bindAsync("findUp", findUpModule.findUp, driver),
    watch: bindStream("watch", watchModule.watch, driver),
    copyFile: bindAsync("copyFile", copyFileModule.copyFile, driver),
    copyTree: bindAsync("copyTree", copyTreeModule.copyTree, driver),
    move: bindAsync("move", moveModule.move, driver),
  };
}

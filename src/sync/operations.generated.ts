// The synchronous operations over any driver. Written by `npm run generate`.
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
import { bindIterable, bindSync, type SyncTarget } from "./bind.js";

export function syncOperationsOver(target: SyncTarget): object {
  return {
    readFile: bindSync("readFile", readModule.readFile, target),
    readText: bindSync("readText", readModule.readText, target),
    readJson: bindSync("readJson", readModule.readJson, target),
    readAs: bindSync("readAs", readModule.readAs, target),
    writeFile: bindSync("writeFile", writeModule.writeFile, target),
    appendFile: bindSync("appendFile", writeModule.appendFile, target),
    writeFileAtomic: bindSync("writeFileAtomic", atomicModule.writeFileAtomic, target),
    writeJson: bindSync("writeJson", atomicModule.writeJson, target),
    updateJson: bindSync("updateJson", updateJsonModule.updateJson, target),
    stat: bindSync("stat", inspectModule.stat, target),
    lstat: bindSync("lstat", inspectModule.lstat, target),
    realPath: bindSync("realPath", inspectModule.realPath, target),
    exists: bindSync("exists", inspectModule.exists, target),
    readDir: bindSync("readDir", inspectModule.readDir, target),
    mkdir: bindSync("mkdir", directoriesModule.mkdir, target),
    mkdirAll: bindSync("mkdirAll", directoriesModule.mkdirAll, target),
    remove: bindSync("remove", removeModule.remove, target),
    removeAll: bindSync("removeAll", removeModule.removeAll, target),
    rename: bindSync("rename", linksModule.rename, target),
    link: bindSync("link", linksModule.link, target),
    symlink: bindSync("symlink", linksModule.symlink, target),
    readLink: bindSync("readLink", inspectModule.readLink, target),
    chmod: bindSync("chmod", attributesModule.chmod, target),
    chown: bindSync("chown", attributesModule.chown, target),
    lchown: bindSync("lchown", attributesModule.lchown, target),
    chtimes: bindSync("chtimes", attributesModule.chtimes, target),
    truncate: bindSync("truncate", writeModule.truncate, target),
    mkdirTemp: bindSync("mkdirTemp", tempModule.mkdirTemp, target),
    walk: bindIterable("walk", walkModule.walk, target),
    glob: bindIterable("glob", globModule.glob, target),
    findUp: bindSync("findUp", findUpModule.findUp, target),
    copyFile: bindSync("copyFile", copyFileModule.copyFile, target),
    copyTree: bindSync("copyTree", copyTreeModule.copyTree, target),
    move: bindSync("move", moveModule.move, target),
  };
}

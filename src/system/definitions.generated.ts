// The definition of each operation, by its name. Written by `npm run generate`.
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

export const definitions = {
  readFile: readModule.readFile,
  readText: readModule.readText,
  readJson: readModule.readJson,
  readAs: readModule.readAs,
  writeFile: writeModule.writeFile,
  appendFile: writeModule.appendFile,
  writeFileAtomic: atomicModule.writeFileAtomic,
  writeJson: atomicModule.writeJson,
  updateJson: updateJsonModule.updateJson,
  lock: lockModule.lock,
  stat: inspectModule.stat,
  lstat: inspectModule.lstat,
  realPath: inspectModule.realPath,
  exists: inspectModule.exists,
  readDir: inspectModule.readDir,
  mkdir: directoriesModule.mkdir,
  mkdirAll: directoriesModule.mkdirAll,
  remove: removeModule.remove,
  removeAll: removeModule.removeAll,
  rename: linksModule.rename,
  link: linksModule.link,
  symlink: linksModule.symlink,
  readLink: inspectModule.readLink,
  chmod: attributesModule.chmod,
  chown: attributesModule.chown,
  lchown: attributesModule.lchown,
  chtimes: attributesModule.chtimes,
  truncate: writeModule.truncate,
  open: openModule.open,
  create: openModule.create,
  openFile: openModule.openFile,
  fileFromFd: openModule.fileFromFd,
  createTemp: tempModule.createTemp,
  mkdirTemp: tempModule.mkdirTemp,
  tempFile: tempModule.tempFile,
  tempDirectory: tempModule.tempDirectory,
  openDir: streamsModule.openDir,
  readLines: streamsModule.readLines,
  readJsonLines: streamsModule.readJsonLines,
  walk: walkModule.walk,
  glob: globModule.glob,
  findUp: findUpModule.findUp,
  watch: watchModule.watch,
  copyFile: copyFileModule.copyFile,
  copyTree: copyTreeModule.copyTree,
  move: moveModule.move,
};

import { spawnSync } from "node:child_process";
import { isRoot } from "./scratch.js";

/** What to put before a command so that it runs, as root, in a private mount namespace. */
export const inMountNamespace = ["unshare", ...(isRoot ? [] : ["--map-root-user"]), "--mount"];

export const canMount =
  spawnSync(inMountNamespace[0], [...inMountNamespace.slice(1), "true"]).status === 0;

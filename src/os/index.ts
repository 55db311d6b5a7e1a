/**
 * The environment, the user's directories and ids, and processes.
 * @module kindfs/os
 */
import "../index.js"; // See src/index.ts.
import { markCodeEnd } from "./code-start.js";

export type { ExitStatus } from "./child.js";
export {
  clearEnv,
  environ,
  expand,
  expandEnv,
  lookupEnv,
  requireEnv,
  setEnv,
  unsetEnv,
} from "./env.js";
export { findProcess, type Process } from "./find-process.js";
export {
  effectiveGroupId,
  effectiveUserId,
  groupId,
  groupIds,
  hostname,
  userId,
} from "./identity.js";
export {
  chdir,
  cwd,
  executable,
  tempDir,
  userCacheDir,
  userConfigDir,
  userHomeDir,
} from "./places.js";
export { readEnv } from "./read-env.js";
export { type ExitCodes, runMain } from "./run-main.js";
export { run, type RunOptions, type RunOutput } from "./run.js";
export { type ChildProcess, type StartOptions, startProcess, type Stdio } from "./start-process.js";

markCodeEnd((look) => void look());

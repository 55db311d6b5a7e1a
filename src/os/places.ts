/** The working directory, the program's path and the user's directories. */
import type { Result } from "neverthrow";
import { hostDriver } from "../driver/host-driver.js";
import { canPassAsString } from "../paths/names.js";
import { currentDirectory } from "../driver/node/node-driver.js";
import { checkPath, type Path, pathText } from "../driver/path-argument.js";
import { isAbsolute, prefixOf } from "../paths/syntax.js";
import { isWindows } from "../paths/windows.js";
import { fault } from "../errors/fault.js";
import type { EnvError, FsError, KindfsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { attemptNow, Call } from "../operation/call.js";
import { runBlocking } from "../operation/steps.js";
import { lookupEnv, missingVariable } from "./env.js";

/** Checks a path for one of Node's calls that take only strings. */
export function textualPath(given: unknown): string {
  const path = checkPath(given);
  if (canPassAsString(path)) return path;
  throw fault("ERR_INVALID_PATH", "Node cannot pass a path that is not UTF-8 to this call");
}

/** The working directory, or `NotFound` if it has been deleted. */
export function cwd(): Result<string, FsError<Row<"cwd">>> {
  return attemptNow(new Call("cwd"), currentDirectory);
}

/**
 * Changes the working directory of the whole process, calls in flight included. Node has only a
 * synchronous form of it, and none in a worker thread.
 */
export function chdir(path: Path): Result<void, FsError<Row<"chdir">>> {
  return attemptNow(new Call("chdir", pathText(path)), () => {
    const directory = textualPath(path);
    // On Windows `process.chdir` gives ENOENT whatever is wrong, so the driver is asked first.
    if (isWindows && directory !== "") runBlocking(hostDriver.stat(prefixOf(directory)));
    process.chdir(directory);
  });
}

/** The absolute path of the running program, which is Node itself unless the script is packed into it. */
export function executable(): Result<string, FsError<Row<"executable">>> {
  return attemptNow(new Call("executable"), () => {
    if (isAbsolute(process.execPath)) return process.execPath;
    throw fault("ENOENT", "the system does not say where the program is");
  });
}

/** The directory for temporary files. It is not sure to exist or to be writable. */
export function tempDir(): string {
  return hostDriver.tempDir();
}

/** For a directory, an empty variable is as good as none. */
function directoryIn(variable: string, reason?: string): string {
  const value = lookupEnv(variable);
  if (value) return value;
  throw missingVariable(variable, reason);
}

/** The user's home: `$HOME`, or `%USERPROFILE%` on Windows. */
export function userHomeDir(): Result<string, EnvError> {
  return attemptNow(new Call("userHomeDir"), () =>
    directoryIn(process.platform === "win32" ? "USERPROFILE" : "HOME"),
  );
}

function userDirectory(windows: string, mac: string, xdg: string, dotted: string): string {
  if (process.platform === "win32") return directoryIn(windows);
  if (process.platform === "darwin") return `${directoryIn("HOME")}/Library/${mac}`;
  const chosen = lookupEnv(xdg);
  if (!chosen) return `${directoryIn("HOME", `neither ${xdg} nor HOME is set`)}/${dotted}`;
  if (isAbsolute(chosen)) return chosen;
  throw fault("ERR_INVALID_PATH", `${xdg} must be an absolute path`);
}

/** Where caches go: `$XDG_CACHE_HOME` or `~/.cache`; `~/Library/Caches` on macOS; `%LocalAppData%` on Windows. */
export function userCacheDir(): Result<string, KindfsError<Row<"userCacheDir">>> {
  return attemptNow(new Call("userCacheDir"), () =>
    userDirectory("LocalAppData", "Caches", "XDG_CACHE_HOME", ".cache"),
  );
}

/**
 * Where settings go: `$XDG_CONFIG_HOME` or `~/.config`; `~/Library/Application Support` on macOS;
 * `%AppData%` on Windows.
 */
export function userConfigDir(): Result<string, KindfsError<Row<"userConfigDir">>> {
  return attemptNow(new Call("userConfigDir"), () =>
    userDirectory("AppData", "Application Support", "XDG_CONFIG_HOME", ".config"),
  );
}

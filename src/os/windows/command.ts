/** Finds a program on Windows by `PATH` and `PATHEXT`, and keeps the arguments of a batch file text. */
import { hostDriver } from "../../driver/host-driver.js";
import { hasSeparator, isAbsolute } from "../../paths/syntax.js";
import { typeOf } from "../../driver/status.js";
import { fault } from "../../errors/fault.js";
import { ignoreFailure } from "../../operation/recovery.js";
import { runWaiting, type Steps } from "../../operation/steps.js";

/** What to give Node's `spawn`. */
interface Command {
  readonly file: string;
  readonly args: string[];
  /** Whether `file` is cmd.exe, and `args` are its command line as it must be written. */
  readonly isBatch: boolean;
}

const startableExtensions = [".com", ".exe", ".bat", ".cmd"];
/** cmd.exe takes no more characters than this. */
const longestLine = 8191;

/** The full path of one of Windows's own programs, which no `PATH` can stand in for. */
export function systemProgram(name: string): string {
  return `${process.env["SystemRoot"] ?? "C:\\Windows"}\\System32\\${name}`;
}

/**
 * A variable of the child's, or else of this process. Of two spellings, Node passes on the one that
 * sorts first (lib/child_process.js).
 */
function childVariable(name: string, env: NodeJS.ProcessEnv = {}): string {
  const spellings = Object.keys(env).filter((key) => key.toUpperCase() === name);
  return env[spellings.sort()[0] ?? name] ?? process.env[name] ?? "";
}

function* isProgram(path: string): Steps<boolean> {
  const status = yield* ignoreFailure(hostDriver.lstat(path));
  if (status === undefined) return false;
  if (typeOf(status) !== "symlink") return typeOf(status) === "file";
  // The alias of an app from the Store is a link that can be started, but not followed.
  const target = yield* ignoreFailure(hostDriver.stat(path));
  return target === undefined || typeOf(target) === "file";
}

/**
 * Finds a program by `PATH` and `PATHEXT`. libuv's `search_path` (src/win/process.c) would look in the
 * working directory first, and only for .com and .exe.
 */
function* findProgram(command: string, cwd = ".", env?: NodeJS.ProcessEnv): Steps<string> {
  const { win32 } = process.getBuiltinModule("node:path");
  const listed = childVariable("PATHEXT", env).toLowerCase();
  const endings = listed
    ? listed.split(";").filter((one) => startableExtensions.includes(one))
    : startableExtensions;
  // A file with no extension is no program here: npm has one, for other shells, beside npm.cmd.
  const names = endings.map((ending) => command + ending);
  if (/\.[^.\\/]+$/.test(command)) names.unshift(command);
  // A semicolon within quotes does not end an entry.
  const entries = childVariable("PATH", env).match(/(?:"[^"]*"|[^;"])+/g) ?? [];
  const directories = hasSeparator(command) || isAbsolute(command) ? ["."] : entries;
  for (const directory of directories) {
    for (const name of names) {
      const path = win32.resolve(cwd, directory.replaceAll('"', ""), name);
      if (yield* isProgram(path)) return path;
    }
  }
  throw fault("ENOENT");
}

/**
 * One word for cmd.exe, which a program that the batch file passes it on to reads back as it was.
 * Within quotes cmd.exe acts only on `%` and on line ends, and no escape of those outlasts a `call`.
 */
function quoteForCmd(word: string, what: string): string {
  // eslint-disable-next-line no-control-regex -- A line end or Ctrl-Z would cut the command short.
  if (/[%\0-\x08\n-\x1f]/.test(word)) {
    const reason = "holds % or a control character, which cannot be passed safely to a batch file";
    throw fault("EINVAL", `${what} ${reason}`);
  }
  // A script that compares `%1` with a word expects no quotes around it.
  if (/^[\w.:/\\@+-]+$/.test(word)) return word;
  // A doubled quote leaves cmd.exe within quotes. Backslashes count double only before a quote.
  const escaped = word.replace(/(?<!\\)\\+(?="|$)/g, "$&$&");
  return `"${escaped.replaceAll('"', '""')}"`;
}

/** How to start a program on Windows. */
export async function windowsCommand(
  command: string,
  args: string[],
  cwd: string | undefined,
  env: NodeJS.ProcessEnv | undefined,
): Promise<Command> {
  const file = await runWaiting(findProgram(command, cwd, env));
  if (!/\.(?:bat|cmd)[. ]*$/i.test(file)) return { file, args, isBatch: false };
  const words = args.map((arg, index) => quoteForCmd(arg, `args[${index}]`));
  // No start-up commands from the registry, no expansion of `!name!`, and only the outer quotes dropped.
  const line = `/d /v:off /s /c "${[quoteForCmd(file, "the path"), ...words].join(" ")}"`;
  const shell = systemProgram("cmd.exe");
  if (shell.length + line.length >= longestLine) throw fault("E2BIG");
  return { file: shell, args: [line], isBatch: true };
}

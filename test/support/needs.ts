// Skips a test, with the reason, where the machine lacks what it needs.
// KINDFS_TEST_AS=darwin or win32 shows on Linux which tests those systems skip.
import { spawnSync } from "node:child_process";
import { beforeEach, TestRunner } from "vitest";
import { otherDevice } from "./devices.js";

const platform = process.env.KINDFS_TEST_AS ?? process.platform;
const linux = platform === "linux";
const posix = platform !== "win32";

export const isRoot = process.geteuid?.() === 0;

/** What to put before a command so that it runs, as root, in a private mount namespace. */
export const inMountNamespace = ["unshare", ...(isRoot ? [] : ["--map-root-user"]), "--mount"];

const canMount = () =>
  spawnSync(inMountNamespace[0], [...inMountNamespace.slice(1), "true"]).status === 0;

/** Earlier versions match `.` and `..` with wildcards, and have other rules for hidden names. */
function hasFittingBash() {
  const check = 'shopt -s globskipdots && [[ "$1" == [[:upper:]] ]]';
  const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8" };
  return spawnSync("bash", ["-c", check, "bash", "É"], { env, stdio: "ignore" }).status === 0;
}

const features = {
  "/proc": linux,
  "/dev/full": linux,
  inotify: linux,
  strace: linux,
  "names that are not UTF-8": linux,
  "case-sensitive names": linux,
  "Linux's error codes and limits": linux,
  "Linux's rules for groups and modes": linux,
  "Linux's devices": linux,
  get "a mount namespace"() {
    return linux && canMount();
  },
  get "bash 5.2 or later, with a UTF-8 locale"() {
    return linux && hasFittingBash();
  },
  "a second device": linux && otherDevice !== undefined,

  sh: posix,
  ulimit: posix,
  mkfifo: posix,
  signals: posix,
  "users and groups": posix,
  "permission bits": posix,
  "symbolic links": posix,
  "POSIX paths": posix,
  "POSIX error codes": posix,
  "POSIX devices": posix,
  root: posix && isRoot,

  "the built package": process.env.KINDFS_FROM_SOURCE === undefined,
};

export type Feature = keyof typeof features;

/** For a table that has a row, or a test that has an assertion, which only some machines can run. */
export const has = (feature: Feature): boolean => features[feature];

/**
 * Skips the running test unless the machine has every one of these. At the top of a file or of a
 * `describe`, it does so for each test there. A helper that a test calls may call it too.
 */
export function needs(...wanted: Feature[]): void {
  const missing = wanted.filter((feature) => !has(feature));
  if (missing.length === 0) return;
  const reason = `needs ${missing.join(" and ")}`;
  const running = TestRunner.getCurrentTest();
  if (running) running.context.skip(reason);
  else beforeEach(({ skip }) => skip(reason));
}

/**
 * For a helper that reads dist/, which may be stale in a run against src/. There it skips the running
 * test, and throws if no test is running.
 */
export function requireBuild(): void {
  if (has("the built package")) return;
  if (TestRunner.getCurrentTest()) needs("the built package");
  throw new Error("This file compiles against the built package. Use: npm run test:types -- FILE");
}

// The supported versions of TypeScript.

/** The package that holds each version. */
export const compilerPackages = new Map([
  ["5.4", "typescript-5.4"],
  ["6", "typescript"],
  ["7", "typescript-7"],
]);

/** The native compiler, which is about seven times as fast as the others. */
export const fastestVersion = "7";

/** Returns the packages that `test:types` picked or, under any other command, `defaults`. */
export const chosenCompilers = (defaults = [...compilerPackages.values()]) =>
  process.env.KINDFS_COMPILERS?.split(",") ?? defaults;

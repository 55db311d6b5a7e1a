// The supported versions of TypeScript.

/** The package that holds each version. */
export const compilerPackages = new Map([
  ["5.4", "typescript-5.4"],
  ["6", "typescript"],
  ["7", "typescript-7"],
]);

/** Returns the packages that `test:types --compiler` picked, or else all of them. */
export const chosenCompilers = () =>
  process.env.KINDFS_COMPILERS?.split(",") ?? [...compilerPackages.values()];

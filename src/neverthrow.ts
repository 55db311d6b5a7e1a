/**
 * The built package's one import of neverthrow: scripts/build.js leads every other here. Node resolves
 * each import of a package anew, and a bundler wraps each. These names are in every supported version.
 */
export { Err, err, errAsync, Ok, ok, okAsync, Result, ResultAsync } from "neverthrow";

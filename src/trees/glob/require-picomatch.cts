// This is CommonJS because only `require` can load on demand without waiting, in a form that bundlers follow.
// eslint-disable-next-line @typescript-eslint/no-require-imports
export = (): unknown => require("picomatch");

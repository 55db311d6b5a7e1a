/**
 * Import this once, anywhere in a program, and `match`, `translate` and `translator` refuse every
 * error whose kind has widened to `string`. It changes only types, and does nothing at run time.
 * @module kindfs/strict
 */
import type {} from "./errors/matching/widened.js";

declare module "./errors/matching/widened.js" {
  interface Settings {
    readonly strict: true;
  }
}

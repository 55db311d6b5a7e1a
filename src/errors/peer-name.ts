/**
 * Tells the compiler what to call neverthrow in a user's declarations. Under pnpm, TypeScript 5.4 knows
 * a package that the program does not import only by its path, and refuses to write that (TS2742).
 * A module that has an augmentation, even an empty one, is called by the augmentation's name.
 */
import type {} from "neverthrow";

declare module "neverthrow" {}

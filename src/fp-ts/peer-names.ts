/** Tells the compiler what to call fp-ts and io-ts in a user's declarations: see errors/peer-name.ts. */
import type {} from "fp-ts/lib/Either.js";
import type {} from "fp-ts/lib/TaskEither.js";
import type {} from "io-ts";

declare module "fp-ts/lib/Either.js" {}
declare module "fp-ts/lib/TaskEither.js" {}
declare module "io-ts" {}

/**
 * The operations that need no waiting, as blocking calls that give a plain `Result`. Their options,
 * errors and guarantees are those of `kindfs`, less signals and readers.
 * @module kindfs/sync
 */
import { markCodeEnd } from "./code-start.js";

// A user's declarations can name a type only if the compiler has loaded an entry point that exports it.
// eslint-disable-next-line no-restricted-imports -- Nothing is imported at run time.
export type {} from "../index.js";

export * from "./host.generated.js";

markCodeEnd((look) => void look());

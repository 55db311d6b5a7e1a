/**
 * The operations that need no waiting, as blocking calls that give a plain `Result`. Their options,
 * errors and guarantees are those of `kindfs`, less signals and readers.
 * @module kindfs/sync
 */
import "../index.js"; // See src/index.ts.
import { markCodeEnd } from "./code-start.js";

export * from "./host.generated.js";

markCodeEnd((look) => void look());

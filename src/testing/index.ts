/**
 * Tools that make file operations fail, so that each failure path can be tested. Any runner will do.
 * @module kindfs/testing
 */
import { markCodeEnd } from "./code-start.js";

// A user's declarations can name a type only if the compiler has loaded an entry point that exports it.
// eslint-disable-next-line no-restricted-imports -- Nothing is imported at run time.
export type {} from "../index.js";

export type { FaultOp } from "./hooks.js";
export {
  failingReader,
  failingWriter,
  halfReader,
  halfWriter,
  oneByteReader,
  oneByteWriter,
} from "./misbehaving.js";
export {
  type SweepFailed,
  sweepFaults,
  type SweepProblem,
  type SweepReport,
  type SweepRun,
  type SweptFault,
} from "./sweep.js";
export { useHost } from "./use-host.js";
export { type Fault, type FaultOf, withFaults } from "./with-faults.js";

markCodeEnd((look) => void look());

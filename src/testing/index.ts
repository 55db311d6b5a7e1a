/**
 * Tools that make file operations fail, so that each failure path can be tested. Any runner will do.
 * @module kindfs/testing
 */
import "../index.js"; // See src/index.ts.
import { markCodeEnd } from "./code-start.js";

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

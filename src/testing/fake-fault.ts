/** Makes injected faults look like real ones. */
import { Refusal } from "../decode/schema/issues.js";
import { classify } from "../errors/classify.js";
import { usualCode } from "../errors/codes.js";
import { Fault, fault, type Side } from "../errors/fault.js";
import type { FsErrorKind, Kind } from "../errors/kinds.js";

/** A fault of a kind, with all the fields that a real one has. */
export function fakeFault(kind: Kind, code?: string, side?: Side): Fault {
  switch (kind) {
    case "InvalidEncoding":
      return new Fault(kind, "EILSEQ", "invalid UTF-8 at byte 0, line 1", { offset: 0, line: 1 });
    case "InvalidJson":
      return new Fault(
        kind,
        "ERR_INVALID_JSON",
        "invalid JSON at line 1, column 1: expected a value",
        { line: 1, column: 1 },
      );
    case "InvalidShape":
      return new Refusal([() => ({ path: "", message: "refused by the schema" })]).toFault();
    default: {
      // No operation of a file system has a process's or the environment's kinds in its row.
      const chosen = code ?? usualCode(kind as FsErrorKind);
      const { reason } = fault(chosen);
      const errno: unknown = Reflect.get(
        process.getBuiltinModule("node:os").constants.errno,
        chosen,
      );
      const { details } = classify({ code: chosen, message: reason, errno: -Number(errno) });
      return new Fault(kind, chosen, reason, {
        ...(errno !== undefined && details),
        ...(side && { side }),
      });
    }
  }
}

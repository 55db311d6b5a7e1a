/** Points the top-level functions at another file system. */
import type { FileCall } from "../driver/file-call.js";
import { hostDriver } from "../driver/host-driver.js";
import { driverOf } from "../driver/registry.js";
import { badArgument } from "../operation/arguments.js";
import { syncOperationsOver } from "../sync/bind.js";
import { host } from "../system/assemble.js";
import type { FileSystem } from "../system/file-system.js";
import { pushStandIn, standInOf } from "../system/stand-in.js";
import { hooksOf, describeCall } from "./hooks.js";
import { intercept } from "./intercept.js";

/** To ignore a wrong argument would leave a test writing to the real disk. */
function refusing(given: unknown): FileSystem {
  const refusal = badArgument("the argument of useHost", "a FileSystem that kindfs made", given);
  return intercept(host, { decide: () => refusal });
}

/**
 * Points the top-level file operations of `kindfs`, `kindfs/sync` and `kindfs/fp-ts` at a file system:
 * one from `fileSystem`, `withFaults` or `openRoot`. Call the result to undo that, or hold it with
 * `using`. It holds for the whole thread, and the latest that has not been undone wins. `host` itself
 * does not change. Given anything that kindfs did not make, every such operation fails with `EINVAL`.
 */
export function useHost(fileSystem: FileSystem): { (): void; [Symbol.dispose](): void } {
  const used = driverOf(fileSystem) ? fileSystem : refusing(fileSystem);
  const hooks = hooksOf(used);
  const beforeCall = (call: FileCall): void => {
    for (const one of hooks) {
      const thrown = one.decide(describeCall(call));
      if (thrown !== undefined) throw thrown;
    }
  };
  const blocking = syncOperationsOver({ driver: driverOf(used) ?? hostDriver, beforeCall });
  const undo = pushStandIn(standInOf(used, blocking));
  return Object.assign(undo, { [Symbol.dispose]: undo });
}

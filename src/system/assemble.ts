/** Builds a whole `FileSystem` over a driver: the host's, another back end's, or one confined to a root. */
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { hostDriver } from "../driver/host-driver.js";
import { driverOver } from "../driver/node/memory-driver.js";
import { registerDriver } from "../driver/registry.js";
import { RootDriver } from "../driver/root/root-driver.js";
import { fault } from "../errors/fault.js";
import { Closable } from "../flow/resource.js";
import type { Steps } from "../operation/steps.js";
import { bindEach } from "./bind.js";
import { definitions } from "./definitions.generated.js";
import type { FileSystem, Root } from "./file-system.js";

class RootHandle extends Closable<"root.close"> {
  readonly raceFree: boolean;
  readonly #driver: RootDriver;

  constructor(
    readonly name: string,
    driver: RootDriver,
  ) {
    super("root.close", name);
    this.#driver = driver;
    this.raceFree = driver.raceFree;
  }

  protected shutDown(): Promise<void> {
    return this.#driver.release();
  }

  protected override closeAgain(): Promise<void> {
    throw fault("EBADF", "the root is closed");
  }
}

export function* openRoot({ driver }: FileCall, path: string): Steps<Root> {
  const confined = yield* RootDriver.open(driver, path);
  const root = Object.assign(new RootHandle(path, confined), fileSystemOver(confined));
  return registerDriver(root, confined);
}

/** All the operations, on one driver. */
export function fileSystemOver(driver: Driver): FileSystem {
  // `openRoot` is not in the generated list, since it needs that list.
  return registerDriver(bindEach({ ...definitions, openRoot }, driver), driver);
}

/** The machine's own file system. The top-level functions of `kindfs` use it, unless `useHost` says otherwise. */
export const host: FileSystem = /* @__PURE__ */ fileSystemOver(hostDriver);

/**
 * Builds a `FileSystem` on anything that has node:fs's callback API, such as memfs or graceful-fs. An
 * operation that needs a function which it lacks is an `Err` with the code `ENOSYS`.
 */
export function fileSystem(nodeFsLike: object): FileSystem {
  return fileSystemOver(driverOver(nodeFsLike));
}

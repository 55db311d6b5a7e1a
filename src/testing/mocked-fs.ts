/**
 * Follows a test runner's mock of node:fs. Only an `import` or a `require` sees one, so the entry
 * points that test runners load make those, and pass on what they got: see scripts/entry-points.js.
 */
import { driverOver } from "../driver/node/memory-driver.js";
import { registerDriver } from "../driver/registry.js";
import { hostFs } from "../driver/node/system-call.js";
import { field } from "../errors/classify.js";
import { fileSystemOver, host } from "../system/assemble.js";
import { pushStandIn, type StandIn } from "../system/stand-in.js";

let followed = false;

function follow(mock: unknown): void {
  if (mock === undefined || followed) return;
  followed = true;
  const driver = driverOver(mock);
  registerDriver(Object.assign(host, fileSystemOver(driver)), driver);
  // Sound: only the name of an operation is looked up.
  const operations = host as unknown as StandIn["operations"];
  pushStandIn({ operations, driver, screen: () => undefined });
}

/** Takes what `require` gave for each spelling of the name. Jest 29 mocks them apart. */
export function followRequired(...modules: unknown[]): void {
  follow(modules.find((fs) => fs !== hostFs));
}

/** Takes what `import *` gave. A mock may replace the default export, the named ones, or both. */
export function followImported(module: unknown): void {
  const usual = field(module, "default");
  if (usual !== undefined && usual !== hostFs) follow(usual);
  else if (usual === undefined || field(module, "Stats") !== hostFs.Stats) follow(module);
}

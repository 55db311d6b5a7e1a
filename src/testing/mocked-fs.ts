/**
 * Follows a test runner's mock of node:fs. Only an `import` or a `require` sees one, so the entry
 * points that test runners load make those, and pass on what they got: see scripts/entry-points.js.
 */
import "../index.js"; // See src/index.ts.
import { driverOver } from "../driver/node/memory-driver.js";
import { registerDriver } from "../driver/registry.js";
import { hostFs } from "../driver/node/system-call.js";
import { field } from "../errors/classify.js";
import { syncOperationsOver } from "../sync/bind.js";
import { fileSystemOver, host } from "../system/assemble.js";
import { standInOf, useMock } from "../system/stand-in.js";

function follow(mock: unknown): void {
  if (mock === undefined) return;
  useMock(() => {
    const driver = driverOver(mock);
    registerDriver(Object.assign(host, fileSystemOver(driver)), driver);
    return standInOf(host, syncOperationsOver({ driver }));
  });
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

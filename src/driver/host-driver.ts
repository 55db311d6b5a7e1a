/** Picks the driver of the machine's own file system. */
import type { Driver } from "./driver.js";
import { hostFs } from "./node/system-call.js";
import { isWindows } from "../paths/windows.js";
import { nativeDriver } from "./windows/windows-driver.js";

/** The driver that the top-level functions use. */
export const hostDriver: Driver = /* @__PURE__ */ nativeDriver(hostFs);

/** Whether a driver's calls may go straight to node:fs, as the quick paths' do. Windows needs its own driver's care. */
export function isPlainHost(driver: Driver): boolean {
  return driver === hostDriver && !isWindows;
}

/** Picks the driver of the machine's own file system. */
import type { Driver } from "./driver.js";
import { hostFs } from "./system-call.js";
import { nativeDriver } from "./windows-driver.js";

/** The driver that the top-level functions use. */
export const hostDriver: Driver = /* @__PURE__ */ nativeDriver(hostFs);

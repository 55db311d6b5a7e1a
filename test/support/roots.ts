import { host } from "kindfs";
import { withoutProc } from "./faulty.js";
import { has } from "./needs.js";

/** The two ways in which a Root works, each with what `raceFree` must say. The first needs /proc. */
export const rootModes = [
  ["holding descriptors", host, has("/proc")],
  ["checking, then using", withoutProc(), false],
] as const;

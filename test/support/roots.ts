import { host } from "kindfs";
import { withoutProc } from "./faulty.js";

/** The two ways in which a Root works, each with what `raceFree` must say. */
export const rootModes = [
  ["holding descriptors", host, true],
  ["checking, then using", withoutProc(), false],
] as const;

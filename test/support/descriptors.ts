import { readdirSync, readlinkSync } from "node:fs";
import { has } from "./needs.js";

/** The open descriptors, less those that libuv opens for itself on first use and keeps. */
export function openDescriptors() {
  const found = new Set<string>();
  for (const fd of has("/proc") ? readdirSync("/proc/self/fd") : []) {
    try {
      const target = readlinkSync(`/proc/self/fd/${fd}`);
      if (!/^anon_inode:|^\/dev\/null$/.test(target)) found.add(`${fd} ${target}`);
    } catch {
      // The listing's own descriptor.
    }
  }
  return found;
}

/** Whether this is Windows, and what is peculiar to its paths. */

/** Whether this is Windows, whose names are UTF-16 and whose paths may hold a drive and backslashes. */
export const isWindows: boolean = process.platform === "win32";

/** Whether a driver's calls reach Windows. */
export function isOnWindows(driver: { readonly native: boolean }): boolean {
  return isWindows && driver.native;
}

/** The length of the drive, share or separator at the start of a Windows path. */
export function windowsRootLength(path: string): number {
  const root = /^(?:[a-z]:[\\/]?|[\\/]{2}(?:[?.][\\/]unc[\\/])?[^\\/]+[\\/][^\\/]+[\\/]?|[\\/])/i;
  return root.exec(path)?.[0].length ?? 0;
}

/** Whether a name stands for a drive, a stream or a device, wherever it is in a path. */
export function isReservedName(name: string): boolean {
  if (!isWindows) return false;
  const device = /^(?:con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(?:\.|$)/i;
  // Windows drops the dots and spaces at the end of a name, so these could be taken for `..`.
  const paddedParent = /^\.\.[. ]+$/;
  return name.includes(":") || device.test(name) || paddedParent.test(name);
}

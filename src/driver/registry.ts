/** Remembers the driver behind each `FileSystem`, out of sight of its users. */
import { badArgument } from "../operation/arguments.js";
import type { Driver } from "./driver.js";

const drivers = new WeakMap<object, Driver>();

/** Records which driver a `FileSystem` is over, so that `copyTree` can copy into it. */
export function registerDriver<T extends object>(fileSystem: T, driver: Driver | undefined): T {
  if (driver) drivers.set(fileSystem, driver);
  return fileSystem;
}

/** The driver of a `FileSystem`, if kindfs made it. */
export function driverOf(fileSystem: unknown): Driver | undefined {
  // Sound: a WeakMap gives undefined for any value that is not one of its keys.
  return drivers.get(fileSystem as object);
}

/** {@link driverOf}, for an argument. */
export function requireDriver(name: string, fileSystem: unknown): Driver {
  const driver = driverOf(fileSystem);
  if (driver) return driver;
  throw badArgument(name, "a FileSystem that kindfs made", fileSystem);
}

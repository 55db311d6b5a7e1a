/**
 * The `length` of each function that an entry point exports, and of each member of its `host`.
 * A curry goes by that number, so it is part of the API.
 */
export function functionLengths(module) {
  const members = Object.entries(module.host ?? {}).map(([name, value]) => [`host.${name}`, value]);
  return Object.fromEntries(
    [...Object.entries(module), ...members]
      .filter(([, value]) => typeof value === "function")
      .map(([name, value]) => [name, value.length]),
  );
}

/** Finds the package that a file belongs to. Its path does not say, if the package is linked or renamed. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const namesByDirectory = new Map<string, string | undefined>();

function nameInManifest(directory: string): string | undefined {
  try {
    const manifest = readFileSync(join(directory, "package.json"), "utf8");
    // npm installs no package whose name is not a string.
    return (JSON.parse(manifest) as { name?: string }).name;
  } catch {
    // Most directories have no package.json.
    return undefined;
  }
}

/** The name in the nearest package.json above a path that has one. */
export function packageNameOf(path: string): string | undefined {
  const directory = dirname(path);
  if (directory === path) return undefined;
  if (!namesByDirectory.has(directory))
    namesByDirectory.set(directory, nameInManifest(directory) ?? packageNameOf(directory));
  return namesByDirectory.get(directory);
}

// picomatch is loaded on first use, and only by glob.
import { buildSync, transformSync } from "esbuild";
import { expect, test } from "vitest";
import { execute, repository } from "../../support/children.js";
import { needs } from "../../support/needs.js";
import { scratch } from "../../support/scratch.js";

needs("the built package");

// esbuild starts a helper on first use and keeps it, which must not be taken for a leak.
transformSync("");

function bundle(contents: string, external: string[] = []) {
  const stdin = { contents, resolveDir: repository };
  const how = { bundle: true, write: false, format: "esm", platform: "node" } as const;
  return buildSync({ stdin, external, ...how, logLevel: "error" }).outputFiles[0].text;
}

const program = `import { glob } from "kindfs";
  for (const pattern of ["a.txt", "*.txt"])
    console.log(await glob(pattern).toArray().match(([{ path }]) => path, (e) => e.kind + " " + e.code));`;

async function outputOf(text: string) {
  const { dir } = scratch({ "a.txt": "", "main.mjs": text });
  return (await execute(process.execPath, ["main.mjs"], { cwd: dir })).stdout;
}

test.each(["kindfs", "kindfs/sync"])(
  "of %s, only glob brings picomatch into a bundle",
  async (entry) => {
    const others = Object.keys(await import(entry)).filter(
      (name) => !/^(glob|host|fileSystem|openRoot)$/.test(name),
    );
    const brings = (names: string[]) =>
      bundle(`export { ${names.join()} } from "${entry}";`).includes("node_modules/picomatch");
    expect(brings(others)).toBe(false);
    expect(brings(["glob"])).toBe(true);
  },
);

test("glob runs from a bundle", async () => {
  expect(await outputOf(bundle(program))).toBe("a.txt\na.txt\n");
});

test("picomatch is loaded when a wildcard needs it, and its absence is not taken for a file's", async () => {
  expect(await outputOf(bundle(program, ["picomatch"]))).toBe("a.txt\nIo ERR_LOAD_FAILED\n");
});

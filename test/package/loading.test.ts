import { buildSync, transformSync } from "esbuild";
import { expect, test } from "vitest";
import { execute, repository } from "../support/children.js";

// esbuild starts a helper on first use and keeps it, which must not be taken for a leak.
transformSync("");

/** The packages that an entry point loads at once, found by bundling it for a platform. */
function loadedBy(entry: string, platform: "node" | "browser") {
  const { metafile } = buildSync({
    stdin: { contents: `export * from "${entry}"`, resolveDir: repository },
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
    platform,
    logLevel: "error",
  });
  const reached = new Set(["<stdin>"]);
  for (const path of reached)
    for (const next of metafile.inputs[path]?.imports ?? [])
      if (next.kind !== "dynamic-import" && !/\/require-[\w-]+\.cjs$/.test(path))
        reached.add(next.path);
  return [
    ...new Set(
      [...reached].flatMap((path) => /^node:.*|(?<=node_modules\/)[^/]+/.exec(path) ?? []),
    ),
  ].sort();
}

test("kindfs/errors bundles for a browser, with neverthrow alone", () => {
  expect(loadedBy("kindfs/errors", "browser")).toEqual(["neverthrow"]);
});

test.each(["kindfs", "kindfs/os", "kindfs/sync", "kindfs/testing"])(
  "%s loads nothing that only one feature needs",
  (entry) => {
    expect(loadedBy(entry, "node")).toEqual(["neverthrow", "node:buffer"]);
  },
);

test("importing kindfs changes nothing, and loads no more of Node", async () => {
  const script = `await import("neverthrow"); await import("node:buffer");
    const state = () => JSON.stringify([Reflect.ownKeys(globalThis).map(String), process.eventNames(), process.moduleLoadList, { ...process.env }]);
    const before = state();
    for (const entry of ["kindfs", "kindfs/os", "kindfs/sync", "kindfs/testing"]) await import(entry);
    const unchanged = state() === before;
    const { cache } = (await import("node:module")).createRequire(process.cwd() + "/");
    console.log(unchanged && !Object.keys(cache).some((path) => path.includes("iconv-lite")));`;
  expect(await execute(process.execPath, ["--input-type=module", "-e", script])).toEqual({
    status: 0,
    stdout: "true\n",
    stderr: "",
  });
});

// A program pays only for what it imports.
import { buildSync, transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { execute, repository } from "../support/children.js";
import { scratch } from "../support/scratch.js";

// esbuild starts a helper on first use and keeps it, which must not be taken for a leak.
transformSync("");

/** A minified bundle, and the packages that have code in it. */
function bundle(contents: string) {
  const { metafile, outputFiles } = buildSync({
    stdin: { contents, resolveDir: repository },
    ...{ bundle: true, minify: true, write: false, metafile: true },
    ...{ format: "esm", platform: "node", logLevel: "error" },
  });
  const packages = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /(?<=node_modules\/)[^/]+/.exec(path) ?? []);
  return { ...outputFiles[0], text: outputFiles[0].text, packages: [...new Set(packages)].sort() };
}

const using = (names: string[], entry: string) =>
  bundle(`import { ${names.join()} } from "${entry}"; console.log(${names.join()});`);

describe.each(["kindfs", "kindfs/sync"])("from %s", (entry) => {
  test("stat and readFile come to 52 KB at most, with neverthrow, and run", async () => {
    const { contents, text, packages } = bundle(`import { stat, readFile } from "${entry}";
      console.log((await stat("a")).value.size, String((await readFile("a")).value));`);
    expect(packages).toEqual(["neverthrow"]);
    expect(contents.length).toBeLessThanOrEqual(52_000);
    const { dir } = scratch({ a: "hello", "main.mjs": text });
    expect(await execute(process.execPath, ["main.mjs"], { cwd: dir })).toMatchObject({
      stdout: "5 hello\n",
    });
  });

  test("only what decodes text brings iconv-lite", async () => {
    const decoding =
      /^(readText|readJson|readLines|readJsonLines|updateJson|readAs|lines|jsonLines)$/;
    const whole = /^(host|fileSystem|openRoot)$/;
    const names = Object.keys(await import(entry));
    expect(
      using(
        names.filter((name) => !decoding.test(name) && !whole.test(name)),
        entry,
      ).packages,
    ).toEqual(["neverthrow"]);
    expect(using(["readText"], entry).packages).toEqual([
      "iconv-lite",
      "neverthrow",
      "safer-buffer",
    ]);
  });
});

test("watch brings no other package", () => {
  expect(using(["watch"], "kindfs").packages).toEqual(["neverthrow"]);
});

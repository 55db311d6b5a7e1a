// What a project does while node:fs is mocked.

/**
 * An async function `mockedJob(k, sync, fp, dir)`. The mock must hold `dir/in`, and the real `dir` must
 * be empty. It writes in each form, and gives {@link mockedJobGives}.
 */
export const mockedJob = `async function mockedJob(k, sync, fp, dir) {
  const must = (result) => { if (result.isErr()) throw k.toError(result.error); return result.value; };
  must(await k.mkdirAll(dir + "/tree/deep"));
  must(await k.writeFile(dir + "/tree/a", "1\\n2\\n"));
  must(await k.writeJson(dir + "/tree/b", 1));
  must(sync.writeJson(dir + "/tree/b", 2));
  must(fp.fromEither(await fp.appendFile(dir + "/tree/c", "3")()));
  must(await k.host.copyFile(dir + "/tree/c", dir + "/tree/deep/d"));
  must(await k.copyTree(dir + "/tree", dir + "/copy", { into: fp.host, preserveTimes: true }));
  must(await k.move(dir + "/copy", dir + "/moved"));
  must(await k.bracket(k.openRoot(dir + "/moved"), (root) => root.writeFile("e", "")));
  must(await k.removeAll(dir + "/tree"));
  return [
    must(await k.readText(dir + "/in")),
    must(sync.readText(dir + "/in", { encoding: "windows-1252" })),
    must(await k.readLines(dir + "/moved/a").toArray()),
    must(await k.walk(dir).toArray()).map((entry) => entry.name),
    (await k.readText(dir + "/tree/a")).error.kind,
  ].join(" ");
}`;

export const mockedJobGives = "mocked mocked 1,2 in,moved,a,b,c,deep,d,e NotFound";

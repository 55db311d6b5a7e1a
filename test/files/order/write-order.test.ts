import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import * as k from "kindfs";
import { kindOf, value } from "../../support/results.js";
import { mkfifo, scratch } from "../../support/scratch.js";

const slow = "o".repeat(4_000_000);
const layout = { "dir/a": "", "dir/link": "link a", via: "link dir", "dir/sub": "dir 755" };
const spellings = ["dir/a", "dir/./a", "dir//a", "dir/link", "via/a", "dir/sub/../a"];
const writers = {
  writeFile: (path, text) => k.writeFile(path, text),
  writeFileAtomic: (path, text) => k.writeFileAtomic(path, text, { durable: false }),
};
const pairs = Object.keys(writers).flatMap((a) => Object.keys(writers).map((b) => [a, b]));

test.each(pairs)("%s, then %s: the later call wins under any spelling", async (first, second) => {
  const { at } = scratch(layout);
  for (const [one, other] of spellings.flatMap((name) => [
    [name, "dir/a"],
    ["dir/a", name],
  ])) {
    await Promise.all([
      value(writers[first](at(one), slow)),
      value(writers[second](at(other), "new")),
    ]);
    expect(fs.readFileSync(at("dir/a"), "utf8").slice(0, 9), `${one}, ${other}`).toBe("new");
  }
});

test("the order holds for a file, and directories, that do not exist yet", async () => {
  const { at } = scratch({ dangling: "link new/deep/a" });
  const options = { createParents: true, durable: false };
  await Promise.all([
    value(k.writeFileAtomic(at("new/deep/a"), slow, options)),
    value(k.writeFileAtomic(at("./new/./deep/a"), slow, options)),
    value(k.writeFileAtomic(at("dangling"), "new", options)),
  ]);
  expect(fs.readFileSync(at("new/deep/a"), "utf8").slice(0, 9)).toBe("new");
});

/** Starts an atomic write that ends only after `later` has had time to overtake it. */
async function overlap(first: (reader: k.Reader<unknown>) => any, later: () => any) {
  const { reader, writer } = k.pipe();
  const writes = [value(first(reader)), value(later())];
  await sleep(50);
  await value(writer.close());
  await Promise.all(writes);
}

test("the order holds between a root and its host", async () => {
  const { at } = scratch(layout);
  await using root = await value(k.openRoot(at("dir")));
  await overlap(
    (reader) => root.writeFileAtomic("link", reader),
    () => k.writeFile(at("via/a"), "new"),
  );
  expect(fs.readFileSync(at("dir/a"), "utf8")).toBe("new");
});

test("the order holds through a hard link", async () => {
  const { at } = scratch(layout);
  fs.linkSync(at("dir/a"), at("hard"));
  const late = (fd, ...rest) =>
    setTimeout(() => (fs.write as any)(fd, ...rest), rest[0].length * 10);
  const system = k.fileSystem({ ...fs, write: late });
  await Promise.all([
    value(system.writeFile(at("dir/a"), "the older")),
    value(system.writeFile(at("hard"), "new")),
  ]);
  expect(fs.readFileSync(at("dir/a"), "utf8")).toBe("new");
});

test("appends, truncation and copies take their turn too", async () => {
  const { at } = scratch({ source: "copied" });
  const digits = Array.from({ length: 50 }, (_, n) => `,${n}`);
  await Promise.all(
    [
      k.writeFileAtomic(at("a"), slow),
      k.copyFile(at("source"), at("./a"), { overwrite: true }),
      k.truncate(at("a"), 4),
      ...digits.map((text) => k.appendFile(at("a"), text)),
    ].map((write) => value<void, unknown>(write)),
  );
  expect(fs.readFileSync(at("a"), "utf8").slice(0, 999)).toBe(`copi${digits.join("")}`);
});

test("a write that is waiting holds up no other file, even one of the same name", async () => {
  const { at } = scratch({ x: "dir 755", y: "dir 755" });
  const stop = new AbortController();
  const waiting = [
    k.writeFileAtomic(at("x/a"), k.pipe().reader, { signal: stop.signal }),
    k.writeFile(mkfifo(at("fifo")), "a", { signal: stop.signal }),
  ];
  expect(await kindOf(k.writeFile(at("y/a"), "a"))).toBe("ok");
  stop.abort();
  expect(await Promise.all(waiting.map(kindOf))).toEqual(["Aborted", "Aborted"]);
});

test("a write that gives up its wait lets no later one overtake", async () => {
  const { at } = scratch();
  const { reader, writer } = k.pipe();
  const first = k.writeFileAtomic(at("a"), reader);
  const second = k.writeFile(at("./a"), "second", { signal: AbortSignal.timeout(10) });
  const third = k.writeFile(at("a"), "third");
  expect(await kindOf(second)).toBe("TimedOut");
  await sleep(20);
  await value(writer.write("first").andThen(() => writer.close()));
  await Promise.all([value(first), value(third)]);
  expect(fs.readFileSync(at("a"), "utf8")).toBe("third");
});

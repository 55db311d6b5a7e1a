import gracefulFs from "graceful-fs";
import { createFsFromVolume, Volume } from "memfs";
import { describe, expect, test } from "vitest";
import { copyTree, fileSystem, host, readAll } from "kindfs";
import { needs } from "../support/needs.js";
import { operations } from "../support/operations.js";
import { failure, kindOf, value } from "../support/results.js";
import { scratch, snapshot } from "../support/scratch.js";

const memory = () => fileSystem(createFsFromVolume(new Volume()));
const layout = {
  "top/file": "1",
  "top/dir/b": "file 600 2",
  "top/dir/a": "3",
  "top/link": "link file",
};

/** All that can be seen of a tree through a file system. */
async function described(fs, dir: string) {
  const entries: any[] = await value(fs.walk(dir).toArray());
  const detail = ({ path, type }) =>
    type === "symlink"
      ? fs.readLink(path)
      : fs
          .stat(path)
          .andThen(({ mode }) =>
            type === "file"
              ? fs.readText(path).map((text) => `${mode & 0o700} ${text}`)
              : fs.exists(path),
          );
  return Promise.all(
    entries.map(async (entry) => [
      entry.path.slice(dir.length),
      entry.type,
      await value(detail(entry)),
    ]),
  );
}

describe.each([
  ["memfs", memory],
  ["graceful-fs", () => fileSystem(gracefulFs)],
])("on %s", (name, make) => {
  test.each(Object.entries(operations).filter(([op]) => name !== "memfs" || op !== "watch"))(
    "%s does what it does on the host",
    async (op, call) => {
      for (const path of ["file", "dir", "link", "new", "new/x"]) {
        const [plain, other, fs] = [scratch(layout), scratch(), make()];
        await value(copyTree(plain.at("top"), other.at("top"), { into: fs }));
        const run = async (on, { dir, at }) => {
          const said = await call(on, at(`top/${path}`), at("top/other")).match(
            (got) => JSON.stringify(got)?.replaceAll(dir, ""),
            (error) => error.kind,
          );
          return [said, await described(on, at("top"))];
        };
        // memfs lets a directory have a hard link.
        if (name !== "memfs" || `${op} ${path}` !== "link dir")
          expect(await run(fs, other), path).toEqual(await run(host, plain));
      }
    },
  );
});

describe("memfs", () => {
  test("touches no disk, and has handles and roots", async () => {
    needs("symbolic links");
    const [fs, { dir, at }] = [memory(), scratch()];
    await value(fs.mkdirAll(at("root")).andThen(() => fs.symlink("..", at("root/up"))));
    await using root = await value(fs.openRoot(at("root")));
    await using file = await value(root.create("a"));
    await value(file.write("hello").andThen(() => file.seek(1)));
    expect(String(await value(readAll(file)))).toBe("ello");
    expect(root.raceFree).toBe(false);
    expect(await kindOf(root.writeFile("up/x", ""))).toBe("PermissionDenied");
    expect(snapshot(dir)).toEqual({});
  });

  test("copies to another volume whose inodes have the same numbers, and to the disk", async () => {
    const [a, b, { at }] = [memory(), memory(), scratch()];
    for (const fs of [a, b])
      await value(
        fs.writeFileAtomic("/dir/file", fs === a ? "new" : "old", {
          createParents: true,
          mode: 0o600,
        }),
      );
    await value(
      a
        .copyTree("/dir", "/dir", { into: b, overwrite: true })
        .andThen(() => b.copyTree("/dir", at("out"), { into: host })),
    );
    expect(snapshot(at("out"))).toEqual({ file: "file 600 new" });
  });

  test("does not get out of a Root through a link at the last name", async () => {
    needs("symbolic links");
    for (const [op, call] of Object.entries(operations)) {
      for (const [from, to] of [
        ["out", "other"],
        ["file", "out"],
        ["out-dir/", "other"],
      ]) {
        const volume = Volume.fromJSON({ "/root/file": "1", "/outside/file": "1" });
        volume.symlinkSync("../outside/file", "/root/out");
        volume.symlinkSync("../outside", "/root/out-dir");
        const outside = () => [volume.toJSON("/outside"), volume.statSync("/outside/file")];
        const before = JSON.stringify(outside(), (key, held) =>
          key.startsWith("atime") ? undefined : held,
        );
        await using root = await value(fileSystem(createFsFromVolume(volume)).openRoot("/root"));
        await call(root, from, to);
        expect(
          JSON.stringify(outside(), (key, held) => (key.startsWith("atime") ? undefined : held)),
          `${op} ${from} ${to}`,
        ).toBe(before);
      }
    }
  });

  test("keeps what a link leads to when a copy of the link is replaced", async () => {
    needs("symbolic links");
    const fs = fileSystem(createFsFromVolume(Volume.fromJSON({ "/target": "data", "/a": null })));
    const copy = () => fs.copyTree("/a", "/b", { overwrite: true });
    await value(fs.symlink("/target", "/a/link").andThen(copy).andThen(copy));
    expect([await value(fs.readText("/target")), await value(fs.readDir("/b"))]).toEqual([
      "data",
      [{ name: "link", type: "symlink" }],
    ]);
  });

  test("does not let a Root remove or rename its own directory", async () => {
    const volume = Volume.fromJSON({ "/root": null });
    await using root = await value(fileSystem(createFsFromVolume(volume)).openRoot("/root"));
    expect([
      await kindOf(root.remove(".")),
      await kindOf(root.rename(".", "z")),
      volume.toJSON(),
    ]).toEqual(["InvalidArgument", "Busy", { "/root": null }]);
  });

  test("cannot be watched", async () => {
    expect(await kindOf(memory().watch("/").toArray())).toBe("Unsupported");
  });
});

test.each([[{}], [undefined], [{ open: 1 }]])(
  "what the back end %o cannot do is an Err",
  async (backEnd: any) => {
    for (const call of Object.values(operations))
      expect((await failure(call(fileSystem(backEnd), "a", "b"))).code).toBe("ENOSYS");
  },
);

test("a back end that throws is an Err", async () => {
  expect(await failure(fileSystem({ stat: () => JSON.parse("{") }).stat("a"))).toMatchObject({
    kind: "Io",
    path: "a",
  });
});

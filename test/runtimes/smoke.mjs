// The main job and a little of everything else, in plain JavaScript that any runtime can run.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import process from "node:process";
import { createGunzip, gzipSync } from "node:zlib";
import * as t from "io-ts";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import * as os from "kindfs/os";
import { withFaults } from "kindfs/testing";
import { ok } from "neverthrow";

const value = async (outcome) =>
  (await outcome).match(
    (got) => got,
    (error) => assert.fail(k.formatError(error)),
  );
const kind = async (outcome) =>
  (await outcome).match(
    () => "ok",
    (error) => error.kind,
  );
const is = async (actual, expected) => assert.deepEqual(await actual, expected);
const Task = t.type({ name: t.string });

const checks = {
  async "the main job"(at) {
    const load = (name) =>
      k
        .readJson(at(name), Task)
        .mapErr(k.translateSome({ NotFound: (e) => ({ kind: "Unavailable", path: e.path }) }));
    await value(
      k
        .writeJson(at("good"), { name: "é" })
        .andThen(() => k.writeFile(at("bad"), "{\n,}"))
        .andThen(() => k.writeFile(at("wrong"), "{}")),
    );
    await is(value(load("good")), { name: "é" });
    await is(Promise.all(["missing", "bad", "wrong", ""].map((name) => kind(load(name)))), [
      "Unavailable",
      "InvalidJson",
      "InvalidShape",
      "IsDirectory",
    ]);
  },
  async encodings(at) {
    await value(
      k
        .writeFile(at("wide"), Buffer.from("\ufeffé\r\nb", "utf16le"))
        .andThen(() => k.writeFile(at("old"), Buffer.of(0x80))),
    );
    await is(value(k.readLines(at("wide")).toArray()), ["é", "b"]);
    await is(
      Promise.all([
        kind(k.readText(at("old"))),
        value(k.readText(at("old"), { encoding: "windows-1252" })),
      ]),
      ["InvalidEncoding", "€"],
    );
  },
  async paths(at) {
    await value(
      k
        .mkdirAll(at("a/b"))
        .andThen(() => k.symlink("a/b", at("link")))
        .andThen(() => k.appendFile(at("link/f"), "abc")),
    );
    await value(
      k
        .chmod(at("a/b/f"), 0o600)
        .andThen(() => k.truncate(at("a/b/f"), 2))
        .andThen(() => k.chtimes(at("a/b/f"), 1000, 2000)),
    );
    await is(
      value(
        k
          .stat(at("link/f"))
          .map((info) => [k.formatMode(info), info.size, Math.round(info.mtimeMs)]),
      ),
      ["-rw-------", 2, 2000],
    );
    await is(value(k.readLink(at("link"))), "a/b");
    await is(value(k.realPath(at("link/.."))), await value(k.realPath(at("a"))));
    await is(
      Promise.all(
        [
          k.remove(at("a")),
          k.mkdir(at("a")),
          k.stat(at("a/b/f/x")),
          k.writeFile("/dev/full", "a"),
        ].map(kind),
      ),
      ["NotEmpty", "AlreadyExists", "NotDirectory", "NoSpace"],
    );
    await is(
      value(
        k
          .remove(at("a/b/f"))
          .andThen(() => k.remove(at("a/b")))
          .andThen(() => k.exists(at("link"))),
      ),
      false,
    );
  },
  async handles(at) {
    const read = k.scoped(async function* (own) {
      const file = yield* own(k.create(at("f")));
      const writer = k.bufferedWriter(file);
      yield* k
        .writeJsonLines(writer, [{ name: "a" }, { name: "b" }])
        .andThen(() => writer.flush())
        .andThen(() => file.sync());
      return ok(yield* file.seek(0).andThen(() => k.jsonLines(file, Task).toArray()));
    });
    await is(value(read), [{ name: "a" }, { name: "b" }]);
    await is(value(k.openDir(at("")).toArray()), [{ name: "f", type: "file" }]);
  },
  async trees(at) {
    await value(
      k
        .writeFileAtomic(at("src/b/c"), "c", { createParents: true })
        .andThen(() => k.writeFile(at("src/a"), "a", { mode: 0o600 })),
    );
    await value(
      k
        .copyTree(at("src"), at("copy"))
        .andThen(() => k.move(at("copy"), at("moved")))
        .andThen(() => k.removeAll(at("src"))),
    );
    await is(
      value(
        k
          .walk(at(""))
          .map(({ name }) => name)
          .toArray(),
      ),
      ["moved", "a", "b", "c"],
    );
    await is(kind(k.copyFile(at("moved/a"), at("moved/b/c"))), "AlreadyExists");
    await is(value(k.stat(at("moved/a")).map(({ mode }) => mode)), 0o600);
  },
  async "a name that is not UTF-8"(at) {
    await value(k.writeFile(at("\udcff"), "a"));
    await is(value(k.readDir(at(""))), [{ name: "\udcff", type: "file" }]);
  },
  async watch(at) {
    const events = k.watch(at(""), {
      onReady: () => k.writeFile(at("new"), "a"),
      signal: AbortSignal.timeout(10_000),
    });
    await is(
      value(
        events
          .map((event) => event.kind)
          .take(1)
          .toArray(),
      ),
      ["created"],
    );
  },
  async roots(at) {
    await value(k.mkdir(at("root")).andThen(() => k.symlink("..", at("root/up"))));
    const inside = (root) =>
      root
        .writeFileAtomic("a/b", "c", { createParents: true })
        .map(() =>
          Promise.all([
            value(root.readText("a/../a/b")),
            kind(root.readDir("up")),
            kind(root.writeFile("up/x", "")),
          ]),
        );
    await is(value(k.bracket(k.openRoot(at("root")), inside)), [
      "c",
      "PermissionDenied",
      "PermissionDenied",
    ]);
  },
  async pipes(at) {
    await value(os.run("mkfifo", [at("fifo")]));
    await is(kind(k.readFile(at("fifo"), { signal: AbortSignal.timeout(50) })), "TimedOut");
    await is(
      Promise.all([value(k.readText(at("fifo"))), value(k.writeFile(at("fifo"), "through"))]),
      ["through", undefined],
    );
  },
  async adapters() {
    const unpacked = k.toNodeReadable(k.bytesReader(gzipSync("text"))).pipe(createGunzip());
    await is(new Response(k.toWebReadable(k.fromNodeReadable(unpacked))).text(), "text");
    await is(value(k.readAll(k.fromWebReadable(new Response("body").body)).map(String)), "body");
  },
  async processes() {
    await is(value(os.run("cat", [], { input: "in" }).map(({ stdout }) => String(stdout))), "in");
    await is(
      Promise.all(
        [
          os.run("false"),
          os.run("no-such-program"),
          os.run("sleep", ["9"], { signal: AbortSignal.timeout(50) }),
        ].map(kind),
      ),
      ["Exited", "NotFound", "TimedOut"],
    );
    await is(
      value(
        k.bracket(os.startProcess("echo", ["out"]), (child) => k.lines(child.stdout).toArray()),
      ),
      ["out"],
    );
    await is(value(os.cwd()), process.cwd());
  },
  async "fp-ts and faults"(at) {
    const { left } = await fp
      .taskFileSystem(withFaults(k.host, [{ op: "writeFile", kind: "NoSpace" }]))
      .writeFile(at("a"), "")();
    await is(fp.FsErrorCodec.decode(JSON.parse(JSON.stringify(left))).right.code, "ENOSPC");
  },
};

// Deno's readdir gives U+FFFD for such a byte, even when it is asked for buffers.
if ("deno" in process.versions) delete checks["a name that is not UTF-8"];

let passed = 0;
for (const [name, check] of Object.entries(checks)) {
  try {
    await value(
      k.bracket(k.tempDirectory(), async ({ path }) =>
        ok(await check((entry) => `${path}/${entry}`)),
      ),
    );
    passed++;
  } catch (thrown) {
    console.error(`${name}: ${thrown.message}`);
    process.exitCode = 1;
  }
}
await value(k.stdout.write(`${passed} of ${Object.keys(checks).length} checks\n`));

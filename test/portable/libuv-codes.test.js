// What needs a special disk or privilege, over a wrapper of node:fs that answers as libuv does there.
import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { fileSystem } from "kindfs";
import { fails, gives, scratch, value } from "./support/checks.js";
import { onWindows } from "./support/system.js";

const { O_APPEND, O_CREAT, O_TRUNC, O_WRONLY, S_IFLNK } = fs.constants;

/** Gives a callback an error with a code. */
const refuse = (done, code) => setImmediate(done, Object.assign(new Error(code), { code }));

/** The real file system, with some functions replaced. They can look descriptors up in `opened`. */
function over(replace) {
  const opened = new Map();
  const open = (path, flags, mode, done) =>
    fs.open(path, flags, mode, (error, fd) => (opened.set(fd, { path, flags }), done(error, fd)));
  return fileSystem({ ...fs, open, ...replace(opened) });
}

describe("on Windows", onWindows, () => {
  test("a disk without hard links, such as exFAT, says EISDIR", async (t) => {
    const { at, holds } = scratch(t, { a: "a" });
    const k = over(() => ({ link: (_from, _to, done) => refuse(done, "EISDIR") }));
    await fails(k.link(at("a"), at("b")), "Unsupported");
    await value(k.move(at("a"), at("b")));
    await value(k.writeFileAtomic(at("c"), "c", { exclusive: true }));
    holds({ b: "a", c: "c" });
  });

  test("a lock's directory that another process is removing says EPERM for a moment", async (t) => {
    const { at, holds } = scratch(t);
    let calls = 0;
    const mkdir = (path, mode, done) =>
      ++calls % 2 && calls < 5 ? refuse(done, "EPERM") : fs.mkdir(path, mode, done);
    await value(
      over(() => ({ mkdir }))
        .lock(at("a"))
        .andThen((held) => held.close()),
    );
    holds({});
  });

  test("a folder that readdir calls a link, as it does OneDrive's, is walked", async (t) => {
    const { dir, at, holds } = scratch(t, { "cloud/a/b": "" });
    const readdir = (path, _, done) =>
      done(
        null,
        fs.readdirSync(path).map((name) => new fs.Dirent(name, fs.constants.UV_DIRENT_LINK)),
      );
    const k = over(() => ({ readdir }));
    await gives(
      k
        .walk(dir)
        .map(({ type }) => type)
        .toArray(),
      ["directory", "directory", "file"],
    );
    await value(k.removeAll(at("cloud")));
    holds({});
  });

  /** A file system on which the directories and files in `texts` are links, and that notes new links. */
  function withLinks(texts, made, privileged = true) {
    return over(() => ({
      lstat: (path, ...rest) =>
        path in texts
          ? rest.at(-1)(null, { ...fs.statSync(path), mode: S_IFLNK })
          : fs.lstat(path, ...rest),
      readlink: (path, _, done) => done(null, Buffer.from(texts[path])),
      symlink(text, _, type, done) {
        if (!privileged && type !== "junction") return refuse(done, "EPERM");
        made.push(`${type} ${text}`);
        done(null);
      },
    }));
  }

  test("a link that opendir calls a directory is a link", async (t) => {
    const { dir, at } = scratch(t, { "link/": "" });
    await gives(
      withLinks({ [at("link")]: "z" })
        .openDir(dir)
        .toArray(),
      [{ name: "link", type: "symlink" }],
    );
  });

  test("a copy of a link has the type of the original, whatever is there yet", async (t) => {
    const [{ at }, made] = [scratch(t, { "tree/a/": "", "tree/b": "" }), []];
    await value(
      withLinks({ [at("tree/a")]: "y", [at("tree/b")]: "z" }, made).copyTree(
        at("tree"),
        at("copy"),
      ),
    );
    assert.deepEqual(made.sort(), ["dir y", "file z"]);
  });

  test("a junction is copied without privilege, and a relative link is not", async (t) => {
    const [{ dir, at }, made] = [scratch(t, { "one/a/": "", "two/a/": "" }), []];
    const k = withLinks({ [at("one/a")]: dir, [at("two/a")]: "z" }, made, false);
    await value(k.copyTree(at("one"), at("three")));
    await fails(k.copyTree(at("two"), at("four")), "PermissionDenied");
    assert.deepEqual(made, [`junction ${dir}`]);
  });

  test("a file that appends is truncated, but never another that has taken its name", async (t) => {
    const { at, holds } = scratch(t, { a: "abc" });
    const k = over((opened) => ({
      ftruncate: (fd, size, done) =>
        opened.get(fd).flags & O_APPEND ? refuse(done, "EPERM") : fs.ftruncate(fd, size, done),
    }));
    const file = await value(k.openFile(at("a"), { append: true }));
    await value(file.truncate(1).andThen(() => file.write("d")));
    fs.renameSync(at("a"), at("b"));
    await fails(file.truncate(0), "PermissionDenied");
    fs.writeFileSync(at("a"), "other");
    await fails(file.truncate(0), "PermissionDenied");
    await value(file.close());
    holds({ a: "other", b: "ad" });
  });

  test("a hidden file, which cannot be created anew, is written", async (t) => {
    const { at, holds } = scratch(t, { hidden: "a longer text" });
    const open = (path, flags, mode, done) =>
      flags & O_CREAT && flags & O_TRUNC ? refuse(done, "EPERM") : fs.open(path, flags, mode, done);
    await value(over(() => ({ open })).writeFile(at("hidden"), "a"));
    holds({ hidden: "a" });
  });

  test("sync opens a file to write through", async (t) => {
    let opened;
    const k = over((own) => ((opened = own), {}));
    const file = await value(
      k.openFile(scratch(t, { a: "" }).at("a"), { write: true, sync: true }),
    );
    const { flags } = opened.get(file.fd);
    await value(file.close());
    assert.equal(flags, O_WRONLY | 0x08000000);
  });

  test("a move to another drive syncs the copy before it removes the source", async (t) => {
    const [{ at, holds }, events] = [scratch(t, { "from/a": "a" }), []];
    const k = over((opened) => ({
      rename: (from, to, done) =>
        from === at("from") ? refuse(done, "EXDEV") : fs.rename(from, to, done),
      // The real call, which refuses a descriptor that may only read.
      fsync: (fd, done) =>
        fs.fsync(
          fd,
          (error) => (error || events.push(`sync ${opened.get(fd).path.slice(-2)}`), done(error)),
        ),
      unlink: (path, done) => (events.push(`unlink ${path.slice(-2)}`), fs.unlink(path, done)),
    }));
    await value(k.move(at("from"), at("to")));
    assert.deepEqual(
      events.filter((event) => event.endsWith("\\a")),
      ["sync \\a", "unlink \\a"],
    );
    holds({ "to/a": "a" });
  });

  test("removeAll stops waiting once one entry has stayed", async (t) => {
    const names = Array.from({ length: 100 }, (_, n) => `tree/${n}`);
    const { at } = scratch(t, Object.fromEntries(names.map((name) => [name, ""])));
    const tries = new Map();
    const unlink = (path, done) => (
      tries.set(path, (tries.get(path) ?? 0) + 1),
      refuse(done, "EBUSY")
    );
    await fails(over(() => ({ unlink })).removeAll(at("tree")), "Busy");
    assert.deepEqual(
      [tries.size, tries.get(at("tree/0")) > 1, tries.get(at("tree/99"))],
      [100, true, 1],
    );
  });

  test("a read-only file is refused without a wait", async (t) => {
    const { at } = scratch(t, { a: "" });
    fs.chmodSync(at("a"), 0o444);
    let tries = 0;
    const open = (...args) => (tries++, fs.open(...args));
    await fails(over(() => ({ open })).writeFile(at("a"), ""), "PermissionDenied");
    assert.equal(tries, 1);
  });

  test("a pipe whose reader has gone may say EOF", async (t) => {
    const k = over(() => ({ write: (...args) => refuse(args.at(-1), "EOF") }));
    const file = await value(k.create(scratch(t).at("a")));
    await fails(file.write("a"), "BrokenPipe");
    await value(file.close());
  });

  test("the root of a share is a root, however it is spelled", async () => {
    // This back end has no function but lstat, which reaches no disk and no network.
    const k = fileSystem({ Stats: fs.Stats, lstat: (_, done) => done(null, { mode: 0o40666 }) });
    for (const start of ["\\\\", "\\\\?\\UNC\\", "//./unc/"]) {
      await fails(k.removeAll(`${start}server.invalid\\share`), "InvalidArgument");
      await fails(k.removeAll(`${start}server.invalid\\share\\folder`), "Io", { code: "ENOSYS" });
    }
  });
});

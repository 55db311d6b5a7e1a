// Open files, temporary files and the standard streams.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import * as t from "io-ts";
import { fails, gives, value } from "../support/checks.js";
import { isWindows, program } from "../support/system.js";

export default {
  async open(k, scratch) {
    const { dir, at } = scratch({ a: "abcdef" });
    const [file, buffer] = [await value(k.open(at("a"))), Buffer.alloc(2)];
    await gives(
      file.readAt(buffer, 4).map(() => String(buffer)),
      "ef",
    );
    await gives(
      file.read(buffer).map(() => String(buffer)),
      "ab",
    );
    await gives(file.seek(-1, "end"), 5);
    await gives(file.read(buffer), 1);
    await gives(file.read(buffer), null);
    await value(file.close());
    await fails(file.read(buffer), "Closed");
    const directory = await value(k.open(dir));
    await fails(directory.read(buffer), "IsDirectory");
    await value(directory.close());
  },
  async create(k, scratch) {
    const { dir, at, holds } = scratch({ a: "an old text" });
    const file = await value(k.create(at("a")));
    await gives(file.write("abc"), 3);
    await value(file.writeAt("X", 1));
    await value(file.write("def"));
    await value(file.truncate(5));
    await value(file.sync());
    await value(file.chmod(0o444));
    await gives(
      file.stat().map(({ size, mode }) => [size, mode]),
      [5, 0o444],
    );
    await (isWindows ? fails(file.chown(-1, -1), "Unsupported") : value(file.chown(-1, -1)));
    await value(file.close());
    await fails(k.create(dir), "IsDirectory");
    holds({ a: "aXcde" });
  },
  async openFile(k, scratch) {
    const { dir, at, holds } = scratch({ a: "abc", b: "old" });
    const file = await value(k.openFile(at("a"), { append: true, sync: true }));
    await value(
      file
        .write("d")
        .andThen(() => file.truncate(2))
        .andThen(() => file.write("e")),
    );
    await value(file.close());
    const emptied = await value(k.openFile(at("b"), { append: true, truncate: true }));
    await value(emptied.write("b").andThen(() => emptied.close()));
    await fails(k.openFile(dir, { write: true }), "IsDirectory");
    await fails(k.openFile(at("missing"), { write: true, truncate: true }), "NotFound");
    holds({ a: "abe", b: "b" });
  },
  async fileFromFd(k, scratch) {
    const file = await value(k.fileFromFd(fs.openSync(scratch({ a: "abc" }).at("a"))));
    await gives(k.readAll(file).map(String), "abc");
    await value(file.close());
    await fails(k.fileFromFd(999), "Closed");
  },
  async "createTemp tempFile tempDirectory"(k, scratch) {
    const { dir, holds } = scratch();
    const file = await value(k.createTemp({ dir }));
    await value(file.write("a").andThen(() => file.close()));
    assert.equal(fs.readFileSync(file.name, "utf8"), "a");
    fs.unlinkSync(file.name);
    const [one, folder] = [await value(k.tempFile({ dir })), await value(k.tempDirectory({ dir }))];
    await value(one.file.write("a"));
    fs.writeFileSync(join(folder.path, "a"), "");
    await value(one.close().andThen(() => folder.close()));
    spawnSync(process.execPath, program(`await k.tempFile({ dir: "." }); process.exit();`), {
      cwd: dir,
    });
    holds({});
  },
  async "readLines readJsonLines"(k, scratch) {
    const { at } = scratch({ a: "1\r\n2\n\r\n3" });
    await gives(k.readLines(at("a")).toArray(), ["1", "2", "", "3"]);
    await gives(k.readJsonLines(at("a"), t.number).toArray(), [1, 2, 3]);
  },
  async "stdin stdout stderr"(k) {
    assert.deepEqual([k.stdin.fd, k.stdout.fd, k.stderr.fd], [0, 1, 2]);
    const input = "é\r\n\x1a\n".repeat(50_000);
    const source = `await os.runMain(k.copy(k.stdin, k.stdout).andThen(() => k.stderr.write("é")));`;
    const { status, stdout, stderr } = spawnSync(process.execPath, program(source), {
      input,
      encoding: "utf8",
    });
    assert.deepEqual([status, stdout === input, stderr], [0, true, "é"]);

    const endless =
      "let r; do r = await k.stdout.write('a'); while (r.isOk()); console.error(r.error.kind);";
    const child = await value(k.startProcess(process.execPath, program(endless)));
    await value(child.stdout.read(Buffer.alloc(1)).andThen(() => child.stdout.close()));
    await gives(k.readAll(child.stderr).map(String), "BrokenPipe\n");
    await value(child.close());
  },
};

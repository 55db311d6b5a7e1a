// Readers, writers and lifetimes, which depend on no system.
import assert from "node:assert/strict";
import { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import * as t from "io-ts";
import { errAsync, ok, okAsync } from "neverthrow";
import { fails, gives, value } from "../support/checks.js";

const all = (k, reader) => k.readAll(reader).map(String);

/** A function as it must be given to this entry point: in kindfs/fp-ts, it gives a task. */
const callback = (k, entry, work) =>
  entry === "kindfs/fp-ts" ? (...args) => k.toTaskEither(() => work(...args)) : work;

export default {
  async "bytesReader bytesWriter copy readAll readFull discard"(k) {
    const writer = k.bytesWriter();
    await gives(k.copy(k.bytesReader("abc"), writer), 3);
    assert.equal(String(writer.bytes()), "abc");
    await gives(k.copy(k.bytesReader("abc"), k.discard), 3);
    await gives(all(k, k.bytesReader("abc")), "abc");
    await fails(k.readFull(k.bytesReader("a"), Buffer.alloc(2)), "UnexpectedEof");
  },
  async "limitReader sectionReader teeReader multiReader multiWriter countingWriter"(k) {
    const [one, two] = [k.countingWriter(k.discard), k.countingWriter(k.discard)];
    const parts = [
      k.limitReader(k.bytesReader("abc"), 1),
      k.sectionReader(k.bytesReader("def"), 1, 2),
    ];
    await gives(all(k, k.teeReader(k.multiReader(...parts), k.multiWriter(one, two))), "aef");
    assert.deepEqual([one.count, two.count], [3, 3]);
  },
  async "pipe bufferedReader bufferedWriter"(k) {
    const ends = k.pipe();
    const [reader, writer] = [k.bufferedReader(ends.reader), k.bufferedWriter(ends.writer)];
    const writing = writer.write("a\r\nb").andThen(() => writer.close());
    await gives(reader.readLine(), "a");
    await gives(all(k, reader), "b");
    await value(writing);
  },
  async "lines jsonLines writeJsonLines"(k) {
    const writer = k.bytesWriter();
    await value(k.writeJsonLines(writer, [1, 2]));
    await gives(k.lines(k.bytesReader(writer.bytes())).toArray(), ["1", "2"]);
    await gives(k.jsonLines(k.bytesReader(writer.bytes()), t.number).toArray(), [1, 2]);
  },
  async "scan splitLines splitWords splitChars"(k) {
    const by = (split) => k.scan(k.bytesReader("a é\r\nb"), split).toArray();
    await gives(by(k.splitLines), ["a é", "b"]);
    await gives(by(k.splitWords), ["a", "é", "b"]);
    await gives(by(k.splitChars), [..."a é\r\nb"]);
  },
  async "fromNodeReadable toNodeReadable fromWebReadable toWebReadable"(k) {
    const web = k.toWebReadable(k.fromNodeReadable(Readable.from([Buffer.from("abc")])));
    assert.equal(await text(k.toNodeReadable(k.fromWebReadable(web))), "abc");
  },
  async "fromNodeWritable toNodeWritable fromWebWritable toWebWritable"(k) {
    let seen = "";
    const sink = new Writable({ write: (chunk, _, done) => ((seen += chunk), done()) });
    const web = k.toWebWritable(k.fromNodeWritable(sink));
    await pipeline(Readable.from(["a", "bc"]), k.toNodeWritable(k.fromWebWritable(web)));
    assert.equal(seen, "abc");
  },
  async "bracket scoped"(k, scratch, { entry }) {
    const { at } = scratch({ a: "abc" });
    const opened = [];
    const open = () => k.open(at("a")).andTee((file) => opened.push(file));
    const resource = entry === "kindfs/fp-ts" ? k.toTaskEither(open) : open();
    await gives(
      k.bracket(
        resource,
        callback(k, entry, (file) => all(k, file)),
      ),
      "abc",
    );
    const scope = k.scoped(async function* (own) {
      yield* own(open());
      yield* k.stat(at("missing"));
      return ok();
    });
    await fails(scope, "NotFound");
    assert.deepEqual(
      opened.map(({ fd }) => fd),
      [-1, -1],
    );
  },
  async partition(k, _, { entry }) {
    const halve = callback(k, entry, (n) => (n % 2 === 0 ? okAsync(n / 2) : errAsync("odd")));
    await gives(k.partition([1, 2], halve), { values: [1], failures: [{ item: 1, error: "odd" }] });
  },
  async "traverse retry"(k, _, { entry }) {
    await gives(
      k.traverse(
        [1, 2],
        callback(k, entry, (n) => okAsync(n * 2)),
      ),
      [2, 4],
    );
    let tries = 0;
    const flaky = () => (++tries < 3 ? errAsync({ kind: "Busy" }) : okAsync(tries));
    const task = entry === "kindfs/fp-ts" ? k.toTaskEither(flaky) : flaky;
    await gives(k.retry(task, { kinds: ["Busy"], backoff: 1 }), 3);
  },
};

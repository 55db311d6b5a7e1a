import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { PassThrough, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import zlib from "node:zlib";
import { okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { failingReader, failingWriter } from "kindfs/testing";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const data = randomBytes(1_000_000);
const own = { kind: "Own" };

function endless() {
  const source = {
    given: 0,
    read: (buffer: Uint8Array) => okAsync(buffer.length).andTee((count) => (source.given += count)),
  };
  return source;
}

describe("zlib", () => {
  test("compresses and expands through the adapters", async () => {
    const gzip = zlib.createGzip();
    const writer = k.fromNodeWritable(gzip);
    const [, packed] = await Promise.all([
      value(k.bracket(writer, () => k.copy(k.bytesReader(data), writer))),
      value(k.readAll(k.fromNodeReadable(gzip))),
    ]);
    const path = scratch().at("out");
    const [input, output] = [await value(k.open(fileWith(packed))), await value(k.create(path))];
    await pipeline(
      k.toNodeReadable(input),
      zlib.createGunzip(),
      k.toNodeWritable(k.bufferedWriter(output)),
    );
    expect(fs.readFileSync(path).equals(data)).toBe(true);
    expect(input.fd).toBe(-1);
    expect(output.fd).toBe(-1);
  });

  test.each([
    ["cut short", zlib.gzipSync(data).subarray(0, 5000), "UnexpectedEof", "Z_BUF_ERROR"],
    ["not gzip", Buffer.from("plain text"), "Io", "Z_DATA_ERROR"],
  ])("reports input that is %s", async (_, packed, kind, code) => {
    expect(
      await failure(k.readAll(k.fromNodeReadable(zlib.createGunzip().end(packed)))),
    ).toMatchObject({ kind, code });
  });
});

describe.each(["TCP", "Unix"])("a %s socket", (sort) => {
  async function connected() {
    const server = net.createServer({ allowHalfOpen: true });
    await once(
      sort === "TCP" ? server.listen(0, "127.0.0.1") : server.listen(scratch().at("socket")),
      "listening",
    );
    const address: any = server.address();
    const near = net.connect({
      allowHalfOpen: true,
      ...(sort === "TCP" ? { port: address.port, host: "127.0.0.1" } : { path: address }),
    });
    const [far] = await once(server, "connection");
    server.close();
    return { near, far, [Symbol.dispose]: () => void [near.destroy(), far.destroy()] };
  }

  test("echoes, and closing the writer ends only one direction", async () => {
    needs("POSIX devices");
    using pair = await connected();
    pair.far.pipe(pair.far);
    const writer = k.fromNodeWritable(pair.near);
    const [, echoed] = await Promise.all([
      value(k.copy(k.bytesReader(data), writer).andThen(() => writer.close())),
      value(k.readAll(k.fromNodeReadable(pair.near))),
    ]);
    expect(echoed.equals(data)).toBe(true);
  });

  test("holds back a writer whose peer does not read, and fails it when the peer goes", async () => {
    needs("POSIX devices");
    using pair = await connected();
    const source = endless();
    const copying = k.copy(source, k.fromNodeWritable(pair.near));
    await sleep(200);
    expect(source.given).toBeLessThan(64e6);
    pair.far.destroy();
    expect(["BrokenPipe", "Io"]).toContain(await kindOf(copying));
  });

  test("loses nothing to a read that timed out", async () => {
    needs("POSIX devices");
    using pair = await connected();
    const reader = k.fromNodeReadable(pair.near);
    expect(await kindOf(reader.read(Buffer.alloc(1), { signal: AbortSignal.timeout(10) }))).toBe(
      "TimedOut",
    );
    pair.far.end("late");
    expect(String(await value(k.readAll(reader)))).toBe("late");
  });
});

describe("Node streams", () => {
  test("are pulled no faster than they are read", async () => {
    const source = endless();
    await using reader = k.fromNodeReadable(k.toNodeReadable(source));
    await value(reader.read(Buffer.alloc(1)));
    expect(await sleep(50).then(() => source.given)).toBeLessThan(500_000);
  });

  test("carry an error there and back, and it can still be found", async () => {
    await expect(
      pipeline(
        k.toNodeReadable(failingReader(k.bytesReader(data), 9, own)),
        new PassThrough().resume(),
      ),
    ).rejects.toMatchObject(own);
    await expect(
      pipeline(
        Readable.from(["a"]),
        k.toNodeWritable(k.bufferedWriter(failingWriter(k.discard, 0, own))),
      ),
    ).rejects.toMatchObject(own);
    const error = await failure(
      k.readAll(k.fromNodeReadable(k.toNodeReadable(failingReader(k.bytesReader(data), 9, own)))),
    );
    expect(k.findCause(error, "Own")).toMatchObject(own);
  });

  test("that fail before anyone reads do not crash the process", async () => {
    const reader = k.fromNodeReadable(fs.createReadStream(scratch().at("no")));
    const writer = k.fromNodeWritable(fs.createWriteStream(scratch().at("no/a")));
    await sleep(30);
    for (const outcome of [k.readAll(reader), writer.write("a"), writer.close()])
      expect((await failure(outcome)).code).toBe("ENOENT");
  });

  test("that are destroyed are not taken to have ended", async () => {
    const [source, stuck] = [new PassThrough(), new Writable({ write: () => undefined })];
    const pending = [k.readAll(k.fromNodeReadable(source)), k.fromNodeWritable(stuck).write("a")];
    await sleep(5).then(() => [source.destroy(), stuck.destroy()]);
    expect(await Promise.all(pending.map(kindOf))).toEqual(["UnexpectedEof", "BrokenPipe"]);
  });

  test("of strings are read as bytes, and a written buffer may be used again", async () => {
    expect(String(await value(k.readAll(k.fromNodeReadable(Readable.from(["é", "", "b"])))))).toBe(
      "éb",
    );
    const [through, buffer] = [new PassThrough(), Buffer.from("a")];
    await value(k.fromNodeWritable(through).write(buffer));
    buffer.fill(0);
    expect(String(through.read())).toBe("a");
  });

  test("close what they wrap, unless told not to", async () => {
    await using file = await value(k.open(fileWith("a")));
    await k.toNodeReadable(file, { autoClose: false }).toArray();
    expect(file.fd).not.toBe(-1);
    await once(k.toNodeReadable(file).destroy(), "close");
    expect(file.fd).toBe(-1);
  });
});

describe("web streams", () => {
  test("make and read a Response's body", async () => {
    const response = new Response(k.toWebReadable(await value(k.open(fileWith(data)))));
    expect((await value(k.readAll(k.fromWebReadable(response.body!)))).equals(data)).toBe(true);
  });

  test("are written to with backpressure, and closed", async () => {
    const out = k.bytesWriter();
    const { readable, writable } = new CompressionStream("gzip");
    const writer = k.fromWebWritable(writable);
    await Promise.all([
      value(k.bracket(writer, () => k.copy(k.bytesReader(data), writer))),
      readable.pipeTo(k.toWebWritable(k.bufferedWriter(out))),
    ]);
    expect(zlib.gunzipSync(out.bytes()).equals(data)).toBe(true);
    const source = endless();
    expect(
      await kindOf(
        k.copy(source, k.fromWebWritable(new TransformStream().writable), {
          signal: AbortSignal.timeout(30),
        }),
      ),
    ).toBe("TimedOut");
    expect(source.given).toBe(65536);
  });

  test("carry errors, and cancelling reaches the file", async () => {
    await expect(
      new Response(k.toWebReadable(failingReader(k.bytesReader(data), 9, own))).text(),
    ).rejects.toMatchObject(own);
    const broken = k.fromWebWritable(k.toWebWritable(failingWriter(k.discard, 0, own)));
    for (const error of [await failure(broken.write("a")), await failure(broken.close())])
      expect(k.findCause(error, "Own")).toMatchObject(own);
    const file = await value(k.open(fileWith(data)));
    await value(
      k.bracket(k.fromWebReadable(k.toWebReadable(file)), (reader) => reader.read(Buffer.alloc(1))),
    );
    expect(file.fd).toBe(-1);
  });

  test("lose nothing to a read that timed out", async () => {
    const { reader: inner, writer } = k.pipe();
    const reader = k.fromWebReadable(k.toWebReadable(inner));
    expect(await kindOf(reader.read(Buffer.alloc(1), { signal: AbortSignal.timeout(10) }))).toBe(
      "TimedOut",
    );
    void writer.write("late").andThen(() => writer.close());
    expect(String(await value(k.readAll(reader)))).toBe("late");
  });
});

describe("a source that fails does not look as if it had ended", () => {
  async function* halfway() {
    yield Buffer.from("half");
    throw new Error("gone");
  }
  const feeds = {
    Node: (writer) => pipeline(halfway(), k.toNodeWritable(writer)),
    web: (writer) => (ReadableStream as any).from(halfway()).pipeTo(k.toWebWritable(writer)),
    buffered: (writer) => pipeline(halfway(), k.toNodeWritable(k.bufferedWriter(writer))),
  };

  test.each(Object.entries(feeds))("through a %s stream", async (_, feed) => {
    const path = fileWith("old");
    const { reader, writer } = k.pipe();
    const through = new PassThrough();
    const outcomes = [k.writeFileAtomic(path, reader), k.readAll(k.fromNodeReadable(through))];
    for (const target of [writer, k.fromNodeWritable(through)])
      await expect(feed(target)).rejects.toThrow("gone");
    expect([await Promise.all(outcomes.map(kindOf)), fs.readFileSync(path, "utf8")]).toEqual([
      ["UnexpectedEof", "Io"],
      "old",
    ]);
  });
});

test.each([
  ["a Node stream", () => k.fromNodeWritable(new PassThrough())],
  ["a web stream", () => k.fromWebWritable(new TransformStream().writable)],
  ["a buffer over a pipe", () => k.bufferedWriter(k.pipe().writer)],
  ["a buffer over a stream", () => k.bufferedWriter(k.fromNodeWritable(new PassThrough()))],
])(
  "a scope ends after a write to %s has timed out, and says that bytes were left",
  async (_, make) => {
    const error = await failure(
      k.bracket(make(), (writer) => k.copy(endless(), writer, { signal: AbortSignal.timeout(20) })),
    );
    expect(error).toMatchObject({
      kind: "TimedOut",
      suppressed: [{ kind: "Io", code: "ECANCELED" }],
    });
  },
);

test("a stream that never says that it has closed can be closed", async () => {
  expect(
    await kindOf(
      k.fromNodeReadable(new Readable({ read: () => undefined, emitClose: false })).close(),
    ),
  ).toBe("ok");
});

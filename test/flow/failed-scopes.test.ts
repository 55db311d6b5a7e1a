// What the other end of a writer sees when the scope that owns the writer fails.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import net from "node:net";
import { PassThrough, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import zlib from "node:zlib";
import { err, errAsync, ok, ResultAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { startProcess } from "kindfs/os";
import { failingReader } from "kindfs/testing";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const own = { kind: "Own" };
const bug = Object.assign(new Error("bug"), own);

/** Each writes "part" to a writer that it owns, and then fails with the kind Own. */
const failures: Record<string, (writer: any) => any> = {
  "an Err in scoped": (writer) =>
    k.scoped(async function* (hold) {
      yield* (yield* hold(writer) as any).write("part");
      return ok(yield* err(own));
    }),
  "an Err in bracket": (writer) =>
    k.bracket(writer, () => writer.write("part").andThen(() => err(own))),
  "a throw": (writer) =>
    ResultAsync.fromPromise(
      k.bracket(writer, () => writer.write("part").map(() => Promise.reject(bug))),
      (thrown) => thrown,
    ),
  "another resource's failed close": (writer) =>
    k.scoped(async function* (hold) {
      yield* hold(writer);
      yield* hold({ close: () => errAsync(own) });
      return writer.write("part");
    }),
};
const layers = { directly: (writer) => writer, "through a buffer": k.bufferedWriter };
const cases = Object.entries(failures).flatMap(([how, fail]) =>
  Object.entries(layers).map(([layer, wrap]) => [how, layer, (w) => fail(wrap(w))] as const),
);

/** The text that a reader gives, and how it ends. */
async function drain(reader) {
  const out = k.bytesWriter();
  const end = await kindOf(k.copy(reader, out));
  return [out.text(), end];
}

function nodeTarget(options?) {
  const seen: string[] = [];
  const stream = new Writable({
    write: (chunk, _, done) => done(void seen.push(String(chunk))),
    final: (done) => done(void seen.push("ended")),
    destroy: (error, done) => done(error && (seen.push(`broken: ${error["kind"]}`), error)),
  });
  return { seen, writer: k.fromNodeWritable(stream, options) };
}

function webTarget(options?) {
  const seen: string[] = [];
  const stream = new WritableStream({
    write: (chunk) => void seen.push(String(chunk)),
    close: () => void seen.push("ended"),
    abort: (reason) => void seen.push(`broken: ${reason.kind}`),
  });
  return { seen, writer: k.fromWebWritable(stream, options) };
}

describe.each(cases)("after %s, written %s", (_, __, fail) => {
  test("a pipe's reader gets the bytes, then UnexpectedEof", async () => {
    const { reader, writer } = k.pipe();
    expect(await Promise.all([drain(reader), kindOf(fail(writer))])).toEqual([
      ["part", "UnexpectedEof"],
      "Own",
    ]);
  });

  test.each([nodeTarget, webTarget])("%o is broken off only on request", async (target) => {
    const [asked, plain] = [target({ abortOnFailure: true }), target()];
    for (const { writer } of [asked, plain])
      expect(await failure(fail(writer))).not.toHaveProperty("suppressed");
    expect([asked.seen, plain.seen]).toEqual([
      ["part", "broken: Own"],
      ["part", "ended"],
    ]);
  });
});

describe("a pipe", () => {
  test("does not hand an atomic write a part, and says why", async () => {
    const path = fileWith("good");
    const { reader, writer } = k.pipe();
    const [error] = await Promise.all([
      failure(k.writeFileAtomic(path, reader)),
      failures["an Err in scoped"](writer),
    ]);
    expect([error.kind, k.findCause(error, "Own")?.kind, fs.readFileSync(path, "utf8")]).toEqual([
      "UnexpectedEof",
      "Own",
      "good",
    ]);
  });

  test.each([
    ["writes that were not waited for", (w) => void [w.write("a"), w.write("b")], "UnexpectedEof"],
    ["the clean end of a writer that was closed", (w) => void [w.write("ab"), w.close()], "ok"],
  ])("delivers %s", async (_, body, end) => {
    const { reader, writer } = k.pipe();
    const scope = k.bracket(writer, () => (body(writer), err(own)));
    expect(await Promise.all([drain(reader), scope])).toEqual([["ab", end], err(own)]);
  });

  test("ends cleanly when its scope succeeds", async () => {
    const { reader, writer } = k.pipe();
    const scope = k.bracket(k.bufferedWriter(writer), (out) => out.write("all"));
    expect(await Promise.all([drain(reader), scope])).toEqual([["all", "ok"], ok(3)]);
  });

  test.each(["", 0, false])("is broken off by a web stream aborted with %j", async (reason) => {
    const { reader, writer } = k.pipe();
    await k.toWebWritable(writer).abort(reason);
    expect(await drain(reader)).toEqual(["", "UnexpectedEof"]);
  });
});

describe("abortOnFailure", () => {
  test.each([nodeTarget, webTarget])("lets %o end well after Ok", async (target) => {
    const { seen, writer } = target({ abortOnFailure: true });
    await value(k.bracket(writer, () => writer.write("all")));
    expect(seen).toEqual(["all", "ended"]);
  });

  test.each([nodeTarget, webTarget])("must be a boolean for %o", async (target) => {
    expect((await failure(target({ abortOnFailure: "yes" }).writer.write("a"))).message).toContain(
      "abortOnFailure must be true or false",
    );
  });

  test("is off by default, so that a compressed log is flushed", async () => {
    const gzip = zlib.createGzip();
    const [packed] = await Promise.all([
      value(k.readAll(k.fromNodeReadable(gzip))),
      failures["an Err in bracket"](k.fromNodeWritable(gzip)),
    ]);
    expect(String(zlib.gunzipSync(packed))).toBe("part");
  });

  /** Serves one client on loopback. The source fails once that client has had "part". */
  async function serving(createServer, abortOnFailure: boolean) {
    const client = new PassThrough();
    const arrived = ResultAsync.fromSafePromise(once(client, "arrived"));
    const server = createServer((stream) => {
      const out = k.fromNodeWritable(stream, { abortOnFailure });
      const send = () => out.write("part").andThen(() => arrived.andThen(() => err(own)));
      void k.bracket(out, send);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const watch = async (response) => {
      server.close();
      response.on("data", (chunk) => String(chunk).includes("part") && client.emit("arrived"));
      return pipeline(response, client.resume()).then(
        () => "complete",
        (error) => error.code,
      );
    };
    return { address: { host: "127.0.0.1", port: server.address().port }, watch };
  }
  const overHttp = (handle) => http.createServer((_, response) => handle(response));

  describe.each([
    [true, "ECONNRESET"],
    [false, "complete"],
  ])("set to %s", (abortOnFailure, seen) => {
    needs("POSIX error codes");
    test(`shows an HTTP client ${seen}`, async () => {
      const { address, watch } = await serving(overHttp, abortOnFailure);
      const [response] = await once(http.get({ ...address, agent: false }), "response");
      expect(await watch(response)).toBe(seen);
    });

    test(`shows an HTTP/1.0 client, whose body has no end mark, ${seen}`, async () => {
      const { address, watch } = await serving(overHttp, abortOnFailure);
      const socket = net.connect(address);
      socket.write("GET / HTTP/1.0\r\n\r\n");
      await once(socket, "readable");
      expect(await watch(socket.resume())).toBe(seen);
    });

    test(`shows a TCP peer ${seen}`, async () => {
      const { address, watch } = await serving(net.createServer, abortOnFailure);
      const socket = net.connect(address);
      await once(socket, "readable");
      expect(await watch(socket.resume())).toBe(seen);
    });
  });
});

describe("a child's input", () => {
  const source = () => failingReader(k.bytesReader("part of it"), 4, own);
  const feeds = {
    ...Object.fromEntries(cases.map(([how, layer, fail]) => [`${how}, ${layer}`, fail])),
    "a failed Node stream": (stdin) =>
      ResultAsync.fromPromise(
        pipeline(k.toNodeReadable(source()), k.toNodeWritable(stdin)),
        (thrown) => thrown,
      ),
  };

  test.each(Object.entries(feeds))(
    "does not end after %s: the child is stopped",
    async (_, feed) => {
      needs("sh");
      const path = scratch().at("done");
      await using child = await value(startProcess("sh", ["-c", 'read line; : >"$0"', path]));
      expect([await kindOf(feed(child.stdin)), await value(child.wait())]).toEqual([
        "Own",
        { exitCode: null, signal: "SIGTERM" },
      ]);
      expect(fs.existsSync(path)).toBe(false);
    },
  );

  test("that the child has closed leaves the child alone", async () => {
    needs("sh");
    const script = "exec <&-; echo closed; exec sleep 1000";
    await using child = await value(startProcess("sh", ["-c", script]));
    await value(child.stdout.read(Buffer.alloc(1)));
    expect(await kindOf(k.bracket(child.stdin, (stdin) => stdin.write("a")))).toBe("BrokenPipe");
    expect(await kindOf(child.signal(0))).toBe("ok");
  });
});

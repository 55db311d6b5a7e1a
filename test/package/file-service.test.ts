// The file service in examples/, on loopback, against servers that these tests start.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import net from "node:net";
import { buffer, text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { host } from "kindfs";
import { ServiceError } from "../../examples/file-service/errors.js";
import { listen } from "../../examples/file-service/server.js";
import { execute, repository } from "../support/children.js";
import { openDescriptors } from "../support/descriptors.js";
import { faulty } from "../support/faulty.js";
import { needs } from "../support/needs.js";
import { value } from "../support/results.js";
import { scratch, snapshot } from "../support/scratch.js";

needs("symbolic links", "signals");

const layout = {
  "served/old": "old",
  "served/dir": "dir 755",
  "served/up": "link ..",
  secret: "s",
};
const maxBytes = 1_000_000;
const main = "build/examples/file-service/main.js";
const eventually = (check: () => void) => vi.waitFor(check, { timeout: 10_000, interval: 5 });

/** Starts a request. Unlike `fetch`, this sends the path as it is written. */
function begin(url: string, method: string, path: string, agent: http.Agent | false = false) {
  const request = http.request(url, { method, path, agent });
  const response = once(request, "response").then(([message]) => message as http.IncomingMessage);
  request.on("error", () => undefined);
  response.catch(() => undefined);
  return { request, response };
}

async function ask(url: string, method: string, path: string, body?: any, agent?: http.Agent) {
  const { request, response } = begin(url, method, path, agent);
  request.end(body);
  return [(await response).statusCode, await text(await response)];
}

/** Begins an upload over `old`, and waits until its first part is in the temporary file. */
async function uploadHalf(url: string, dir: string) {
  const upload = begin(url, "PUT", "/old");
  upload.request.write("half");
  await eventually(() => expect(Object.values(snapshot(dir))).toContain("file 644 half"));
  return upload;
}

/** What the example's client says. It runs in a child, since `fetch` keeps its connections open. */
async function uploadInChild(url: string, size: number) {
  const script = `const { upload } = await import("./build/examples/file-service/client.js");
    process.stdout.write(await upload(process.argv[1], "x".repeat(process.argv[2])));`;
  const args = ["--input-type=module", "-e", script, url, String(size)];
  return (await execute(process.execPath, args)).stdout;
}

/** The service in this process. Disposing of it waits for its requests, and for their clean-up. */
async function service(system = host) {
  const { dir, at } = scratch(layout);
  const root = await value(system.openRoot(at("served")));
  const stop = new AbortController();
  const { url, close } = await value(listen({ root, maxBytes, signal: stop.signal }, 0));
  const log = vi.spyOn(console, "error").mockImplementation(() => undefined);
  const dispose = async () => {
    stop.abort();
    await value(close());
    await value(root.close());
    log.mockRestore();
  };
  return { url, dir, at, log, before: snapshot(dir), [Symbol.asyncDispose]: dispose };
}

describe("a request", () => {
  test.each([0, 5, maxBytes])("stores %d bytes, and another gets them back", async (size) => {
    await using s = await service();
    const bytes = randomBytes(size);
    expect(await ask(s.url, "PUT", "/dir/caf%C3%A9%20%3F", bytes)).toEqual([204, ""]);
    expect(fs.readFileSync(s.at("served/dir/café ?")).equals(bytes)).toBe(true);
    const { request, response } = begin(s.url, "GET", "/dir/caf%C3%A9%20%3F?query");
    request.end();
    const got = await response;
    expect(got.statusCode).toBe(200);
    expect((await buffer(got)).equals(bytes)).toBe(true);
  });

  test.each([
    ["GET", "/../secret", 403, "Forbidden"],
    ["GET", "/%2e%2e%2fsecret", 403, "Forbidden"],
    ["GET", "/up/secret", 403, "Forbidden"],
    ["PUT", "/../secret", 403, "Forbidden"],
    ["PUT", "/up/new", 403, "Forbidden"],
    ["GET", "/%zz", 400, "BadName"],
    ["PUT", "/%C3", 400, "BadName"],
    ["GET", "/a%00b", 400, "BadName"],
    ["GET", "/missing", 404, "NoFile"],
    ["PUT", "/missing/new", 404, "NoFile"],
    ["GET", "/old/below", 404, "NoFile"],
    ["GET", "/dir", 400, "BadName"],
    ["GET", "/", 400, "BadName"],
    ["PUT", "/dir", 400, "BadName"],
    ["PUT", "/", 400, "BadName"],
    ["DELETE", "/old", 405, "BadMethod"],
  ])("%s %s is %d, and changes nothing", async (method, path, status, kind) => {
    await using s = await service();
    const body = method === "PUT" ? "new" : undefined;
    expect(await ask(s.url, method, path, body)).toEqual([
      status,
      JSON.stringify(ServiceError[kind]()),
    ]);
    expect([snapshot(s.dir), s.log.mock.calls]).toEqual([s.before, []]);
  });
});

describe("an upload", () => {
  test.each([maxBytes + 1, maxBytes * 20])(
    "of %d bytes is 413, and leaves nothing",
    async (size) => {
      await using s = await service();
      const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
      try {
        expect(await ask(s.url, "PUT", "/old", Buffer.alloc(size), agent)).toEqual([
          413,
          '{"kind":"TooLarge","message":"the limit is 1000000 bytes","maxBytes":1000000}',
        ]);
        expect(snapshot(s.dir)).toEqual(s.before);
        // The same connection can be used again.
        expect(await ask(s.url, "GET", "/old", undefined, agent)).toEqual([200, "old"]);
      } finally {
        agent.destroy();
      }
    },
  );

  test("that has no end is told 413 while it is still being sent", async () => {
    await using s = await service();
    const { request, response } = begin(s.url, "PUT", "/old");
    request.write(Buffer.alloc(maxBytes + 1));
    expect([(await response).statusCode, snapshot(s.dir)]).toEqual([413, s.before]);
    request.destroy();
  });

  test("whose client disconnects leaves the old file, and the service goes on", async () => {
    await using s = await service();
    const { request } = await uploadHalf(s.url, s.dir);
    expect(await ask(s.url, "GET", "/old")).toEqual([200, "old"]);
    request.destroy();
    await eventually(() => expect(snapshot(s.dir)).toEqual(s.before));
    expect(await ask(s.url, "PUT", "/old", "new")).toEqual([204, ""]);
    expect([fs.readFileSync(s.at("served/old"), "utf8"), s.log.mock.calls]).toEqual(["new", []]);
  });
});

describe("a download", () => {
  test("whose source fails midway is broken off, and the failure is logged", async () => {
    let reads = 0;
    await using s = await service(
      faulty((call) => (call === "read" && ++reads === 3 ? "EIO" : "")),
    );
    fs.writeFileSync(s.at("served/large"), Buffer.alloc(maxBytes));
    const { request, response } = begin(s.url, "GET", "/large");
    request.end();
    const got = await response;
    expect(got.statusCode).toBe(200);
    await expect(buffer(got)).rejects.toMatchObject({ code: "ECONNRESET" });
    await eventually(() =>
      expect(s.log.mock.calls).toEqual([[expect.stringMatching(/^Failed.*\n +caused by Io/)]]),
    );
    expect(await ask(s.url, "GET", "/old")).toEqual([200, "old"]);
  });

  test.each([1, 3])(
    "whose client leaves after asking %d times keeps no file open",
    async (count) => {
      needs("/proc");
      await using s = await service();
      fs.truncateSync(s.at("served/old"), 2 ** 30);
      const opened = () => [...openDescriptors()].filter((one) => one.endsWith(s.at("served/old")));
      const socket = net.connect(Number(new URL(s.url).port), "127.0.0.1");
      socket.write("GET /old HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".repeat(count));
      await once(socket, "readable");
      socket.destroy();
      await eventually(() => expect(opened()).toEqual([]));
      expect([await ask(s.url, "PUT", "/old", "new"), s.log.mock.calls]).toEqual([[204, ""], []]);
    },
  );
});

describe("the client", () => {
  test.each([
    ["/new", 5, "Stored"],
    ["/new", maxBytes + 1, "Send at most 1000000 bytes"],
    ["/missing/new", 5, "Choose a directory that exists"],
    ["/up/new", 5, "Choose another name"],
  ])("that sends to %s %d bytes says: %s", async (path, size, words) => {
    await using s = await service();
    expect(await uploadInChild(s.url + path, size)).toBe(words);
  });

  test.each([
    ["ENOSPC", "Try again later"],
    ["EIO", "The service is broken"],
  ])("is told of %s, but not where", async (code, words) => {
    await using s = await service(faulty((call) => (call === "write" ? code : "")));
    expect(await uploadInChild(`${s.url}/new`, 5)).toBe(words);
    expect((await ask(s.url, "PUT", "/new", "text"))[1]).not.toMatch(/new|cause/);
  });

  test("does not believe another server's JSON", async () => {
    const other = http.createServer((_, response) =>
      response.writeHead(502).end('{"kind":"TooLarge"}'),
    );
    await once(other.listen(0, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${(other.address() as net.AddressInfo).port}`;
    const said = await uploadInChild(url, 5);
    await once(other.close(), "close");
    expect(said).toBe("The service is broken");
  });
});

describe("the program", () => {
  test("on SIGTERM ends its requests, cleans up, and dies of that signal", async () => {
    const { dir, at } = scratch(layout);
    const before = snapshot(dir);
    const child = spawn(process.execPath, [main, at("served"), "0"], { cwd: repository });
    onTestFinished(() => void child.kill("SIGKILL"));
    const [closed, stderr] = [once(child, "close"), text(child.stderr)];
    const url = String((await once(child.stdout, "data"))[0]).trim();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);

    const upload = await uploadHalf(url, dir);
    fs.writeFileSync(at("served/large"), "");
    fs.truncateSync(at("served/large"), 2 ** 30);
    const download = begin(url, "GET", "/large");
    download.request.end();
    const unread = await download.response;
    fs.unlinkSync(at("served/large"));

    child.kill("SIGTERM");
    expect((await upload.response).statusCode).toBe(503);
    expect([await closed, await stderr, snapshot(dir)]).toEqual([[null, "SIGTERM"], "", before]);
    await expect(buffer(unread)).rejects.toMatchObject({ code: "ECONNRESET" });
    upload.request.destroy();
  });

  test("says why it cannot start", async () => {
    await using s = await service();
    const starts = [[], [s.dir, "http"], [s.at("missing"), "0"], [s.dir, new URL(s.url).port]];
    const runs = starts.map((args) => execute(process.execPath, [main, ...args]));
    expect(await Promise.all(runs)).toMatchObject([
      { status: 64, stderr: expect.stringContaining("give a directory") },
      { status: 64, stderr: expect.stringContaining("give a directory") },
      { status: 66, stderr: expect.stringContaining("missing") },
      { status: 69, stderr: expect.stringContaining("EADDRINUSE") },
    ]);
  });
});

// examples/file-service on node:fs. It confines a path by its text alone, so a link can lead out.
// Usage: node plain-service.js DIRECTORY PORT
import { randomUUID } from "node:crypto";
import fsp from "node:fs/promises";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { syncDirectory } from "./harness.js";

const [top, port] = process.argv.slice(2);

async function download(path, response) {
  const file = await fsp.open(path);
  try {
    if (!(await file.stat()).isFile()) throw new Error("not a file");
    response.setHeader("Content-Type", "application/octet-stream");
    await pipeline(file.createReadStream({ autoClose: false }), response);
  } finally {
    await file.close();
  }
}

async function upload(path, request, response) {
  const temporary = `${path}.${randomUUID()}`;
  await fsp.writeFile(temporary, request, { flag: "wx", flush: true });
  await fsp.rename(temporary, path);
  await syncDirectory(dirname(path));
  response.writeHead(204).end();
}

const server = createServer((request, response) => {
  const path = join(top, join("/", decodeURIComponent(request.url)));
  const work =
    request.method === "GET" ? download(path, response) : upload(path, request, response);
  work.catch(() => response.destroy());
});
server.listen(Number(port), "127.0.0.1", () =>
  console.log(`http://127.0.0.1:${server.address().port}`),
);

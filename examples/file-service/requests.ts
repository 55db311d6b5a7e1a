/** Answers one request: GET downloads a file, and PUT replaces one, whole or not at all. */
import type { IncomingMessage, ServerResponse } from "node:http";
import {
  copy,
  discard,
  fail,
  formatError,
  fromNodeReadable,
  fromNodeWritable,
  hasKind,
  matchSome,
  type Root,
  scoped,
} from "kindfs";
import { fromThrowable } from "neverthrow";

/** What every request shares. */
export interface Service {
  /** No path can leave it, so the paths of requests need no check. */
  readonly root: Root;
  /** The size of the largest upload. */
  readonly maxBytes: number;
  /** Fires when the service is to stop. */
  readonly signal: AbortSignal;
}

const pathOf = fromThrowable(
  (url: string) => `./${decodeURIComponent(url.replace(/\?.*/, ""))}`,
  () => ({ kind: "BadUrl" as const }),
);

const download = ({ root, signal }: Service, path: string, response: ServerResponse) =>
  scoped(async function* (own) {
    const file = yield* own(root.open(path, { signal }));
    // A directory can be opened too. Find that out while a status can still be sent.
    if ((yield* file.stat()).type !== "file") return fail({ kind: "NotAFile" });
    response.setHeader("Content-Type", "application/octet-stream");
    // If the copy fails, the response is broken off, so the client cannot take a part for the whole.
    const body = yield* own(fromNodeWritable(response, { abortOnFailure: true }));
    return copy(file, body, { signal });
  });

/** Settles when the request has been answered, and all that it opened is closed. */
export async function answer(service: Service, request: IncomingMessage, response: ServerResponse) {
  const { root, maxBytes, signal } = service;
  // No scope owns this reader, since closing it would cut the connection that the status needs.
  const body = fromNodeReadable(request);

  const outcome = await scoped(async function* () {
    const path = yield* pathOf(request.url ?? "");
    if (request.method === "GET") return download(service, path, response);
    if (request.method !== "PUT") return fail({ kind: "BadMethod" });
    yield* root.writeFileAtomic(path, body, { maxBytes, signal });
    response.writeHead(204).end();
  });
  if (outcome.isOk()) return;

  const status = matchSome(
    outcome.error,
    {
      BadUrl: () => 400,
      InvalidPath: () => 400,
      PermissionDenied: () => 403,
      NotFound: () => 404,
      NotDirectory: () => 404,
      BadMethod: () => 405,
      IsDirectory: () => 409,
      NotAFile: () => 409,
      TooLarge: () => 413,
      Aborted: () => 503,
      Exhausted: () => 503,
      NoSpace: () => 507,
    },
    (other) => {
      const clientLeft =
        hasKind(other, "BrokenPipe", "UnexpectedEof") || other.code === "ECONNRESET";
      if (!clientLeft) console.error(formatError(other));
      return 500;
    },
  );
  if (response.destroyed) return;
  // The client is told the kind alone. A message may say more about this machine than it should.
  const text = `${outcome.error.kind}\n`;
  response.writeHead(status, { Allow: "GET, PUT", "Content-Length": text.length }).write(text);
  // A client that is still sending may not read the answer until its upload has been taken.
  await copy(body, discard, { signal }).unwrapOr(0);
  response.end();
}

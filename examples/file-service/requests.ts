/** Answers one request: GET downloads a file, and PUT replaces one, whole or not at all. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { copy, discard, fromNodeReadable, fromNodeWritable, type Root, scoped } from "kindfs";
import { definePolicy, forKinds, formatError, kindGroups } from "kindfs/errors";
import { err, fromThrowable } from "neverthrow";
import { ServiceError } from "./errors.js";

const { BadName, BadMethod, Failed, Forbidden, Full, NoFile, TooLarge, TryLater } = ServiceError;

/** What every request shares. No path can leave the root, and the signal stops the service. */
export type Service = { root: Root; maxBytes: number; signal: AbortSignal };

const statuses = {
  BadName: 400,
  Forbidden: 403,
  NoFile: 404,
  BadMethod: 405,
  TooLarge: 413,
  Failed: 500,
  TryLater: 503,
  Full: 507,
};

const policy = definePolicy({
  ...forKinds(["InvalidPath", "IsDirectory"], BadName),
  ...forKinds(["NotFound", "NotDirectory"], NoFile),
  ...forKinds(kindGroups.denied, Forbidden),
  ...forKinds([...kindGroups.transient, ...kindGroups.cancelled, "UnexpectedEof"], TryLater),
  ...forKinds(kindGroups.unexpected, Failed),
  NoSpace: Full,
  // A client that has left is no failure of the service.
  Io: (e) => (e.code === "ECONNRESET" ? TryLater() : Failed()),
});

const pathOf = fromThrowable(
  (url: string) => `./${decodeURIComponent(url.replace(/\?.*/, ""))}`,
  BadName,
);

/** Settles when the request has been answered, and all that it opened is closed. */
export async function answer(service: Service, request: IncomingMessage, response: ServerResponse) {
  const { root, maxBytes, signal } = service;
  // No scope owns this reader, since closing it would cut the connection that the status needs.
  const body = fromNodeReadable(request);

  const outcome = await scoped(async function* (own) {
    const path = yield* pathOf(request.url ?? "");
    if (request.method === "PUT")
      return root
        .writeFileAtomic(path, body, { maxBytes, signal })
        .map(() => response.writeHead(204).end());
    if (request.method !== "GET") return err(BadMethod());
    const file = yield* own(root.open(path, { signal }));
    // A directory can be opened too. Find that out while a status can still be sent.
    if ((yield* file.stat()).type !== "file") return err(BadName());
    response.setHeader("Content-Type", "application/octet-stream");
    // If the copy fails, the response is broken off, so the client cannot take a part for the whole.
    return copy(file, yield* own(fromNodeWritable(response, { abortOnFailure: true })), { signal });
  }).mapErr(policy({ TooLarge: () => TooLarge({ maxBytes }) }));
  if (outcome.isOk()) return;

  if (outcome.error.kind === "Failed") console.error(formatError(outcome.error));
  if (response.destroyed) return;
  // `encode` leaves out the cause, which has this machine's paths.
  const json = Buffer.from(JSON.stringify(ServiceError.encode(outcome.error)));
  response.setHeader("Content-Type", "application/json").setHeader("Allow", "GET, PUT");
  response.writeHead(statuses[outcome.error.kind], { "Content-Length": json.length }).write(json);
  // A client that is still sending may not read the answer until its upload has been taken.
  await copy(body, discard, { signal }).unwrapOr(0);
  response.end();
}

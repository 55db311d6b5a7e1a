/** The HTTP server as a resource, which a scope can own. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { ResultAsync } from "neverthrow";
import { answer, type Service } from "./requests.js";

/** Listens on 127.0.0.1. Port 0 stands for any free port. */
export function listen(service: Service, port: number) {
  const answering = new Set<Promise<void>>();
  const server = createServer((request, response) => {
    const begin = () => {
      const done = answer(service, request, response).finally(() => answering.delete(done));
      answering.add(done);
    };
    // A response that is queued behind another is never told that its client has left.
    if (response.socket) begin();
    else response.once("socket", begin);
  });

  /** Takes no more connections, and lets the requests in hand clean up before it cuts the rest. */
  async function stop() {
    server.close();
    while (answering.size > 0) await Promise.all(answering);
    server.closeAllConnections();
  }

  const start = ResultAsync.fromThrowable(
    () => once(server.listen(port, "127.0.0.1"), "listening"),
    (cause) => ({ kind: "CannotListen" as const, message: String(cause) }),
  );
  return start().map(() => ({
    // Sound: a server that listens on TCP has such an address.
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => ResultAsync.fromSafePromise(stop()),
  }));
}

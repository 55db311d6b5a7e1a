/** Serves a directory on 127.0.0.1 until SIGINT or SIGTERM. Usage: `node main.js DIRECTORY [PORT]` */
import { once } from "node:events";
import { fail, openRoot, scoped, stdout } from "kindfs";
import { runMain } from "kindfs/os";
import { listen } from "./server.js";

const [directory, port = "8080"] = process.argv.slice(2);
const maxBytes = 16 * 2 ** 20;

await runMain(
  (signal) =>
    scoped(async function* (own) {
      if (directory === undefined || !/^\d+$/.test(port))
        return fail({ kind: "Usage", message: "give a directory, and optionally a port" });
      // A scope closes in reverse order, so the root outlives the last request.
      const root = yield* own(openRoot(directory));
      const server = yield* own(listen({ root, maxBytes, signal }, Number(port)));
      yield* stdout.write(`${server.url}\n`);
      if (!signal.aborted) await once(signal, "abort");
    }),
  { Usage: 64, NotFound: 66, CannotListen: 69 },
);

/** A client of the service. Like errors.ts, it needs no Node. */
import { fail, forKinds, match } from "kindfs/errors";
import { ok, ResultAsync, safeTry } from "neverthrow";
import { ServiceError } from "./errors.js";

const unreachable = (cause: unknown) => ({ kind: "Unreachable" as const, cause });

/** Stores a file, and returns words for what happened. A kind that has no case does not compile. */
export const upload = (url: string, body: string) =>
  safeTry(async function* () {
    const response = yield* ResultAsync.fromPromise(
      fetch(url, { method: "PUT", body }),
      unreachable,
    );
    if (response.ok) return ok();
    const json: unknown = yield* ResultAsync.fromPromise(response.json(), unreachable);
    return ServiceError.decode(json).andThen(fail);
  }).match(
    () => "Stored",
    match({
      TooLarge: (e) => `Send at most ${e.maxBytes} bytes`,
      NoFile: () => "Choose a directory that exists",
      ...forKinds(["BadName", "Forbidden"], () => "Choose another name"),
      ...forKinds(["TryLater", "Full", "Unreachable"], () => "Try again later"),
      ...forKinds(["BadMethod", "Failed", "InvalidShape"], () => "The service is broken"),
    }),
  );

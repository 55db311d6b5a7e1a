/**
 * A Windows console takes the bytes of a plain read or write to be in an old code page. Node's own
 * streams speak Unicode to it, so the standard streams go through those.
 */
import { waitFor } from "../../operation/signal.js";
import { awaitPromise, type Steps } from "../../operation/steps.js";
import { isWindows } from "../../paths/windows.js";

function outputStream(fd: number): NodeJS.WriteStream {
  return fd === 2 ? process.stderr : process.stdout;
}

/** Whether a descriptor is a standard stream on a Windows console. */
export function isConsole(file: {
  readonly isStandard: boolean;
  readonly number: number;
}): boolean {
  if (!isWindows || !file.isStandard) return false;
  return file.number === 0 ? process.stdin.isTTY : outputStream(file.number).isTTY;
}

/** Writes UTF-8 to standard output or error. A character may be split between two writes. */
export function writeConsole(fd: number, data: Uint8Array): Steps<number> {
  const stream = outputStream(fd);
  return awaitPromise(
    "a console",
    () =>
      new Promise((resolve, reject) => {
        stream.write(data, (error) => {
          if (!error) return resolve(data.length);
          // The stream is about to emit it too, which would end the process if no one listened.
          stream.once("error", () => undefined);
          reject(error);
        });
      }),
  );
}

/** Reads UTF-8 from standard input, and gives 0 at its end. What does not fit stays for the next read. */
export async function readConsole(buffer: Uint8Array, signal: AbortSignal): Promise<number> {
  const { stdin } = process;
  if (stdin.errored) throw stdin.errored;
  if (stdin.readableEnded) return 0;
  const outcome = await waitFor<number | Error>(signal, (done) => {
    const stop = (): void => {
      stdin.pause().off("data", take).off("end", end).off("error", end);
    };
    const end = (last: number | Error = 0): void => {
      stop();
      done(last);
    };
    const take = (chunk: Buffer | string): void => {
      const bytes = Buffer.from(chunk);
      const count = bytes.copy(buffer);
      end(count);
      if (count < bytes.length) stdin.unshift(bytes.subarray(count));
    };
    stdin.on("data", take).on("end", end).on("error", end).resume();
    return stop;
  });
  if (typeof outcome !== "number") throw outcome;
  return outcome;
}

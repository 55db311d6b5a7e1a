/** Standard input, output and error. */
import { ResultAsync } from "neverthrow";
import { hostDriver } from "../driver/host-driver.js";
import { hasQueuedOutput } from "../driver/node/pipes.js";
import type { FsError } from "../errors/kinds.js";
import type { Op, Row } from "../errors/rows.js";
import type { FileInfo } from "../files/info.js";
import type { CancellableReader, CancellableWriter, SignalOptions } from "../io/contracts.js";
import { attempt, Call } from "../operation/call.js";
import { captureOrigin, runDeferred } from "../operation/trace/origin.js";
import { sleep } from "../operation/signal.js";
import { runWaiting } from "../operation/steps.js";
import type { File } from "./file-interfaces.js";
import { adopt } from "./open.js";

/** What the three standard streams have. They stay open for the life of the process. */
export interface StandardStream {
  /** `/dev/stdin`, `/dev/stdout` or `/dev/stderr`. */
  readonly name: string;
  readonly fd: number;
  /** Describes what the stream is joined to: a `"file"`, a `"fifo"`, a `"charDevice"`, ... */
  stat(): ResultAsync<FileInfo, FsError<Row<"file.stat">>>;
}

/** The type of {@link stdin}. */
export interface StandardInput extends StandardStream, CancellableReader<FsError<Row<"read">>> {}
/** The type of {@link stdout} and {@link stderr}. */
export interface StandardOutput extends StandardStream, CancellableWriter<FsError<Row<"write">>> {}

/** A standard stream. It adopts its descriptor at the first call, and again after a failure to. */
function standardStream(fd: number, name: string): StandardInput & StandardOutput {
  let opening: Promise<File> | undefined;
  const onFile = <T, E>(op: Op, work: (file: File) => ResultAsync<T, E>): ResultAsync<T, E> => {
    const origin = captureOrigin();
    opening ??= runWaiting(adopt(hostDriver, fd, name, undefined));
    const failed = (thrown: unknown): ResultAsync<T, E> => {
      opening = undefined;
      // The cast is safe because `op` is the operation that `work` would have run, with the same row.
      return attempt(new Call(op, name, undefined, origin), undefined, () =>
        Promise.reject(thrown),
      ) as ResultAsync<T, E>;
    };
    return new ResultAsync(opening.then((file) => runDeferred(origin, () => work(file)), failed));
  };
  // The cast is safe because each call is passed on as it came, and meets the same overload of File.
  return {
    name,
    fd,
    stat: () => onFile("file.stat", (file) => file.stat()),
    read: (buffer: Uint8Array, options: SignalOptions) =>
      onFile("read", (file) => file.read(buffer, options)),
    write: (data: Uint8Array | string, options: SignalOptions) =>
      onFile("write", (file) => file.write(data, options)),
  } as StandardInput & StandardOutput;
}

/** Standard input. It reads no further than it is asked to, so the process can exit after any read. */
export const stdin: StandardInput = /* @__PURE__ */ standardStream(0, "/dev/stdin");
/** Standard output, unbuffered. If the reader has gone, a write gives `BrokenPipe`. */
export const stdout: StandardOutput = /* @__PURE__ */ standardStream(1, "/dev/stdout");
/** Standard error, unbuffered. */
export const stderr: StandardOutput = /* @__PURE__ */ standardStream(2, "/dev/stderr");

/** How often to look whether Node still has output queued. */
const pollMs = 2;

/** Settles when all that was written so far, by {@link stdout}, {@link stderr} or `console`, has gone out. */
export async function outputWritten(): Promise<void> {
  void (await Promise.all([stdout.write(""), stderr.write("")]));
  while (hasQueuedOutput(1) || hasQueuedOutput(2)) await sleep(pollMs);
}

/** Converts between web streams and readers and writers. */
import { toError } from "../../errors/printing/causes.js";
import { suppress } from "../../errors/details.js";
import { withMethod } from "../../operation/arguments.js";
import { waitUnlessAborted } from "../../operation/signal.js";
import type { Reader, Writer } from "../contracts.js";
import {
  abortsOnFailure,
  type AdapterOptions,
  ChunkReader,
  type OwnBytes,
  type StreamReader,
  type StreamWriter,
  type StreamWriterOptions,
} from "./chunk-reader.js";
import { ChunkWriter } from "./chunk-writer.js";
import { chunksOf, type Close, closerOf, sendTo } from "./outbound.js";

// These two are aliases, and not exported, so that the compiler spells them out in a user's declarations.

/** As much of a web `ReadableStream` as kindfs uses, so that the DOM's type and Node's both fit. */
type WebReadable = {
  getReader(): {
    read(): Promise<{ readonly done: boolean; readonly value?: Uint8Array | undefined }>;
    cancel(): Promise<void>;
  };
};

/** As much of a web `WritableStream` as kindfs uses. */
type WebWritable = {
  getWriter(): {
    write(chunk: OwnBytes): Promise<void>;
    close(): Promise<void>;
    abort(reason: unknown): Promise<void>;
  };
};

/** Reads from a web stream, such as a `Response`'s body, and locks it. Closing cancels it. */
export function fromWebReadable(stream: WebReadable): StreamReader {
  return new ChunkReader(() => {
    const reader = withMethod("the stream", stream, "getReader").getReader();
    let pending: ReturnType<typeof reader.read> | undefined;
    let failed = false;
    return {
      async next(signal) {
        // A read that a signal interrupted is taken up again, so that its chunk is not lost.
        pending ??= reader.read();
        const reading = pending;
        const [settled] = await waitUnlessAborted(Promise.allSettled([reading]), signal);
        pending = undefined;
        failed = settled.status === "rejected";
        const { done, value } = await reading;
        return done ? null : value;
      },
      // Cancelling a stream that has failed only repeats the error that a read has reported.
      cancel: () => (failed ? Promise.resolve() : reader.cancel()),
    };
  });
}

/** Writes to a web stream, which `abortOnFailure` aborts if the writer's scope fails. */
export function fromWebWritable(
  stream: WebWritable,
  options: StreamWriterOptions | undefined,
): StreamWriter;
/** Writes to a web stream, and locks it. Each write waits until the stream has dealt with it. */
export function fromWebWritable(stream: WebWritable): StreamWriter;
// The default keeps `length` at 1, which a curry goes by.
export function fromWebWritable(
  stream: WebWritable,
  options: StreamWriterOptions = {},
): StreamWriter {
  return new ChunkWriter(() => {
    const abortOnFailure = abortsOnFailure(options);
    const writer = withMethod("the stream", stream, "getWriter").getWriter();
    return {
      abortOnFailure,
      write: (chunk) => writer.write(chunk),
      // `abort` is not awaited: it settles only after a write that is under way, which may be never.
      abort: (reason) => void writer.abort(toError(reason)).catch(() => undefined),
      // A stream that has failed refuses to close, and keeps the reason in `closed`.
      end: () =>
        writer.close().catch(async (refusal: unknown) => {
          await (writer as { closed?: Promise<void> }).closed;
          throw refusal;
        }),
    };
  });
}

/** The host's classes of streams, which its `fetch` takes, or Node's where it has none, as in jsdom. */
function webStreams(): Pick<typeof globalThis, "ReadableStream" | "WritableStream"> {
  if (typeof ReadableStream === "function" && typeof WritableStream === "function")
    return { ReadableStream, WritableStream };
  return process.getBuiltinModule("node:stream/web");
}

/** Closes after a failure, and throws that failure. */
async function failAfter(error: unknown, close: Close): Promise<never> {
  throw await close(error).then(
    () => error,
    (later: unknown) => suppress(error, later),
  );
}

/** A web stream that reads from a reader when it is pulled. An `Err` errors it, by `toError`. */
export function toWebReadable(
  reader: Reader<unknown>,
  options?: AdapterOptions,
): ReadableStream<OwnBytes> {
  const next = chunksOf(reader);
  const close = closerOf(reader, options);
  return new (webStreams().ReadableStream)<OwnBytes>(
    {
      async pull(controller) {
        const chunk = await next().catch((error: unknown) => failAfter(error, close));
        if (chunk) return controller.enqueue(chunk);
        await close();
        controller.close();
      },
      cancel: () => close(),
    },
    { highWaterMark: 0 },
  );
}

/** A web stream that writes to a writer. It closes only once the writer has closed well. */
export function toWebWritable(
  writer: Writer<unknown>,
  options?: AdapterOptions,
): WritableStream<Uint8Array> {
  const close = closerOf(writer, options);
  return new (webStreams().WritableStream)<Uint8Array>({
    write: (chunk) => sendTo(writer, chunk).catch((error: unknown) => failAfter(error, close)),
    close: () => close(),
    abort: (reason: unknown) => close(reason ?? "the stream was aborted"),
  });
}

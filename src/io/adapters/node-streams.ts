/** Converts between Node's streams and readers and writers. */
import type { Readable, Writable } from "node:stream";
import { Condition } from "../../async/condition.js";
import { toError } from "../../errors/printing/causes.js";
import { field } from "../../errors/classify.js";
import { suppress } from "../../errors/details.js";
import { fault } from "../../errors/fault.js";
import { withMethod } from "../../operation/arguments.js";
import { waitAtMost } from "../../operation/signal.js";
import type { Reader, Writer } from "../contracts.js";
import {
  abortsOnFailure,
  type AdapterOptions,
  type ChunkSink,
  type ChunkSource,
  ChunkReader,
  type StreamReader,
  type StreamWriter,
  type StreamWriterOptions,
} from "./chunk-reader.js";
import { ChunkWriter } from "./chunk-writer.js";
import { chunksOf, type Close, closerOf, sendTo } from "./outbound.js";

/** Loaded when an adapter is first made, so that importing kindfs does not pay for it. */
const streams = (): typeof import("node:stream") => process.getBuiltinModule("node:stream");

/** How long to wait for a destroyed stream to close. With `emitClose: false` it never says so. */
const closeWaitMs = 1000;

/** The chunks of a Node stream. */
export function nodeSource(stream: Readable): ChunkSource {
  withMethod("the stream", stream, "pipe");
  const changed = new Condition();
  let end: { error: unknown } | undefined;
  // This also listens for errors from now on, so that none can crash the process.
  streams().finished(stream, { writable: false }, (error) => {
    end = { error };
    changed.notifyAll();
  });
  stream.on("readable", changed.notifyAll);
  return {
    async next(signal) {
      for (;;) {
        const chunk: unknown = stream.read();
        if (typeof chunk === "string") return Buffer.from(chunk, stream.readableEncoding ?? "utf8");
        if (chunk !== null) return chunk;
        if (end?.error) throw end.error;
        if (end) return null;
        await changed.wait(signal);
      }
    },
    async cancel() {
      if (stream.closed) return;
      const gone = new Promise((resolve) => streams().finished(stream, resolve));
      if (!stream.destroy().closed) await waitAtMost(closeWaitMs, gone);
    },
  };
}

/**
 * A Node stream as a place for chunks. `mayVanish` is for a child's input, which Node destroys when
 * the child ends (`onexit` in lib/internal/child_process.js). Every write has had its own answer by
 * then, so closing it is no failure.
 */
export function nodeSink(stream: Writable, mayVanish = false): ChunkSink {
  withMethod("the stream", stream, "end");
  const changed = new Condition();
  let end: { error: Error | null | undefined } | undefined;
  streams().finished(stream, { readable: false }, (error) => {
    end = { error };
    changed.notifyAll();
  });
  const failure = (error: Error | null | undefined): unknown => {
    const code = (error as NodeJS.ErrnoException | null | undefined)?.code ?? "";
    const gone = !error || /^ERR_STREAM_(PREMATURE_CLOSE|DESTROYED|WRITE_AFTER_END)$/.test(code);
    return gone ? fault("EPIPE", "the stream has closed") : error;
  };
  return {
    async write(chunk) {
      let taken: typeof end;
      if (!end) {
        stream.write(chunk, (error) => {
          taken = { error };
          changed.notifyAll();
        });
      }
      // A stream that is destroyed may never call back.
      while (!taken && !end) await changed.wait();
      if (!taken || taken.error) throw failure(end?.error ?? taken?.error);
    },
    async end() {
      if (!end && !stream.destroyed) stream.end();
      while (!end) await changed.wait();
      if (end.error && !mayVanish) throw failure(end.error);
    },
    abort: (reason) => void stream.destroy(toError(reason)),
  };
}

/**
 * Reads from a Node stream, no faster than the caller does. A stream that is destroyed before its
 * end gives `UnexpectedEof`. Closing the reader destroys the stream, both halves if it is a duplex.
 */
export function fromNodeReadable(stream: Readable): StreamReader {
  return new ChunkReader(() => nodeSource(stream));
}

/**
 * Destroying a socket looks like a clean end to its peer. So it does to the client of an HTTP/1
 * response that is not sent in chunks, as one to HTTP/1.0 is not. A reset tells them.
 */
function resetConnection(stream: Writable): void {
  const socket = field(stream, "chunkedEncoding") === false ? field(stream, "socket") : stream;
  const reset = field(socket, "resetAndDestroy");
  try {
    if (typeof reset === "function") reset.call(socket);
  } catch {
    // `resetAndDestroy` in Node's lib/net.js throws for any socket but a plain TCP one.
  }
}

/** Writes to a Node stream, which `abortOnFailure` destroys if the writer's scope fails. */
export function fromNodeWritable(
  stream: Writable,
  options: StreamWriterOptions | undefined,
): StreamWriter;
/** Writes to a Node stream. Each write waits until the stream has dealt with it. */
export function fromNodeWritable(stream: Writable): StreamWriter;
// The default keeps `length` at 1, which a curry goes by.
export function fromNodeWritable(
  stream: Writable,
  options: StreamWriterOptions = {},
): StreamWriter {
  return new ChunkWriter(() => {
    const sink = nodeSink(stream);
    if (!abortsOnFailure(options)) return sink;
    const abort: ChunkSink["abort"] = (reason) => {
      resetConnection(stream);
      return sink.abort(reason);
    };
    return { ...sink, abort, abortOnFailure: true };
  });
}

type Done = (error?: Error | null) => void;

function destroyer(close: Close): (error: Error | null, done: Done) => void {
  return (error, done) => {
    // After a proper end the writer has been closed already, so this is a stream that stopped short.
    close(error ?? "the stream was destroyed").then(
      () => done(error),
      (later: unknown) => done(error ? suppress(error, later) : toError(later)),
    );
  };
}

/** A Node stream that reads from a reader. An `Err` destroys it with that error, by `toError`. */
export function toNodeReadable(reader: Reader<unknown>, options?: AdapterOptions): Readable {
  const next = chunksOf(reader);
  return new (streams().Readable)({
    read() {
      next().then(
        (chunk) => this.push(chunk),
        (error: unknown) => this.destroy(toError(error)),
      );
    },
    destroy: destroyer(closerOf(reader, options)),
  });
}

/** A Node stream that writes to a writer. It finishes only once the writer has closed well. */
export function toNodeWritable(writer: Writer<unknown>, options?: AdapterOptions): Writable {
  const close = closerOf(writer, options);
  const report = (step: Promise<void>, done: Done): void => {
    step.then(
      () => done(),
      (error: unknown) => done(toError(error)),
    );
  };
  return new (streams().Writable)({
    write: (chunk, _, done) => report(sendTo(writer, chunk), done),
    final: (done) => report(close(), done),
    destroy: destroyer(close),
  });
}

/** A child's standard streams, as the sink and sources behind its writer and readers. */
import type { Readable } from "node:stream";
import { fault } from "../errors/fault.js";
import type { ChunkSink, ChunkSource } from "../io/adapters/chunk-reader.js";
import { nodeSink, nodeSource } from "../io/adapters/node-streams.js";
import { nextTurn } from "../operation/event-loop.js";
import { onAbort } from "../operation/signal.js";
import type { Child } from "./child.js";

/** How long a read of a stopped child's output waits for more. */
const afterStopMs = 100;

const done = (): Promise<void> => Promise.resolve();
const noOutput = { next: () => Promise.resolve(null), cancel: done };
const noInput = {
  write: () => Promise.reject(fault("EPIPE", "the input is not piped")),
  end: done,
  abort: () => undefined,
};

/**
 * A child's input. However a pipe is closed, the child sees a clean end. So the only way to break
 * it off is to stop the child first, unless it has closed its own end.
 */
export function inputOf(child: Child): ChunkSink {
  const { stdin } = child.node;
  if (stdin === null) return noInput;
  const sink = nodeSink(stdin, true);
  const abort = async (reason: unknown): Promise<void> => {
    try {
      if (stdin.writable) await child.stop();
    } finally {
      await sink.abort(reason);
    }
  };
  return { ...sink, abort, abortOnFailure: true };
}

/** A child's output. Once it has been stopped, what it wrote can be read, but nothing is waited for. */
export function outputOf(stream: Readable | null, stopped: AbortSignal): ChunkSource {
  if (stream === null) return noOutput;
  const source = nodeSource(stream);
  return {
    cancel: () => source.cancel(),
    async next(signal) {
      let timer: NodeJS.Timeout | undefined;
      const destroyIfWaiting = (): void => {
        if (timer) stream.destroy();
      };
      // A child of its own may hold the pipe open for ever. One more turn lets waiting output be read.
      const giveUp = (): void => {
        timer = setTimeout(() => void nextTurn().then(destroyIfWaiting), afterStopMs);
      };
      if (stopped.aborted) giveUp();
      const forget = onAbort(stopped, giveUp);
      try {
        return await source.next(signal);
      } finally {
        forget();
        clearTimeout(timer);
        timer = undefined;
      }
    },
  };
}

/** What the adapters to Node's and the web's streams have in common. Those speak in `Error`s. */
import { toError } from "../../errors/printing/causes.js";
import type { Op } from "../../errors/rows.js";
import { abandonWriter, releaseResource } from "../../flow/resource.js";
import { data as toBytes } from "../../operation/arguments.js";
import { attempt, Call } from "../../operation/call.js";
import { valueFrom } from "../../operation/outcome.js";
import type { Reader, Writer } from "../contracts.js";
import { cancellable, chunkSize, readSome, writeAll } from "../transfer.js";
import type { AdapterOptions, OwnBytes } from "./chunk-reader.js";

async function orThrow<T>(op: Op, work: () => Promise<T>): Promise<T> {
  const outcome = await attempt(new Call(op), undefined, work);
  if (outcome.isErr()) throw toError(outcome.error);
  return outcome.value;
}

/** A function that gives a reader's next chunk in memory of its own, or `null` at the end. */
export function chunksOf(reader: Reader<unknown>): () => Promise<OwnBytes | null> {
  let spare: Buffer<ArrayBuffer> | undefined;
  return () =>
    orThrow("stream.read", async () => {
      spare ??= Buffer.allocUnsafeSlow(chunkSize);
      const buffer = spare;
      const count = await cancellable(undefined, () => readSome(reader, buffer));
      if (count === 0) return null;
      // A short chunk is copied, and a full one is given away with its buffer.
      if (count < chunkSize) return Buffer.from(new Uint8Array(buffer.subarray(0, count)).buffer);
      spare = undefined;
      return buffer;
    });
}

/** Writes one chunk of a stream to a writer. */
export function sendTo(writer: Writer<unknown>, chunk: unknown): Promise<void> {
  return orThrow("stream.write", () => writeAll(writer, toBytes(chunk)));
}

/** Closes a reader or writer, once. `failure` is why a stream stopped before its end, if it did. */
export type Close = (failure?: unknown) => Promise<void>;

/** The {@link Close} of an adapter, which does nothing if that is what the options say. */
export function closerOf(held: unknown, options: AdapterOptions | undefined): Close {
  let closing: Promise<void> | undefined;
  const close = async (failure: unknown): Promise<void> => {
    if (options?.autoClose !== false)
      await valueFrom(() =>
        failure === undefined ? releaseResource(held) : abandonWriter(held, failure),
      );
  };
  return (failure) => {
    // Only the first caller is told of a failed close.
    if (closing) return closing.catch(() => undefined);
    closing = orThrow("stream.close", () => close(failure));
    return closing;
  };
}

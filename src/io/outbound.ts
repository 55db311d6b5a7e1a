/** What the adapters to Node's and the web's streams have in common. Those speak in `Error`s. */
import { toError } from "../errors/causes.js";
import type { Op } from "../errors/rows.js";
import { data as toBytes } from "../flow/arguments.js";
import { attempt, Call } from "../flow/call.js";
import { valueFrom } from "../flow/outcome.js";
import { releaseOf } from "../flow/resource.js";
import type { Reader, Writer } from "./contracts.js";
import type { AdapterOptions } from "./foreign.js";
import { chunkSize, readSome, writeAll } from "./transfer.js";

async function orThrow<T>(op: Op, work: () => Promise<T>): Promise<T> {
  const outcome = await attempt(new Call(op), undefined, work);
  if (outcome.isErr()) throw toError(outcome.error);
  return outcome.value;
}

/** A function that gives a reader's next chunk in memory of its own, or `null` at the end. */
export function chunksOf(reader: Reader<unknown>): () => Promise<Buffer | null> {
  let spare: Buffer | undefined;
  return () =>
    orThrow("stream.read", async () => {
      const buffer = (spare ??= Buffer.allocUnsafeSlow(chunkSize));
      const count = await readSome(reader, buffer);
      if (count < chunkSize)
        return count === 0 ? null : Buffer.from(new Uint8Array(buffer.subarray(0, count)).buffer);
      spare = undefined;
      return buffer;
    });
}

/** Writes one chunk of a stream to a writer. */
export function sendTo(writer: Writer<unknown>, chunk: unknown): Promise<void> {
  return orThrow("stream.write", () => writeAll(writer, toBytes(chunk)));
}

/** A function that closes a reader or writer the first time that it is called, if that is wanted. */
export function closerOf(held: unknown, options: AdapterOptions | undefined): () => Promise<void> {
  let closing: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    if (options?.autoClose !== false) await valueFrom(() => releaseOf(held));
  };
  return () => closing?.catch(() => undefined) ?? (closing = orThrow("stream.close", close));
}

import fc from "fast-check";
import { bytesReader, type Reader } from "kindfs";

/** Sizes for successive reads. */
export const chunkings = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 6 });

/** A reader of the content whose reads have the given sizes, round and round. */
export function chunked(content: Uint8Array | string, sizes: number[]): Reader<never> {
  const source = bytesReader(content);
  let reads = 0;
  return { read: (buffer) => source.read(buffer.subarray(0, sizes[reads++ % sizes.length])) };
}

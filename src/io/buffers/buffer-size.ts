/** The `size` option of a buffered reader or writer. */
import { field } from "../../errors/classify.js";

/** The options of a buffered reader or writer. */
export interface BufferOptions {
  /** The buffer's size in bytes, up to 64 MiB; or else 64 KiB for a reader and 256 KiB for a writer. */
  readonly size?: number | undefined;
}

const maxSize = 64 * 2 ** 20;

/** The size to use. It changes speed and never results, so a bad one is no error, as in Go. */
export function bufferSizeOf(options: BufferOptions | undefined, usual: number): number {
  const size = field(options, "size");
  return typeof size === "number" && size >= 1 && size <= maxSize ? Math.floor(size) : usual;
}

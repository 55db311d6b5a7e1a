/** Short strings are joined up to about this many bytes before they are encoded. */
const joinUpTo = 4096;

/** The bytes that a buffered writer holds. Encoding many short strings at once is cheaper than one by one. */
export class WriteBuffer {
  private readonly bytes: Buffer;
  private encoded = 0;
  private text = "";
  /** In bytes, the text included. */
  length = 0;

  constructor(readonly size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size);
  }

  /** Adds data and gives its length in bytes, or gives -1 if there is no room for it. */
  add(data: Uint8Array | string): number {
    const count = typeof data === "string" ? Buffer.byteLength(data) : data.length;
    if (count > this.size - this.length) return -1;
    // Only text that is not ASCII can end in half of a pair, which must not meet another half.
    if (typeof data === "string") this.text += count === data.length ? data : data.toWellFormed();
    else {
      this.encode();
      this.bytes.set(data, this.length);
      this.encoded += count;
    }
    this.length += count;
    if (this.length - this.encoded > joinUpTo) this.encode();
    return count;
  }

  /** All that it holds, valid until it is emptied. */
  view(): Buffer {
    this.encode();
    return this.bytes.subarray(0, this.length);
  }

  empty(): void {
    this.length = this.encoded = 0;
  }

  private encode(): void {
    if (this.text !== "") this.encoded += this.bytes.write(this.text, this.encoded);
    this.text = "";
  }
}

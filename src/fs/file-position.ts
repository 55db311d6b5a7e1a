import { fault } from "../errors/fault.js";
import type { Whence } from "../io/contracts.js";
import { positionAt } from "../io/position.js";
import type { Descriptor } from "./descriptor.js";

/**
 * The position of an open file. Node has no `lseek`, so reads and writes use the kernel's position,
 * which a child process shares, until the first real `seek`; after that they state their own.
 */
export class FilePosition {
  /** `undefined` where it is not known: in an adopted descriptor. `"end"` after an append. */
  private value: number | "end" | undefined;
  private detached = false;

  constructor(
    private readonly file: Descriptor,
    adopted: boolean,
  ) {
    this.value = adopted ? undefined : 0;
  }

  /** The position to give a read or write; `null` for the kernel's. */
  get explicit(): number | null {
    return this.detached && typeof this.value === "number" ? this.value : null;
  }

  advance(count: number): void {
    if (typeof this.value === "number") this.value += count;
  }

  /** An append has put the kernel's position at the end, wherever that is. */
  appended(): void {
    this.value = "end";
    this.detached = false;
  }

  async seek(offset: number, whence: Whence): Promise<number> {
    if (!this.file.canSeek) throw fault("ESPIPE");
    const size = async (): Promise<number> => (await this.file.stat()).size;
    const current = async (): Promise<number> => {
      const known = this.value ?? (await this.file.kernelState())?.position;
      if (known === undefined)
        throw fault("ENOTSUP", "the position of an adopted descriptor cannot be read here");
      return known === "end" ? size() : known;
    };
    if (whence === "current" && offset === 0) return current();
    const base = whence === "start" ? 0 : await (whence === "end" ? size() : current());
    this.value = positionAt(base, offset);
    this.detached = true;
    return this.value;
  }
}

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

  /** Fixes where the last append ended, which must be done before the end is moved. */
  async settle(): Promise<void> {
    if (this.value !== "end") return;
    this.value = (await this.file.kernelState())?.position ?? (await this.file.stat()).size;
  }

  async seek(offset: number, whence: Whence): Promise<number> {
    if (!this.file.canSeek) throw fault("ESPIPE");
    let base = 0;
    if (whence === "end") base = (await this.file.stat()).size;
    if (whence === "current") {
      base = await this.current();
      if (offset === 0) return base;
    }
    this.value = positionAt(base, offset);
    this.detached = true;
    return this.value;
  }

  private async current(): Promise<number> {
    await this.settle();
    const known = this.value ?? (await this.file.kernelState())?.position;
    if (typeof known === "number") return known;
    throw fault("ENOTSUP", "the position of an adopted descriptor cannot be read on this system");
  }
}

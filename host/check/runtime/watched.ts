import type { Findings } from "./findings.js";
import type { Ledger } from "./ledger.js";
import type { Shadow } from "./shadow.js";
import type { Tracer } from "./tracer.js";

/** One memory and what is known of it, shared by all the modules that use it. */
export class Watched {
  /** Set as soon as the first module is instantiated, which is before any code runs. */
  memory!: WebAssembly.Memory;
  nullPageEnd = 0;
  /** True while the allocator runs. What it does then is its own business. */
  inAllocator = false;
  #bytes = new Uint8Array();

  constructor(
    readonly shadow: Shadow,
    readonly ledger: Ledger,
    readonly tracer: Tracer,
    readonly findings: Findings,
  ) {}

  get bytes(): Uint8Array {
    // Growing the memory empties the old array.
    return this.#bytes.length > 0
      ? this.#bytes
      : (this.#bytes = new Uint8Array(this.memory.buffer));
  }

  word(address: number): number {
    return new DataView(this.bytes.buffer).getUint32(address, true);
  }

  setWord(address: number, value: number): void {
    const { bytes } = this;
    for (let i = 0; i < 4; i++) bytes[address + i] = value >>> (8 * i);
  }
}

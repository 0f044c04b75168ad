import type { BlockList } from "../block-list.js";

const PAGE_BITS = 7;

/** Finds the block at an address in a few steps. It is asked about every word of a heap. */
export class Locator {
  readonly #starts: Uint32Array;
  readonly #sizes: Uint32Array;
  readonly #low: number;
  readonly #high: number;
  /** For each page from `#low`, the last block that starts at or before it. */
  readonly #pages: Uint32Array;

  constructor({ columns: { address, size } }: BlockList) {
    [this.#starts, this.#sizes] = [address, size];
    this.#low = address[0] ?? 1;
    this.#high = address.length > 0 ? address.at(-1)! + size.at(-1)! : 0;
    this.#pages = new Uint32Array((Math.max(0, this.#high - this.#low) >>> PAGE_BITS) + 1);
    for (let page = 0, index = 0; page < this.#pages.length; page++) {
      const start = this.#low + page * 2 ** PAGE_BITS;
      while (index + 1 < address.length && address[index + 1]! <= start) index++;
      this.#pages[page] = index;
    }
  }

  /** The position of the block that an address is in or just past, or -1. */
  indexOf(address: number): number {
    if (address < this.#low || address > this.#high) return -1;
    const starts = this.#starts;
    let index = this.#pages[(address - this.#low) >>> PAGE_BITS]!;
    while (index + 1 < starts.length && starts[index + 1]! <= address) index++;
    return address <= starts[index]! + this.#sizes[index]! ? index : -1;
  }
}

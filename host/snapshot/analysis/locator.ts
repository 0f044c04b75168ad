import type { BlockList } from "../block-list.js";
import { WORD } from "./slots.js";

const PAGE_BITS = 7;
const PREFETCHED_BYTES = 64;
/** How many blocks to prefetch for at a time. */
export const BATCH = 32;
const START = 0;
const END = 1;
const KIND = 2;
const FREED = 3;
const ROW = 4;

/**
 * Finds the block at an address. It is asked about every word of a heap, in no order, and the time
 * goes in missing the cache. So what is then asked about a block lies beside its address.
 */
export class Locator {
  readonly #rows: Uint32Array;
  readonly #low: number;
  readonly #high: number;
  /** For each page from `#low`, the last block that starts at or before it. */
  readonly #pages: Uint32Array;
  /** Keeps the compiler from dropping the loads of `prefetch`. */
  sink = 0;

  constructor({ columns: { address, size, kind, freedAt }, length }: BlockList) {
    const rows = (this.#rows = new Uint32Array(ROW * (length + 1)));
    for (let index = 0; index < length; index++) {
      rows[ROW * index + START] = address[index]!;
      rows[ROW * index + END] = address[index]! + size[index]!;
      rows[ROW * index + KIND] = kind[index]!;
      rows[ROW * index + FREED] = freedAt[index]!;
    }
    rows[ROW * length + START] = -1;
    [this.#low, this.#high] = length > 0 ? [address[0]!, this.endOf(length - 1)] : [1, 0];
    this.#pages = new Uint32Array((Math.max(0, this.#high - this.#low) >>> PAGE_BITS) + 1);
    for (let page = 0, index = 0; page < this.#pages.length; page++) {
      const start = this.#low + page * 2 ** PAGE_BITS;
      while (index + 1 < length && address[index + 1]! <= start) index++;
      this.#pages[page] = index;
    }
  }

  /** The position of the block that an address is in or just past, or -1. */
  indexOf(address: number): number {
    if (address < this.#low || address > this.#high) return -1;
    let index = this.#pages[(address - this.#low) >>> PAGE_BITS]!;
    while (this.startOf(index + 1) <= address) index++;
    return address <= this.endOf(index) ? index : -1;
  }

  /**
   * Brings into the cache what `indexOf` will need for the first words of a block. In a loop as short
   * as this one the processor waits for many misses at once, and not for each in turn.
   */
  prefetch(view: DataView, index: number): void {
    const start = this.startOf(index);
    const end = Math.min(this.endOf(index), start + PREFETCHED_BYTES);
    for (let at = start; at + WORD <= end; at += WORD) {
      const page = (view.getUint32(at, true) - this.#low) >>> PAGE_BITS;
      if (page < this.#pages.length) this.sink ^= this.#rows[ROW * (this.#pages[page]! + 1)]!;
    }
  }

  startOf(index: number): number {
    return this.#rows[ROW * index + START]!;
  }

  endOf(index: number): number {
    return this.#rows[ROW * index + END]!;
  }

  kindOf(index: number): number {
    return this.#rows[ROW * index + KIND]!;
  }

  isFreed(index: number): boolean {
    return this.#rows[ROW * index + FREED] !== 0;
  }
}

// Finds the words that could be pointers to a set of blocks.

import { lastAtMost } from "../../../sorted.js";
import type { HeapBlock } from "../heap/block.js";
import type { Range } from "./roots.js";

const WORD = 4;
/** An allocator points to a free chunk from up to this far before it, inside the chunk before. */
const LINK_BIAS = 8;

/** @param isExact It is aligned, and is the address that the block was given out under. */
export type Visit = (block: HeapBlock, isExact: boolean) => void;

export class Pointers {
  readonly #words: Uint32Array;
  readonly #starts: Uint32Array;
  readonly #low: number;
  readonly #high: number;

  /**
   * @param blocks In order of address.
   * @param headerOf How far into a block its program's pointers point.
   */
  constructor(
    memory: Uint8Array,
    private readonly blocks: readonly HeapBlock[],
    private readonly isLive: (address: number) => boolean,
    private readonly headerOf: (block: HeapBlock) => number,
  ) {
    this.#words = new Uint32Array(memory.buffer, 0, memory.length / WORD);
    this.#starts = Uint32Array.from(blocks, ({ address }) => address);
    const last = blocks.at(-1);
    [this.#low, this.#high] = last ? [this.#starts[0]!, last.address + last.room] : [1, 0];
  }

  /** A pointer just past a block's end still belongs to it. */
  blockAt(value: number): HeapBlock | undefined {
    if (value < this.#low || value > this.#high) return undefined;
    const block = this.blocks[lastAtMost(this.#starts, value)]!;
    if (this.#isExact(block, value)) return block;
    // A collector's object is only ever held by its own address.
    if (this.headerOf(block) > 0) return undefined;
    const isLink = !block.isGuarded && value >= block.chunk + block.stride - LINK_BIAS;
    return value <= block.address + block.room && !isLink ? block : undefined;
  }

  follow(value: number, visit: Visit): void {
    const block = this.blockAt(value);
    if (block) visit(block, this.#isExact(block, value));
  }

  inRange(range: Range, visit: Visit): void {
    this.wordsIn(range, (_, value) => this.follow(value, visit));
  }

  /** Each aligned word that may point to one of the blocks. */
  wordsIn([start, end]: Range, visit: (address: number, value: number) => void): void {
    const [words, low, high] = [this.#words, this.#low, this.#high];
    for (let nth = Math.ceil(start / WORD), last = Math.floor(end / WORD); nth < last; nth++) {
      const value = words[nth]!;
      if (value < low || value > high || !this.blockAt(value)) continue;
      if (this.isLive(nth * WORD)) visit(nth * WORD, value);
    }
  }

  inBlock(block: HeapBlock, visit: Visit): void {
    this.inRange(this.contentsOf(block), visit);
  }

  /** A packed struct may hold a pointer at any offset. Only a block's own address counts there. */
  unalignedIn([start, end]: Range, visit: Visit): void {
    const [words, low, high] = [this.#words, this.#low, this.#high];
    for (let nth = Math.floor(start / WORD), last = Math.ceil(end / WORD) - 1; nth < last; nth++) {
      const word = words[nth]!;
      if ((word | words[nth + 1]!) === 0) continue;
      for (let shift = 8; shift < 32; shift += 8) {
        const value = ((word >>> shift) | (words[nth + 1]! << (32 - shift))) >>> 0;
        if (value < low || value > high) continue;
        const [block, at] = [this.blockAt(value), nth * WORD + shift / 8];
        const isInRange = at >= start && at + WORD <= end;
        if (block?.address === value && isInRange && this.isLive(at)) visit(block, false);
      }
    }
  }

  /** A collector's header links every object to others, and keeps none of them alive. */
  contentsOf(block: HeapBlock): Range {
    const end = Math.min(block.address + block.room, this.#words.byteLength);
    return [block.address + this.headerOf(block), end];
  }

  #isExact(block: HeapBlock, value: number): boolean {
    return value === block.address + this.headerOf(block);
  }
}

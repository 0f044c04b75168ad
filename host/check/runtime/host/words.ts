// The checked memory a word at a time, for the loops that paint and compare it.

import { ACCESS_CHECK, type AccessCheck } from "../../../memory/access-check.js";
import type { Watched } from "../watched.js";

const WORD = 4;
/** No UTF-8 text has this byte, and four of them are an address that no block has. */
export const PAINT = 0xfd;
const PAINTED_WORD = 0xfdfd_fdfd | 0;
/** Odd, so that multiplying loses no bit. */
const MULTIPLIER = 0x9e37_79b1 | 0;

const checks = new WeakMap<Watched, AccessCheck>();

/** Has views of the memory call `check`, from when its heap is hooked. */
export function offerToViews(watched: Watched, check: AccessCheck): void {
  checks.set(watched, check);
}

export class Words {
  #words: Int32Array;

  constructor(private readonly watched: Watched) {
    this.#words = this.#meetBuffer();
  }

  get all(): Int32Array {
    // Growing the memory empties the old array.
    return this.#words.length > 0 ? this.#words : (this.#words = this.#meetBuffer());
  }

  paint(start: number, end: number): void {
    const words = this.all;
    const { bytes } = this.watched;
    let at = start;
    for (; at < end && (at & 3) !== 0; at++) bytes[at] = PAINT;
    for (; at + WORD <= end; at += WORD) words[at >>> 2] = PAINTED_WORD;
    for (; at < end; at++) bytes[at] = PAINT;
  }

  /** As `paint`, from one word boundary to another. */
  paintWords(start: number, end: number): void {
    const words = this.all;
    for (let index = start >>> 2, last = end >>> 2; index < last; index++)
      words[index] = PAINTED_WORD;
  }

  areWordsPainted(start: number, end: number): boolean {
    const words = this.all;
    for (let index = start >>> 2, last = end >>> 2; index < last; index++)
      if (words[index] !== PAINTED_WORD) return false;
    return true;
  }

  isPainted(start: number, end: number): boolean {
    const words = this.all;
    const { bytes } = this.watched;
    let at = start;
    let changes = 0;
    for (; at < end && (at & 3) !== 0; at++) changes |= bytes[at]! ^ PAINT;
    for (; at + WORD <= end; at += WORD) changes |= words[at >>> 2]! ^ PAINTED_WORD;
    for (; at < end; at++) changes |= bytes[at]! ^ PAINT;
    return changes === 0;
  }

  /** Fletcher's checksum, which goes on from `seed`. It is cut to fit a field unboxed. */
  sum(start: number, end: number, seed = 0): number {
    const words = this.all;
    const { bytes } = this.watched;
    let plain = seed;
    let weighted = 0;
    let at = start;
    for (; at < end && (at & 3) !== 0; at++)
      weighted = (weighted + (plain = (plain + bytes[at]!) | 0)) | 0;
    for (let index = at >>> 2, last = end >>> 2; index < last; index++)
      weighted = (weighted + (plain = (plain + words[index]!) | 0)) | 0;
    for (at = Math.max(at, end - (end & 3)); at < end; at++)
      weighted = (weighted + (plain = (plain + bytes[at]!) | 0)) | 0;
    return mix(mix(mix(0, plain), weighted), 0) >> 1;
  }

  #meetBuffer(): Int32Array {
    const { memory } = this.watched;
    const value = checks.get(this.watched);
    for (const holder of [memory, memory.buffer])
      Reflect.defineProperty(holder, ACCESS_CHECK, { value, configurable: true });
    return new Int32Array(memory.buffer);
  }
}

/** The rotation lets a change in the top bits reach the others. */
function mix(sum: number, word: number): number {
  return Math.imul(((sum << 13) | (sum >>> 19)) ^ word, MULTIPLIER);
}

// Leads from the rewritten module back to the original, for stack traces.

import { lastAtMost } from "../../sorted.js";

export class Origins {
  /** Pairs of offsets at which the two files agree, in the order of the rewritten one. */
  #rewritten = new Uint32Array(1024);
  #original = new Uint32Array(1024);
  #length = 0;

  align(rewritten: number, original: number): void {
    if (this.#length === this.#rewritten.length) {
      this.#rewritten = doubled(this.#rewritten);
      this.#original = doubled(this.#original);
    }
    this.#rewritten[this.#length] = rewritten;
    this.#original[this.#length++] = original;
  }

  /** For when this many bytes have been put before all the code. */
  shift(distance: number): void {
    for (let index = 0; index < this.#length; index++) this.#rewritten[index]! += distance;
  }

  /** Code that was put before an instruction has that instruction's offset. */
  originalOffset(rewritten: number): number {
    const index = lastAtMost(this.#rewritten.subarray(0, this.#length), rewritten);
    const start = this.#original[index]!;
    const offset = start + rewritten - this.#rewritten[index]!;
    const next = this.#original[index + 1] ?? -1;
    return next >= start ? Math.min(offset, next) : offset;
  }
}

function doubled(items: Uint32Array): Uint32Array<ArrayBuffer> {
  const larger = new Uint32Array(2 * items.length);
  larger.set(items);
  return larger;
}

// The stub runtime's `heap.reset()` hands the same addresses out again at once. To catch a pointer
// from before, the checker frees every block and leaves the cursor where it is. Only when that has
// cost more than the quarantine may hold does the cursor really go back.

import type { Site } from "../sites.js";
import type { Watched } from "../watched.js";
import type { HeapBlock } from "./block.js";

export class HeapResets {
  /** The live blocks. They are kept apart, so that a reset need not walk the freed ones. */
  readonly #live = new Set<HeapBlock>();
  /** The span of all blocks since the cursor last went back. */
  #start = Infinity;
  #end = 0;

  constructor(private readonly watched: Watched) {
    watched.ledger.follower = (block, isFree) => {
      if (isFree) return void this.#live.delete(block);
      this.#live.add(block);
      this.#start = Math.min(this.#start, block.base);
      this.#end = Math.max(this.#end, block.base + block.total);
    };
  }

  /** Frees every block. Returns false, with no block changed, if the reset must really happen. */
  holdBack(site: Site): boolean {
    const { ledger, shadow, quarantine } = this.watched;
    if (this.#end === 0 || this.#end - this.#start > quarantine.capacity) {
      [this.#start, this.#end] = [Infinity, 0];
      return false;
    }
    for (const block of this.#live) {
      block.freedAt = site;
      block.freedBy = "heap-reset";
      ledger.release(block);
      shadow.poison(block.address, block.room);
    }
    return true;
  }
}

// Some hosts save the whole memory and put it back later. Every record is then out of date. So the
// checker keeps a count of its hooks in a chunk of its own, and sees when that has been turned back.

import type { Watched } from "../watched.js";

/** Counts stay among addresses that no block has, so that none is taken for a pointer. */
const HIGH_BITS = 0xfc00_0000;
/** Another instance's memory must not pass for this one's. */
const STEP_BETWEEN_INSTANCES = 0x9e_3779;

let instances = 0;

export class Epoch {
  /** 0 while there is no chunk. */
  address = 0;
  #count = ++instances * STEP_BETWEEN_INSTANCES;

  constructor(private readonly watched: Watched) {}

  wasTurnedBack(): boolean {
    return (
      this.address !== 0 && this.watched.word(this.address) !== (this.#count | HIGH_BITS) >>> 0
    );
  }

  advance(): void {
    this.#count = (this.#count + 1) & ~HIGH_BITS;
    if (this.address !== 0) this.watched.setWord(this.address, this.#count | HIGH_BITS);
  }
}

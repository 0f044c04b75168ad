// An arena's allocations are blocks of their own under the checker, but they last as long as the
// arena's memory does. So to reach one of them is to reach that memory, and all the others in it.

import type { HeapBlock } from "../heap/block.js";
import type { Pointers, Visit } from "./pointers.js";

export class StandIns {
  /** By the block of the arena's memory. */
  readonly #within = new Map<HeapBlock, HeapBlock[]>();

  constructor(
    live: readonly HeapBlock[],
    private readonly pointers: Pointers,
  ) {
    for (const block of live) {
      const home = this.#homeOf(block);
      if (!home) continue;
      if (!this.#within.has(home)) this.#within.set(home, []);
      this.#within.get(home)!.push(block);
    }
  }

  follow(block: HeapBlock, visit: Visit): void {
    const home = this.#homeOf(block);
    if (home) visit(home, true);
    for (const each of this.#within.get(block) ?? []) visit(each, true);
  }

  #homeOf({ standsFor }: HeapBlock): HeapBlock | undefined {
    return standsFor === undefined ? undefined : this.pointers.blockAt(standsFor);
  }
}

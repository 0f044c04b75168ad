// A freed block waits here, poisoned, before its allocator gets it back.

import { SealedBlock } from "../host/sealed-block.js";
import type { HeapBlock } from "./block.js";

export class Quarantine {
  heldBytes = 0;
  #oldest: HeapBlock | undefined;
  #newest: HeapBlock | undefined;

  constructor(readonly capacity: number) {}

  hasRoomFor(block: HeapBlock): boolean {
    return this.heldBytes + block.total <= this.capacity;
  }

  hold(block: HeapBlock): void {
    if (block.total > this.capacity) return block.owner!.giveBack(block);
    if (this.#newest) this.#newest.next = block;
    else this.#oldest = block;
    this.#newest = block;
    this.heldBytes += block.heldAs = block.total;
    this.evictDownTo(this.capacity);
  }

  evictDownTo(bytes: number): void {
    while (this.heldBytes > bytes) {
      const block = this.#oldest!;
      this.#oldest = block.next;
      if (!block.next) this.#newest = undefined;
      block.next = undefined;
      this.heldBytes -= block.heldAs;
      try {
        if (block instanceof SealedBlock && block.isListed) block.sealer?.inspect(block, "evicted");
      } finally {
        block.owner!.giveBack(block);
      }
    }
  }

  clear(): void {
    this.#oldest = this.#newest = undefined;
    this.heldBytes = 0;
  }
}

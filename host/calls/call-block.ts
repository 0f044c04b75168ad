// The one block of a module's heap that bound calls keep, and use as a stack for their temporaries.
// A call that re-enters goes on above its caller.
//
//   ┌──────┬────────────┬────────────┬───────────────┐
//   │ mark │ outer call │ inner call │ free          │
//   └──────┴────────────┴────────────┴───────────────┘
//          ^ start                   ^ start + used  ^ start + capacity

import type { Allocator } from "../heap/allocator.js";
import type { Heap } from "../heap/heap.js";
import { uncounted } from "../heap/uncounted.js";
import type { LinearMemory, MemorySource } from "../memory/linear-memory.js";

const SIZE = 4096;
const ALIGN = 8;
/** The block starts with this for as long as it is ours. Taken for a pointer, it leads nowhere. */
const MARK = -0x1111_3e3d;
const MARK_SIZE = 16;
/** Small enough that every allocator has a list for exactly this size. */
const PROBE_SIZE = 40;
/** An allocator of the user's choice often counts its blocks, so a few calls leave none behind. */
const COPIES_BEFORE_KEEPING = 16;

/** By memory, so that attaching again takes no more. */
const blocks = /* @__PURE__ */ new WeakMap<MemorySource, CallBlock>();

export function callBlockOf(memory: MemorySource): CallBlock {
  if (!blocks.has(memory)) blocks.set(memory, new CallBlock());
  return blocks.get(memory)!;
}

export class CallBlock {
  start = 0;
  used = 0;
  /** Below 0 while there is no block, so that not even an empty value fits. */
  capacity = -1;
  #isRefused = false;
  #copies = 0;

  /** False too if the memory's arrays are stale, or the host has put back an earlier memory. */
  isThere(memory: LinearMemory): boolean {
    return memory.i32[(this.start - MARK_SIZE) >>> 2] === MARK;
  }

  /** Takes a block if there is none, and the allocator may give one. */
  renew(heap: Heap): void {
    const { memory, allocator } = heap.ledger;
    if (this.#isRefused) return;
    memory.refresh();
    if (this.used > 0 || this.isThere(memory)) return;
    this.capacity = -1;
    if (allocator.isGiven && this.#copies++ < COPIES_BEFORE_KEEPING) return;
    const address = uncounted(heap, () => this.#take(allocator));
    if (address === 0) return;
    const index = memory.checkRange(address, SIZE) >>> 2;
    memory.i32[index] = MARK;
    this.start = address + MARK_SIZE;
    this.capacity = SIZE - MARK_SIZE;
  }

  /**
   * An allocator that does not hand a freed block out again gives no lasting one. It may be a bump
   * allocator, which is reset as a whole, or the memory checker, which guards each temporary.
   */
  #take(allocator: Allocator): number {
    const probe = allocator.allocate(PROBE_SIZE, ALIGN);
    if (probe === 0) return 0;
    // Before the probe is freed, since a bump allocator does take back its last block.
    const address = allocator.allocate(SIZE, ALIGN);
    allocator.release(probe, PROBE_SIZE, ALIGN);
    const again = address && allocator.allocate(PROBE_SIZE, ALIGN);
    if (again !== 0) allocator.release(again, PROBE_SIZE, ALIGN);
    this.#isRefused = again !== probe || address + SIZE > 2 ** 32;
    if (!this.#isRefused) return address;
    if (address !== 0) allocator.release(address, SIZE, ALIGN);
    return 0;
  }
}

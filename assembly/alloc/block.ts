import { MAX_BLOCK_SIZE } from "./align";
import { tryTrackedAlloc } from "./hooks";

/**
 * A block for `heap.free`, or 0. Without the tracker, the alignment is the stock one, and the stock
 * allocator traps where the memory cannot grow.
 */
export function tryAllocBlock(size: usize, align: usize): usize {
  if (isDefined(LINMEM_TRACKING)) return tryTrackedAlloc(size, align);
  return size <= MAX_BLOCK_SIZE ? heap.alloc(size) : 0;
}

// What the host's `attach` looks for. Re-export it from your entry file:
//
//   export * from "linmem/assembly/exports";

import { DEFAULT_ALIGN } from "./alloc/align";
import { tryAllocBlock } from "./alloc/block";
import { writeStats } from "./alloc/counters";
import "./repr/transform-check";
import { findNul } from "./text/scan";

/** As in C: 0 if the block cannot be had. */
export function malloc(size: usize): usize {
  return tryAllocBlock(size, DEFAULT_ALIGN);
}

export function free(address: usize): void {
  heap.free(address);
}

/** The address of the tracker's seven figures, as u64, or 0 in a module without the tracker. */
export function linmem_stats(): usize {
  if (!isDefined(LINMEM_TRACKING)) return 0;
  const figures = memory.data(7 * sizeof<u64>(), 8);
  writeStats(figures);
  return figures;
}

export function linmem_find_nul(address: usize, max: usize): isize {
  return findNul(address, max);
}

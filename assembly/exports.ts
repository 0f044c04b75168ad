// What the host's `attach` looks for. Re-export it from your entry file:
//
//   export * from "linmem/assembly/exports";

import { DEFAULT_ALIGN } from "./alloc/align";
import { tryAllocBlock } from "./alloc/block";
import { writeStats } from "./alloc/counters";
import { acquire, release } from "./alloc/heap-lock";
import { pause, resume } from "./alloc/hooks";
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
  const figures = figuresBuffer();
  acquire();
  writeStats(figures);
  release();
  return figures;
}

export function linmem_find_nul(address: usize, max: usize): isize {
  return findNul(address, max);
}

let ownFigures: usize = 0;

/** Static data is the same bytes in every instance on a memory, so with threads each takes a block. */
function figuresBuffer(): usize {
  if (!ASC_FEATURE_THREADS) return memory.data(7 * sizeof<u64>(), 8);
  if (!ownFigures) {
    const threshold = pause();
    ownFigures = heap.alloc(7 * sizeof<u64>());
    resume(threshold);
  }
  return ownFigures;
}

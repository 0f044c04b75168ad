// A module's tracker also counts what linmem keeps for itself. That is taken out of the figures, so
// that they show a program's own leaks and no other.

import type { MemorySource } from "../memory/linear-memory.js";
import type { HeapStats } from "./block.js";

const COUNTS = ["liveBytes", "allocCount", "freeCount", "failedCount", "totalBytes"] as const;

/** What to take from each figure, and the peak from before any of that. */
type Overhead = Pick<HeapStats, (typeof COUNTS)[number] | "peakBytes">;

const overheads = /* @__PURE__ */ new WeakMap<MemorySource, Overhead>();

/** Runs `action`, whose allocations the heap's figures then leave out. */
export function uncounted<R>(
  heap: { memory: MemorySource; stats(): HeapStats },
  action: () => R,
): R {
  if (heap.stats().source === "host") return action();
  // An earlier overhead went with the memory that the host has since replaced.
  overheads.delete(heap.memory);
  const start = heap.stats();
  const result = action();
  const end = heap.stats();
  const added = Object.fromEntries(COUNTS.map((name) => [name, end[name] - start[name]]));
  overheads.set(heap.memory, { ...added, peakBytes: start.peakBytes } as Overhead);
  return result;
}

export function withoutOverhead(memory: MemorySource, stats: HeapStats): HeapStats {
  const overhead = overheads.get(memory);
  if (!overhead) return stats;
  const counts = Object.fromEntries(COUNTS.map((name) => [name, stats[name] - overhead[name]]));
  const earlierPeak = Math.min(overhead.peakBytes, stats.peakBytes);
  return {
    ...stats,
    ...counts,
    peakBytes: Math.max(earlierPeak, stats.peakBytes - overhead.liveBytes),
  };
}

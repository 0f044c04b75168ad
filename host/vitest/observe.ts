// Runs a test's callback and sees what it did to a heap.

import { ValueError } from "../errors.js";
import { diffBlocks, type HeapStats, type LiveBlock } from "../heap/block.js";
import { Heap } from "../heap/heap.js";
import { show } from "../phrases.js";

export interface Observation {
  readonly before: HeapStats;
  readonly after: HeapStats;
  /** The host's blocks that it allocated and left. */
  readonly kept: readonly LiveBlock[];
  /** The host's older blocks that it freed. */
  readonly freed: readonly LiveBlock[];
  /** Whether the figures include garbage, because the module exports no collector. */
  readonly countsGarbage: boolean;
}

/** What `judge` makes of the run: at once, or as a promise if `action` returns one. */
export function observe<R>(
  action: unknown,
  heap: unknown,
  judge: (observation: Observation) => R,
): R | Promise<R> {
  if (typeof action !== "function")
    throw new ValueError("INVALID_VALUE", `expect takes a function to run, not ${show(action)}`);
  if (!(heap instanceof Heap))
    throw new ValueError("INVALID_VALUE", `the matcher takes a heap to watch, not ${show(heap)}`);

  const { recordSites } = heap;
  const restore = (): void => void (heap.recordSites = recordSites);
  const [before, blocks] = [settledStats(heap), heap.blocks()];
  const finish = (): R => {
    const { allocated, freed } = diffBlocks(blocks, heap.blocks());
    const { countsGarbage } = heap;
    return judge({ before, after: settledStats(heap), kept: allocated, freed, countsGarbage });
  };

  heap.recordSites = true;
  let result: unknown;
  try {
    result = (action as () => unknown)();
  } finally {
    if (!(result instanceof Promise)) restore();
  }
  return result instanceof Promise ? result.finally(restore).then(finish) : finish();
}

/** Garbage is no leak, so it is collected first. */
function settledStats(heap: Heap): HeapStats {
  heap.collect();
  return heap.stats();
}

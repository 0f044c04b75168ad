// What a search for pointers goes over: the live blocks, and the memory outside them.

import type { Collector, Quirks } from "../../toolchains/quirks.js";
import type { HeapBlock } from "../heap/block.js";
import type { Site } from "../sites.js";
import { isPlace } from "../tracer.js";
import type { Watched } from "../watched.js";
import { collectorOf } from "./managed.js";
import { Pointers } from "./pointers.js";
import { complement, liveWords, type Range, type Roots } from "./roots.js";

export interface Ground {
  readonly live: readonly HeapBlock[];
  /** Of the blocks that have one. */
  readonly collectors: ReadonlyMap<HeapBlock, Collector>;
  /** To all the live blocks, and to some of them. */
  readonly pointers: Pointers;
  readonly among: (blocks: readonly HeapBlock[]) => Pointers;
  /** The memory that is in use, and in no block. */
  readonly outside: readonly Range[];
  /** Whether a block is no leak, even if nothing points to it. */
  readonly isKept: (block: HeapBlock) => boolean;
}

export function groundOf(watched: Watched, quirks: Quirks, roots: Roots): Ground {
  const { bytes } = watched;
  const all = watched.ledger.inOrder();
  const live = all.filter(({ freedAt }) => !freedAt);
  const collectors = new Map<HeapBlock, Collector>();
  for (const block of live) {
    const collector = collectorOf(watched, quirks, block);
    if (collector) collectors.set(block, collector);
  }
  const isLive = liveWords(bytes, roots);
  const among = (blocks: readonly HeapBlock[]): Pointers =>
    new Pointers(bytes, blocks, isLive, (block) => collectors.get(block)?.headerSize ?? 0);
  const extents = all.map(({ base, total }): Range => [base, base + total]);
  const outside = complement([...extents, ...roots.dead], bytes.length);
  const isKept = keptBlocks(watched, collectors, roots.isAtRest);
  return { live, collectors, pointers: among(live), among, outside, isKept };
}

/** A collector frees its objects unless they are pinned, and a finalizer unpins some of those. */
function keptBlocks(
  watched: Watched,
  collectors: ReadonlyMap<HeapBlock, Collector>,
  isAtRest: boolean,
): (block: HeapBlock) => boolean {
  const word = (address: number): number => watched.word(address);
  const callersOf = (site: Site | undefined): (string | undefined)[] =>
    site?.calls.flatMap((call) => (isPlace(call) ? [] : call.function)) ?? [];
  const isFinalized = (block: HeapBlock): boolean =>
    callersOf(block.pinnedAt).includes(collectors.get(block)?.finalizedPinner ?? "");
  const hasFinalizers = [...collectors.keys()].some(isFinalized);
  return (block) => {
    const collector = collectors.get(block);
    if (block.isLasting || (block.site.isLasting && !isAtRest)) return true;
    if (!collector) return false;
    const mayBeFinalized =
      hasFinalizers && !!block.pinnedAt && callersOf(block.pinnedAt).length === 0;
    return !collector.isPinned(word, block.address) || isFinalized(block) || mayBeFinalized;
  };
}

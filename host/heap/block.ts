import { ValueError } from "../errors.js";
import { show } from "../phrases.js";

/** The one block model: what the ledger, the checker, snapshots and the inspector know of a block. */
export interface Block {
  readonly address: number;
  /** As requested, not rounded. */
  readonly size: number;
  /** Who handed it out, such as `"malloc"`. */
  readonly allocator: string;
  /** The name of its type, where that is known. */
  readonly type?: string;
  /** Where it was allocated, innermost call first, where that was recorded. */
  readonly site?: readonly Frame[];
}

/** A block that a heap owns. */
export interface LiveBlock extends Block {
  /** Counts the heap's allocations, so that two blocks at one address can be told apart. */
  readonly id: number;
}

export interface BlockDiff {
  readonly allocated: LiveBlock[];
  readonly freed: LiveBlock[];
}

/**
 * What changed between two results of one heap's `blocks()`.
 * @example const { allocated } = diffBlocks(before, heap.blocks());
 */
export function diffBlocks(before: readonly LiveBlock[], after: readonly LiveBlock[]): BlockDiff {
  for (const blocks of [before, after] as unknown[]) {
    if (Array.isArray(blocks) && blocks.every(Boolean)) continue;
    const message = `diffBlocks takes two results of heap.blocks(), not ${show(blocks)}`;
    throw new ValueError("INVALID_VALUE", message);
  }
  return { allocated: missingFrom(before, after), freed: missingFrom(after, before) };
}

function missingFrom(known: readonly LiveBlock[], blocks: readonly LiveBlock[]): LiveBlock[] {
  const ids = new Set(known.map((block) => block.id));
  return blocks.filter((block) => !ids.has(block.id));
}

export interface Frame {
  readonly function?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface HeapStats {
  /** Bytes as requested, not rounded. */
  readonly liveBytes: number;
  readonly peakBytes: number;
  readonly allocCount: number;
  readonly freeCount: number;
  readonly reallocCount: number;
  readonly failedCount: number;
  /** All the bytes ever allocated, freed or not. A reallocation counts with its new size. */
  readonly totalBytes: number;
  /** `"module"` if the module's tracker counted everything; `"host"` for only this heap's calls. */
  readonly source: "module" | "host";
}

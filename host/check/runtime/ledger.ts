// The blocks of one memory, and their figures.

import { BlockIndex } from "../../heap/block-index.js";
import type { CheckedBlock, HeapProfile, LiveHeap } from "../model.js";
import type { Source } from "./requests.js";
import { SiteTable, type Site } from "./sites.js";

const LISTED_SITES = 10;

export class HeapBlock {
  freedAt: Site | undefined;
  /** The block that was freed after it. */
  next: HeapBlock | undefined;

  constructor(
    readonly address: number,
    public size: number,
    readonly align: number,
    /** What the allocator gave: the block and its red zones. */
    readonly base: number,
    readonly total: number,
    readonly source: Source,
    readonly site: Site,
  ) {}

  describe(): CheckedBlock {
    const { address, size, source, site, freedAt } = this;
    const block = { address, size, allocator: source.name, site: site.frames };
    return freedAt ? { ...block, freedAt: freedAt.frames } : block;
  }
}

interface Extent {
  readonly address: number;
  readonly size: number;
  readonly block: HeapBlock;
}

export class Ledger {
  /** The live blocks, and freed ones until they are forgotten. */
  readonly blocks = new Map<number, HeapBlock>();
  readonly sites = new SiteTable();
  readonly stats = {
    liveBytes: 0,
    peakBytes: 0,
    totalBytes: 0,
    allocCount: 0,
    freeCount: 0,
    reallocCount: 0,
    failedCount: 0,
  };
  /** Is told of each allocation and free. */
  observer: ((block: HeapBlock, isFree: boolean) => void) | undefined;
  /** Only a fault needs it, so a correct program never pays for it. */
  #index: BlockIndex<Extent> | undefined;

  add(block: HeapBlock): void {
    this.blocks.set(block.address, block);
    this.#index?.add(extentOf(block));
    this.stats.allocCount++;
    block.site.allocCount++;
    block.site.liveCount++;
    this.#grow(block.site, block.size);
    this.observer?.(block, false);
  }

  /** Changes a block's size where it is. */
  stretch(block: HeapBlock, size: number): void {
    this.observer?.(block, true);
    this.#grow(block.site, size - block.size);
    block.size = size;
    this.observer?.(block, false);
  }

  release(block: HeapBlock): void {
    const { site, size } = block;
    this.observer?.(block, true);
    this.stats.freeCount++;
    this.stats.liveBytes -= size;
    site.liveCount--;
    site.liveBytes -= size;
  }

  /** Counts the last release and the last addition as one reallocation. */
  countAsResize(): void {
    this.stats.allocCount--;
    this.stats.freeCount--;
    this.stats.reallocCount++;
  }

  forget(block: HeapBlock): void {
    this.blocks.delete(block.address);
    const extent = this.#index?.around(block.base);
    if (extent) this.#index!.remove(extent);
  }

  /** The block whose bytes or red zones hold the address. */
  around(address: number): HeapBlock | undefined {
    this.#index ??= new BlockIndex(Array.from(this.blocks.values(), extentOf));
    return this.#index.around(address)?.block;
  }

  inOrder(): HeapBlock[] {
    return [...this.blocks.values()].sort((a, b) => a.address - b.address);
  }

  live(): LiveHeap {
    const holding = this.sites.all().filter(({ liveCount }) => liveCount > 0);
    const largest = holding.sort((a, b) => b.liveBytes - a.liveBytes).slice(0, LISTED_SITES);
    return {
      bytes: this.stats.liveBytes,
      blocks: holding.reduce((sum, { liveCount }) => sum + liveCount, 0),
      sites: largest.map((site) => ({
        stack: site.frames,
        bytes: site.liveBytes,
        blocks: site.liveCount,
      })),
    };
  }

  profile(): HeapProfile {
    const sites = this.sites.all().sort((a, b) => b.peakBytes - a.peakBytes);
    return {
      ...this.stats,
      sites: sites.map(({ frames, liveBytes, liveCount, peakBytes, totalBytes, allocCount }) => {
        return { stack: frames, liveBytes, liveCount, peakBytes, totalBytes, allocCount };
      }),
    };
  }

  #grow(site: Site, bytes: number): void {
    const { stats } = this;
    stats.totalBytes += bytes;
    stats.peakBytes = Math.max(stats.peakBytes, (stats.liveBytes += bytes));
    site.totalBytes += bytes;
    site.peakBytes = Math.max(site.peakBytes, (site.liveBytes += bytes));
  }
}

function extentOf(block: HeapBlock): Extent {
  return { address: block.base, size: block.total, block };
}

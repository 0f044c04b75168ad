// The blocks of one memory, and their figures.

import { BlockIndex } from "../../../heap/block-index.js";
import { BlockTable } from "../../../heap/block-table.js";
import type { HeapProfile, LiveHeap } from "../../model.js";
import { SiteTable, type Site } from "../sites.js";
import type { HeapBlock } from "./block.js";

const LISTED_SITES = 10;
/** A block that starts within this many bytes of an address may be the one that was meant. */
const NEAR = 16;

interface Extent {
  readonly address: number;
  readonly size: number;
  readonly block: HeapBlock;
}

export class Ledger {
  /** The live blocks, and freed ones until they are forgotten. */
  readonly blocks = new BlockTable<HeapBlock>();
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
  /** The same, for the checker itself, and not when a block only changes. */
  follower: ((block: HeapBlock, isFree: boolean) => void) | undefined;
  /** Only a fault needs it, so a correct program never pays for it. */
  #index: BlockIndex<Extent> | undefined;
  readonly #extents = new Map<HeapBlock, Extent>();

  add(block: HeapBlock): void {
    // Its address can be given again only if a block that is still listed was freed unseen.
    const stale = this.blocks.get(block.address);
    if (stale) this.remove(stale);
    this.#file(block);
    this.stats.allocCount++;
    block.site.allocCount++;
    block.site.liveCount++;
    this.#grow(block.site, block.size);
    this.follower?.(block, false);
    this.observer?.(block, false);
  }

  /** Lets `change` give a block another address, size or extent. */
  amend(block: HeapBlock, change: () => void): void {
    const { size, freedAt } = block;
    if (!freedAt) this.observer?.(block, true);
    this.forget(block);
    change();
    this.#file(block);
    if (freedAt) return;
    this.#grow(block.site, block.size - size);
    this.observer?.(block, false);
  }

  /** Takes a block off the books, whether or not it is live. */
  remove(block: HeapBlock): void {
    if (!block.freedAt) this.release(block);
    this.forget(block);
  }

  release(block: HeapBlock): void {
    const { site, size } = block;
    this.follower?.(block, true);
    this.observer?.(block, true);
    this.stats.freeCount++;
    this.stats.liveBytes -= size;
    site.liveCount--;
    site.liveBytes -= size;
  }

  /** Uncounts a block that was removed before the program ever had it. */
  retract({ site, size }: HeapBlock): void {
    this.stats.allocCount--;
    this.stats.freeCount--;
    this.stats.totalBytes -= size;
    site.allocCount--;
    site.totalBytes -= size;
  }

  /** Counts the last release and the last addition as one reallocation. */
  countAsResize(): void {
    this.stats.allocCount--;
    this.stats.freeCount--;
    this.stats.reallocCount++;
  }

  forget(block: HeapBlock): void {
    if (!block.isListed) return;
    block.isListed = false;
    this.blocks.remove(block);
    const extent = this.#index && this.#extents.get(block);
    if (!extent) return;
    this.#index!.remove(extent);
    this.#extents.delete(block);
  }

  /** The block whose bytes or red zones hold the address. */
  around(address: number): HeapBlock | undefined {
    if (!this.#index) {
      this.#index = new BlockIndex();
      for (const block of this.blocks.values()) this.#addToIndex(block);
    }
    return this.#index.around(address)?.block;
  }

  /** As `around`. Where neighbours share a narrow red zone, the one whose own bytes are nearer. */
  meantBy(address: number): HeapBlock | undefined {
    const around = this.around(address);
    if (!around || around.isGuarded || around.distanceTo(address) === 0) return around;
    const near = [around, this.around(Math.max(0, address - NEAR / 2))];
    for (let start = address + 1; start <= address + NEAR; start++)
      near.push(this.blocks.get(start));
    return near
      .filter((block) => block !== undefined)
      .sort((a, b) => a.distanceTo(address) - b.distanceTo(address) || a.address - b.address)[0];
  }

  inOrder(): HeapBlock[] {
    return this.blocks.values().sort((a, b) => a.address - b.address);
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

  #file(block: HeapBlock): void {
    block.isListed = true;
    this.blocks.add(block);
    if (this.#index) this.#addToIndex(block);
  }

  #addToIndex(block: HeapBlock): void {
    const extent = { address: block.base, size: block.total, block };
    this.#index!.add(extent);
    this.#extents.set(block, extent);
  }

  #grow(site: Site, bytes: number): void {
    const { stats } = this;
    stats.totalBytes += bytes;
    stats.peakBytes = Math.max(stats.peakBytes, (stats.liveBytes += bytes));
    site.totalBytes += bytes;
    site.peakBytes = Math.max(site.peakBytes, (site.liveBytes += bytes));
  }
}

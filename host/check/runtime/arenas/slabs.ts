// The memory in which an arena's allocations are put under the checker. A slab comes from the
// module's allocator, is filled from one end, and is used again once all its blocks have left the
// quarantine.
//
//   ┌──────┬───────┬──────┬──────┬───────┬──────┬─────────────────────────┐
//   │ zone │ freed │ zone │ zone │ live  │ zone │ room for it to grow in  │
//   └──────┴───────┴──────┴──────┴───────┴──────┴─────────────────────────┘
//   ^ start                                     ^ cursor                  ^ end
//
// An arena resizes its latest allocation in place, so each block has as much room after it as the
// arena has. A slab serves one arena, so whatever lies in that room is freed by then.

import type { Plan } from "../../analysis/plan.js";
import { HeapBlock, type Owner } from "../heap/block.js";
import { redZoneFor } from "../heap/releases.js";
import type { Site } from "../sites.js";
import type { Watched } from "../watched.js";

const PAGE_SIZE = 0x1_0000;
const ZONE_BEFORE = 16;
/** A slab has about as much space again as the room that it must leave, within these limits. */
const SHORTEST_RUNWAY = 512;
const LONGEST_RUNWAY = 16 << 20;
/** Of the most memory that the module may have: the slabs' share, and the heap's with them. */
const SLABS_SHARE = 1 / 8;
const CROWDED_SHARE = 3 / 4;
/** Each block costs the host a record. */
const MOST_BLOCKS = 1 << 21;

export interface Request {
  readonly size: number;
  readonly align: number;
  /** The size that it may grow to. */
  readonly room: number;
}

export class Slab implements Owner {
  #cursor: number;
  /** In order of address. Some may have been given back. */
  #blocks: HeapBlock[] = [];
  /** The blocks that have not been given back, and 1 while an arena is filling it. */
  #users = 1;

  constructor(
    private readonly watched: Watched,
    private readonly pool: Slabs,
    readonly start: number,
    readonly size: number,
  ) {
    this.#cursor = start;
  }

  place({ size, align, room }: Request, site: Site): HeapBlock | undefined {
    const base = this.#cursor;
    const grain = Math.max(align, ZONE_BEFORE);
    const address = Math.ceil((base + ZONE_BEFORE) / grain) * grain;
    const zone = redZoneFor(size);
    if (address + room + zone > this.start + this.size || this.pool.isFull) return undefined;
    this.#cursor = address + size + zone;
    const block = new HeapBlock(address, size, base, this.#cursor - base, "an arena", site, this);
    block.isGuarded = true;
    this.#blocks.push(block);
    this.#users++;
    this.pool.blockCount++;
    this.watched.ledger.add(block);
    this.watched.shadow.guard(base, block.total, address, size);
    return block;
  }

  /** Of its last block that is live. */
  resize(block: HeapBlock, size: number): void {
    const zoned = block.address + size + redZoneFor(size);
    const end = Math.min(Math.max(zoned, block.base + block.total), this.start + this.size);
    if (end > block.base + block.total) {
      const blocks = this.#blocks;
      for (let nth = blocks.lastIndexOf(block) + 1; (blocks[nth]?.base ?? end) < end; nth++)
        this.giveBack(blocks[nth]!);
    }
    this.watched.ledger.amend(block, () => {
      block.size = block.room = size;
      block.total = end - block.base;
    });
    this.#cursor = Math.max(this.#cursor, end);
    this.watched.shadow.guard(block.base, block.total, block.address, size);
  }

  giveBack(block: HeapBlock): void {
    if (!block.isListed) return;
    const { ledger, shadow, bytes } = this.watched;
    ledger.remove(block);
    shadow.unpoison(block.base, block.total);
    // The bytes are cleared, so that no stale pointer in them hides a leak.
    bytes.fill(0, block.base, block.base + block.total);
    this.pool.blockCount--;
    this.leave();
  }

  leave(): void {
    if (--this.#users > 0) return;
    this.#blocks = [];
    this.pool.keep(this);
  }
}

/** The module's allocator. */
export interface Lender {
  /** Returns 0 if it has no room. */
  borrow(size: number): number;
  /** Returns false if it takes nothing back. */
  repay(address: number): boolean;
}

/** The slabs of one instance. */
export class Slabs {
  blockCount = 0;
  /** Whether the quarantine may hold a block of theirs. */
  hasFreed = false;
  /** The addresses of those that are not in use, by their sizes, which are powers of two. */
  readonly #spares = new Map<number, number[]>();
  readonly #limit: number;
  #bytes = 0;

  constructor(
    private readonly watched: Watched,
    { outline }: Plan,
    private readonly lender: Lender,
  ) {
    this.#limit = (outline.memories[0]!.maximum ?? PAGE_SIZE) * PAGE_SIZE;
  }

  get isFull(): boolean {
    return this.blockCount >= MOST_BLOCKS;
  }

  /** One that has space for the request, if the memory can afford it. */
  take({ size, align, room }: Request): Slab | undefined {
    const { quarantine } = this.watched;
    const needed = 2 * Math.max(align, ZONE_BEFORE) + room + redZoneFor(size);
    const runway = Math.min(Math.max(room / 2, SHORTEST_RUNWAY), LONGEST_RUNWAY);
    const slabSize = 2 ** Math.ceil(Math.log2(needed + runway));
    if (slabSize > this.#limit * SLABS_SHARE) return undefined;
    let start = this.#find(slabSize);
    // The blocks that were freed last are the likeliest to be used, so they are given up last.
    while (start === 0 && this.hasFreed) {
      quarantine.evictDownTo(Math.floor(quarantine.heldBytes / 2));
      this.hasFreed = quarantine.heldBytes > 0;
      start = this.#find(slabSize);
    }
    return start === 0 ? undefined : new Slab(this.watched, this, start, slabSize);
  }

  keep({ start, size }: Slab): void {
    if (!this.#spares.has(size)) this.#spares.set(size, []);
    this.#spares.get(size)!.push(start);
  }

  /** After `Watched.forgetHeap`. */
  restart(): void {
    this.#spares.clear();
    this.#bytes = this.blockCount = 0;
  }

  #find(size: number): number {
    if (this.isFull) return 0;
    const spare = this.#spares.get(size)?.pop();
    if (spare) return spare;
    if (!this.#canAfford(size)) this.#repaySpares();
    const start = this.#canAfford(size) ? this.lender.borrow(size) : 0;
    if (start !== 0) this.#bytes += size;
    return start;
  }

  #canAfford(size: number): boolean {
    const bytes = this.#bytes + size;
    const inAll = bytes + this.watched.ledger.stats.liveBytes;
    return bytes <= this.#limit * SLABS_SHARE && inAll <= this.#limit * CROWDED_SHARE;
  }

  #repaySpares(): void {
    for (const [size, spares] of this.#spares) {
      while (spares.length > 0 && this.lender.repay(spares.at(-1))) {
        spares.pop();
        this.#bytes -= size;
      }
    }
  }
}

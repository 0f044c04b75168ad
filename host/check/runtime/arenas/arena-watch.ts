// Follows the arenas of one instance. An arena moves its cursor as it always does, so its figures
// and its refusals are its own. But the program is given a stand-in for each allocation: a block
// with red zones, which goes into the quarantine when the arena takes the allocation back.

import { ArenaEvent, Figure } from "../../allocators/arenas.js";
import type { FreedBy } from "../../model.js";
import type { HeapBlock } from "../heap/block.js";
import { retire } from "../heap/releases.js";
import type { Site } from "../sites.js";
import type { Watched } from "../watched.js";
import type { Request, Slab, Slabs } from "./slabs.js";

const NOTES = {
  over: "the allocations of Arena.over are not checked, since its bytes are the program's to read",
  crowded: "some allocations in an Arena were not checked, so that the memory would not run out",
};

interface Allocation {
  readonly block: HeapBlock;
  readonly slab: Slab;
  /** Its address in the arena's own memory. */
  readonly home: number;
  /** What the arena's `used` would be if the allocation were empty. */
  readonly position: number;
}

interface ArenaRecord {
  /** The oldest first. */
  readonly live: Allocation[];
  slab: Slab | undefined;
}

export class ArenaWatch {
  /** By their addresses. */
  readonly #arenas = new Map<number, ArenaRecord>();
  /** The one that the arena is about to resize, if it can. */
  #located: Allocation | undefined;
  #generation = 0;

  constructor(
    private readonly watched: Watched,
    private readonly slabs: Slabs,
  ) {}

  /** Returns the address that the arena goes on with. */
  hear(event: number, key: number, address: number, figures: number, site: () => Site): number {
    const { watched } = this;
    if (this.#generation !== watched.generation) this.#restart();
    if (event === ArenaEvent.openOnHeap || event === ArenaEvent.openOver) this.#open(event, key);
    const arena = this.#arenas.get(key);
    if (!arena) return address;
    const used = watched.word(figures + Figure.used);
    switch (event) {
      case ArenaEvent.take: {
        const size = watched.word(figures + Figure.size);
        const align = watched.word(figures + Figure.align);
        const room = watched.word(figures + Figure.room);
        return this.#take(arena, address, used - size, { size, align, room }, site());
      }
      case ArenaEvent.locate:
        return this.#locate(arena, address);
      case ArenaEvent.resize:
        if (this.#located) this.#resize(this.#located, used - this.#located.position);
        break;
      case ArenaEvent.rewind:
        this.#retreat(arena, used, "arena-rewind", site());
        break;
      case ArenaEvent.reset:
        this.#retreat(arena, -1, "arena-reset", site());
        break;
      case ArenaEvent.dispose:
        this.#retreat(arena, -1, "arena-dispose", site());
        this.#close(key);
    }
    return address;
  }

  #open(event: number, key: number): void {
    // An arena that had this address was collected. Its allocations stay, as its memory does.
    this.#close(key);
    if (event === ArenaEvent.openOver) this.watched.notes.add(NOTES.over);
    else if (!this.watched.abandoned) this.#arenas.set(key, { live: [], slab: undefined });
  }

  #close(key: number): void {
    this.#arenas.get(key)?.slab?.leave();
    this.#arenas.delete(key);
  }

  #take(arena: ArenaRecord, home: number, position: number, request: Request, site: Site): number {
    let block = arena.slab?.place(request, site);
    if (!block) {
      arena.slab?.leave();
      arena.slab = this.slabs.take(request);
      block = arena.slab?.place(request, site);
    }
    if (!block) {
      this.watched.notes.add(NOTES.crowded);
      return home;
    }
    block.standsFor = home;
    arena.live.push({ block, slab: arena.slab!, home, position });
    // With `Fill.None`, the program may count on what was there before.
    this.watched.bytes.copyWithin(block.address, home, home + block.size);
    return block.address;
  }

  #locate({ live }: ArenaRecord, address: number): number {
    this.#located = undefined;
    // Only the latest can be resized, but those that were shrunk to nothing do not count.
    for (let nth = live.length - 1; nth >= 0; nth--) {
      const { block, home } = live[nth]!;
      if (block.distanceTo(address) === 0) {
        this.#located = live[nth];
        return home + address - block.address;
      }
      if (block.size > 0) break;
    }
    return address;
  }

  #resize({ block, slab, home }: Allocation, size: number): void {
    const { address, size: old } = block;
    const { bytes } = this.watched;
    if (!block.isListed || block.freedAt) return;
    if (size < old) bytes.copyWithin(home + size, address + size, address + old);
    slab.resize(block, size);
    if (size > old) bytes.copyWithin(address + old, home + old, home + size);
  }

  /** Takes back all that lies past `used`. */
  #retreat({ live }: ArenaRecord, used: number, cause: FreedBy, site: Site): void {
    const { watched } = this;
    const first = live.findLastIndex(({ position, block }) => position + block.size <= used) + 1;
    // The oldest go first, so that the quarantine reuses memory in the order that it was taken.
    for (const allocation of live.splice(first)) {
      const { block, home, position } = allocation;
      if (position < used) {
        // It has grown since the mark was taken.
        this.#resize(allocation, used - position);
        live.push(allocation);
      } else if (block.isListed && !block.freedAt) {
        watched.bytes.copyWithin(home, block.address, block.address + block.size);
        block.freedBy = cause;
        retire(watched, block, site);
        this.slabs.hasFreed = true;
      }
    }
  }

  /** The heap was reset or put back, so nothing is known of the arenas that were open. */
  #restart(): void {
    this.#generation = this.watched.generation;
    this.#arenas.clear();
    this.#located = undefined;
    this.slabs.restart();
  }
}

import type { CheckedBlock, FreedBy } from "../../model.js";
import type { Claim } from "../../roles.js";
import type { Site } from "../sites.js";

/** Whatever can take a block back from the quarantine. */
export interface Owner {
  giveBack(block: HeapBlock): void;
}

/** An access that a probe refused. */
export interface Touch {
  readonly address: number;
  readonly size: number;
  readonly writes: boolean;
  /** Where the instruction is in the module that has the allocator. Absent in any other. */
  readonly offset: number | undefined;
}

let made = 0;

export class HeapBlock {
  /** Goes up with each block that is made. */
  readonly id = ++made;
  nextInBucket: HeapBlock | undefined = undefined;
  isListed = false;
  /** The bytes that may be used. That is more than `size` once the program has asked. */
  room: number;
  /** The address that the allocator knows it by, and the distance from there to the next chunk. */
  chunk: number;
  stride = 0;
  /** It has a chunk of the checker's on each side. */
  isGuarded = false;
  /** What it must be freed with. */
  claim: Claim | undefined = undefined;
  /** Start-up code handed it to the host. */
  isLasting = false;
  pinnedAt: Site | undefined = undefined;
  freedAt: Site | undefined = undefined;
  freedBy: FreedBy | undefined = undefined;
  /** Of an arena's allocation: the address in the arena's own memory that it stands in for. */
  standsFor: number | undefined = undefined;
  /** The block that was freed after it. */
  next: HeapBlock | undefined = undefined;
  /** Its `total` when it went into the quarantine. */
  heldAs = 0;

  constructor(
    public address: number,
    public size: number,
    /** With `total`: the block and its red zones. */
    public base: number,
    public total: number,
    readonly allocator: string,
    readonly site: Site,
    readonly owner: Owner | undefined,
  ) {
    this.room = size;
    this.chunk = address;
  }

  /** How far an address is from the block's own bytes. */
  distanceTo(address: number): number {
    return Math.max(this.address - address, address - this.address - this.size, 0);
  }

  describe(): CheckedBlock {
    const { address, size, allocator, site, freedAt, freedBy } = this;
    const block = { address, size, allocator, site: site.frames };
    return freedAt ? { ...block, freedAt: freedAt.frames, ...(freedBy && { freedBy }) } : block;
  }
}

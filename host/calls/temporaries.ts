// The copies that last for one call. They go in the call block, or if they do not fit there, each in
// a block of its own.

import type { Heap } from "../heap/heap.js";
import type { OwnedBlock, Request } from "../heap/ledger.js";
import { Region, type Claim } from "../heap/region.js";
import type { Layout } from "../layout/model.js";
import { Lease } from "../memory/lease.js";
import type { LinearMemory } from "../memory/linear-memory.js";
import { outOfLine } from "../memory/out-of-line.js";
import { callBlockOf, type CallBlock } from "./call-block.js";
import { Loans } from "./loans.js";

/** Those of one bound function. A call notes `block.used` and `spilled.length`, to go back to. */
export class Temporaries extends Region {
  readonly memory: LinearMemory;
  readonly lease: Lease;
  readonly block: CallBlock;
  readonly spilled: OwnedBlock[] = [];
  readonly loans = new Loans();

  constructor(readonly heap: Heap) {
    super(heap.ledger.memory);
    this.memory = heap.ledger.memory;
    this.lease = new Lease(this.memory);
    this.block = callBlockOf(heap.memory);
  }

  /** Room in the call block, with whatever bytes were there. 0 if it has none. */
  tryPush(size: number, align: number): number {
    const { block } = this;
    const offset = block.used + (-(block.start + block.used) & (align - 1));
    if (offset + size > block.capacity || !block.isThere(this.memory)) return 0;
    block.used = offset + size;
    return block.start + offset;
  }

  /** The address of room for a value, with whatever bytes were there. */
  push(type: Layout, size: number, align: number): number {
    return this.tryPush(size, align) || +pushSlowly(this, { size, align, type });
  }

  releaseTo(used: number, spilled: number): void {
    this.block.used = used;
    if (this.spilled.length > spilled) releaseSpilled(this, spilled);
  }

  protected claim(request: Request): Claim {
    const address = this.tryPush(request.size, request.align) || pushSlowly(this, request);
    return { address, lease: this.lease };
  }
}

const pushSlowly = /* @__PURE__ */ outOfLine((temporaries: Temporaries, request: Request) => {
  const { block, heap, spilled } = temporaries;
  block.renew(heap);
  const address = temporaries.tryPush(request.size, request.align);
  if (address !== 0) return address;
  spilled.push(heap.ledger.allocate(request));
  return spilled.at(-1).address;
});

const releaseSpilled = /* @__PURE__ */ outOfLine(({ spilled }: Temporaries, kept: number) => {
  for (const block of spilled.splice(kept).reverse()) block.dispose("its call ended");
});

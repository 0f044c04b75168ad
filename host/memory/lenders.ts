// A pointer in memory is only a number. To give what it leads to the right lifetime, the heap that
// owns blocks in a memory answers here for their addresses.

import { Lease } from "./lease.js";
import type { LinearMemory } from "./linear-memory.js";

/** The lease on an address, or undefined if the host does not own it. */
type Lender = (address: number) => Lease | undefined;

const lenders = /* @__PURE__ */ new WeakMap<LinearMemory, Lender>();

export function setLender(memory: LinearMemory, lender: Lender): void {
  lenders.set(memory, lender);
}

/** The owner's lease, or for memory that the module owns, one that never ends. */
export function leaseAt(memory: LinearMemory, address: number): Lease {
  return lenders.get(memory)?.(address) ?? new Lease(memory);
}

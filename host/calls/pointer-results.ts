// What a pointer becomes when the module gives one: as a result, through an out-parameter, or as a
// callback's argument.

import type { Heap } from "../heap/heap.js";
import { isIncomplete } from "../layout/declarations.js";
import { isRecord, type Layout, type PointerLayout } from "../layout/model.js";
import { Lease } from "../memory/lease.js";
import { leaseAt } from "../memory/lenders.js";
import { toAddress, type Address } from "../memory/linear-memory.js";
import { viewAt } from "../memory/views/views.js";
import type { Caller } from "./caller.js";

type Free = (address: number) => unknown;

/** A string or a struct that its receiver must free: with `free`, or else with the heap's own. */
export interface OwnedPointer extends PointerLayout {
  readonly owner?: { readonly free?: Free };
}

/** Whether it is given as something other than its number. */
export function isDecoded(type: Layout): boolean {
  if (type.kind !== "pointer") return false;
  const { to, target, access } = type;
  return to === "string" || (!!access && !!target && (isRecord(target) || isIncomplete(target)));
}

/**
 * A string is read while the temporaries still exist, since it may point into an argument.
 * @param outer How much of the call block outlives this call. Without it, all does.
 */
export function asDeclared(caller: Caller, type: Layout, value: unknown, outer?: number): unknown {
  if (type.kind !== "pointer") return value;
  const address = toAddress(value as Address);
  if (!isDecoded(type)) return type.size === 4 ? address : value;
  if (address === 0) return null;
  const { heap, memory, block } = caller.temporaries;
  const { to, target, owner }: OwnedPointer = type;
  if (to === "string")
    return owner ? takeString(heap, address, owner.free) : heap.readCString(address);
  if (!target || !isRecord(target)) return address;
  if (owner) return heap.adopt(target, address, owner);

  memory.checkRange(address, target.size);
  const offset = address - block.start;
  if (outer === undefined || offset < outer || offset >= block.used)
    return viewAt(target, leaseAt(memory, address), address);
  const lease = new Lease(memory);
  const view = viewAt(target, lease, address);
  lease.end("its call ended");
  return view;
}

export function takeString(heap: Heap, address: number, free?: Free): string | null {
  if (address === 0) return null;
  try {
    return heap.readCString(address);
  } finally {
    if (free) free(address);
    else heap.releaseUnowned(address);
  }
}

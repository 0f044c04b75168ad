import { OwnershipError } from "../errors.js";
import type { Layout } from "../layout/model.js";
import { hex } from "../phrases.js";
import type { Use } from "./access-check.js";
import { LinearMemory } from "./linear-memory.js";
import { outOfLine } from "./out-of-line.js";

/** What an ended lease looks through: no access to it can succeed. */
export const NOTHING = /* @__PURE__ */ new LinearMemory({
  buffer: /* @__PURE__ */ new ArrayBuffer(0),
});

/** What a lease on a checked memory looks through, so that every access takes its slow path. */
const WATCHED = /* @__PURE__ */ new LinearMemory({ buffer: /* @__PURE__ */ new ArrayBuffer(0) });

/** The block that a lease was made for, where it was made for exactly one. */
export interface Owner {
  readonly address: number;
  readonly size: number;
  /** Whether a place is the whole block, and not a part or another reading of it. */
  isWhole(place: Place): boolean;
  /** Frees the block, unless that has been done. */
  dispose(): void;
}

/**
 * A view's right to use memory. Ending a lease swaps its `window` for an empty one, so the bounds
 * test that every access makes anyway is also the lifetime test, and costs nothing more. The same
 * test leads to the memory checker, where there is one.
 */
export class Lease {
  declare window: LinearMemory;
  /** What ended the lease, worded to follow "after". */
  endedBy = "";

  constructor(
    readonly memory: LinearMemory,
    readonly owner?: Owner,
  ) {
    this.window = memory.check === undefined ? memory : WATCHED;
  }

  /** The memory, with its cached arrays current. `address` is for the error. */
  open(address: number): LinearMemory {
    if (this.window.u8.length === 0) reopen(this, address);
    return this.memory;
  }

  /** As `open`, for bytes that are about to be used. `field` names them for the checker. */
  openTo(use: Use, address: number, size: number, field?: string): LinearMemory {
    if (this.window.u8.length === 0) reopenTo(this, use, address, size, field);
    return this.memory;
  }

  end(cause: string): void {
    this.window = NOTHING;
    this.endedBy = cause;
  }
}

const reopen = /* @__PURE__ */ outOfLine(({ memory, endedBy }: Lease, address: number) => {
  if (endedBy) {
    const message = `cannot use the memory at ${hex(address)} after ${endedBy}`;
    throw new OwnershipError("DANGLING", message, { address, endedBy });
  }
  if (memory.u8.length === 0) memory.refresh();
});

const reopenTo = /* @__PURE__ */ outOfLine(
  (lease: Lease, use: Use, address: number, size: number, field: string | undefined) => {
    // First, since a listener for findings may grow the memory.
    if (!lease.endedBy) lease.memory.check?.(use, address, size, field);
    reopen(lease, address);
  },
);

/** Where a view, slice, cell or string points. */
export interface Place {
  readonly lease: Lease;
  readonly address: number;
  readonly type: Layout;
  /** Set for a slice: how many of `type` there are. */
  readonly length?: number;
}

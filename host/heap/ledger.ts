// The blocks that the host owns in one memory. Every allocation and release passes through here,
// so a wrong free is refused before the module's allocator sees it.

import { AllocationError, OwnershipError } from "../errors.js";
import type { Layout } from "../layout/model.js";
import { Lease, type Owner, type Place } from "../memory/lease.js";
import type { LinearMemory } from "../memory/linear-memory.js";
import { count, hex } from "../phrases.js";
import type { Allocator } from "./allocator.js";
import type { HeapStats } from "./block.js";

/** What a block is wanted for. */
export interface Request {
  readonly size: number;
  readonly align: number;
  /** The type of the value, or of each element if there is a `length`. */
  readonly type: Layout;
  readonly length?: number;
  /** What to call it, where the type does not say. */
  readonly label?: string;
}

export function describeRequest({ type, length, label }: Request): string {
  return label ?? (length === undefined ? type.name : `${type.name}[${length}]`);
}

export class OwnedBlock implements Owner {
  readonly lease: Lease;
  readonly size: number;

  constructor(
    readonly ledger: Ledger,
    readonly address: number,
    readonly request: Request,
  ) {
    this.size = request.size;
    this.lease = new Lease(ledger.memory, this);
  }

  isWhole({ address, type, length }: Place): boolean {
    const own = this.request;
    if (address !== this.address) return false;
    if (own.type.kind === "array" && own.length === undefined)
      return type === own.type.element && length === own.type.length;
    return type === own.type && length === own.length;
  }

  dispose(): void {
    if (!this.lease.endedBy) this.ledger.release(this, "it was disposed");
  }
}

export class Ledger {
  readonly blocks = new Map<number, OwnedBlock>();
  private liveBytes = 0;
  private peakBytes = 0;
  private allocCount = 0;
  private freeCount = 0;
  private failedCount = 0;

  constructor(
    readonly memory: LinearMemory,
    private readonly found: Allocator | undefined,
  ) {}

  get allocator(): Allocator {
    if (this.found) return this.found;
    throw new AllocationError(
      "NO_ALLOCATOR",
      "the module exports no allocator that linmem knows: export malloc and free, or name them with attach(module, { malloc, free })",
    );
  }

  /** A new block, with whatever bytes the allocator left in it. */
  allocate(request: Request): OwnedBlock {
    const { size, align } = request;
    const address = size > 0xffff_ffff ? 0 : this.allocator.allocate(size, align);
    if (address === 0) {
      this.failedCount++;
      const message = `cannot allocate ${count(size, "byte")} for ${describeRequest(request)}: ${this.allocator.name} refused`;
      throw new AllocationError("OUT_OF_MEMORY", message, { size, align });
    }
    return this.enter(this.memory.checkRange(address, size), request);
  }

  /** `cause` is what later errors say ended the block. */
  release(block: OwnedBlock, cause: string): void {
    this.remove(block, cause);
    this.allocator.release(block.address, block.size, block.request.align);
  }

  stats(): HeapStats {
    const { liveBytes, peakBytes, allocCount, freeCount, failedCount } = this;
    return {
      liveBytes,
      peakBytes,
      allocCount,
      freeCount,
      reallocCount: 0,
      failedCount,
      source: "host",
    };
  }

  enter(address: number, request: Request): OwnedBlock {
    const block = new OwnedBlock(this, address, request);
    const stale = this.blocks.get(address);
    if (stale) this.remove(stale, "the module freed it");
    this.blocks.set(address, block);
    this.allocCount++;
    this.liveBytes += block.size;
    if (this.liveBytes > this.peakBytes) this.peakBytes = this.liveBytes;
    return block;
  }

  remove(block: OwnedBlock, cause: string): void {
    const { lease, address } = block;
    if (lease.endedBy) {
      const message = `cannot release the ${describeRequest(block.request)} at ${hex(address)} again: ${lease.endedBy}`;
      throw new OwnershipError("DOUBLE_FREE", message, { address, endedBy: lease.endedBy });
    }
    lease.end(cause);
    this.blocks.delete(address);
    this.freeCount++;
    this.liveBytes -= block.size;
  }
}

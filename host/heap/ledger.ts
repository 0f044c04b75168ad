// The blocks that the host owns in one memory. Every allocation and release passes through here,
// so a wrong free is refused before the module's allocator sees it.

import { AllocationError, OwnershipError } from "../errors.js";
import type { Layout } from "../layout/model.js";
import { Lease, type Owner, type Place } from "../memory/lease.js";
import { setLender } from "../memory/lenders.js";
import type { Address, LinearMemory } from "../memory/linear-memory.js";
import { count, hex } from "../phrases.js";
import type { AddressSize } from "./address-size.js";
import type { Allocator } from "./allocator.js";
import { BlockIndex } from "./block-index.js";
import { BlockTable } from "./block-table.js";
import type { HeapStats, LiveBlock } from "./block.js";
import { captureStack, parseStack, withoutOwnFrames } from "./frames.js";

/** Enough for ten of the caller's frames after linmem's own. */
const STACK_DEPTH = 18;

/** What a block is wanted for. */
export interface Request {
  readonly size: number;
  readonly align: number;
  /** The type of the value, or of each element if there is a `length`. */
  readonly type: Layout;
  readonly length?: number;
  /** What to call it, where the type does not say. */
  readonly label?: string;
  /** What frees it, in place of the module's allocator. */
  readonly free?: (address: number) => unknown;
  /** For an arena's chunk, which only the arena may release: the lease on an address in it. */
  readonly lend?: (chunk: OwnedBlock, address: number) => Lease;
  /** For an arena's chunk: where its next allocation would go. */
  readonly cursor?: (chunk: OwnedBlock) => number;
}

/** An arena, as an observer knows it. */
export interface Bumper {
  readonly used: number;
}

/** Is told of each change, just after it. */
export interface Observer {
  entered(block: OwnedBlock): void;
  removed(block: OwnedBlock): void;
  bumped(arena: Bumper, address: number, request: Request): void;
  retreated(arena: Bumper): void;
}

export function siteOf(stack: Error | undefined): Pick<LiveBlock, "site"> {
  return stack ? { site: withoutOwnFrames(parseStack(stack.stack)) } : {};
}

export function describeRequest({ type, length, label }: Request): string {
  return label ?? (length === undefined ? type.name : `${type.name}[${length}]`);
}

export class OwnedBlock implements Owner {
  readonly lease: Lease;
  readonly size: number;
  stack: Error | undefined;
  nextInBucket: OwnedBlock | undefined;

  constructor(
    readonly ledger: Ledger,
    readonly id: number,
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

  dispose(cause = "it was disposed"): void {
    if (!this.lease.endedBy) this.ledger.release(this, cause);
  }

  describe(): LiveBlock {
    const { id, address, size, request, stack } = this;
    const allocator = request.free ? "adopted" : this.ledger.allocator.name;
    return { id, address, size, allocator, type: describeRequest(request), ...siteOf(stack) };
  }
}

export class Ledger {
  readonly blocks = new BlockTable<OwnedBlock>();
  recordSites = false;
  observer: Observer | undefined;
  /** Made when an address inside a block is first looked up, and kept up from then on. */
  private index: BlockIndex<OwnedBlock> | undefined;
  private totalBytes = 0;
  private liveBytes = 0;
  private peakBytes = 0;
  private allocCount = 0;
  private freeCount = 0;
  private failedCount = 0;

  constructor(
    readonly memory: LinearMemory,
    private readonly found: Allocator | undefined,
  ) {
    setLender(memory, (address) => {
      const block = this.around(address);
      return block?.request.lend?.(block, address) ?? block?.lease;
    });
  }

  get allocator(): Allocator {
    if (this.found) return this.found;
    throw new AllocationError(
      "NO_ALLOCATOR",
      "the module exports no allocator that linmem knows: export malloc and free, or name them with attach(module, { malloc, free })",
    );
  }

  /** Undefined where the allocator does not show it. */
  get addressSize(): AddressSize | undefined {
    return this.found?.addressSize;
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

  /** Takes over a block that the module allocated. */
  adopt(given: Address, request: Request): OwnedBlock {
    const address = this.memory.checkRange(given, request.size);
    const problem = `cannot adopt the ${describeRequest(request)} at ${hex(address)}`;
    if (address === 0) throw new OwnershipError("NOT_OWNED", `${problem}: it is null`, { address });
    const owned = this.around(address);
    if (owned) {
      const message = `${problem}: this heap already owns the ${describeRequest(owned.request)} at ${hex(owned.address)}`;
      throw new OwnershipError("ALREADY_OWNED", message, { address, owned: owned.address });
    }
    // Fails now, and not when the block is freed, if there is nothing to free it with.
    if (!request.free) void this.allocator;
    return this.enter(address, request);
  }

  /** `cause` is what later errors say ended the block. */
  release(block: OwnedBlock, cause: string): void {
    this.remove(block, cause);
    const { free, align } = block.request;
    if (free) free(block.address);
    else this.allocator.release(block.address, block.size, align);
  }

  /** Forgets a block without freeing it. */
  handOver(block: OwnedBlock): void {
    const { address, request, lease } = block;
    if (!lease.endedBy && !request.free && !this.allocator.isPlain(address)) {
      const message = `cannot hand over the ${describeRequest(request)} at ${hex(address)}: to align it, it was placed inside a larger block, which the module's free would not find. Export aligned_alloc`;
      throw new OwnershipError("NOT_OWNED", message, { address, align: request.align });
    }
    this.remove(block, "it was handed over to the module");
  }

  stats(): HeapStats {
    const { liveBytes, peakBytes, allocCount, freeCount, failedCount, totalBytes } = this;
    return {
      liveBytes,
      peakBytes,
      allocCount,
      freeCount,
      reallocCount: 0,
      failedCount,
      totalBytes,
      source: "host",
    };
  }

  traceSite(): Error | undefined {
    return this.recordSites ? captureStack(STACK_DEPTH) : undefined;
  }

  private around(address: number): OwnedBlock | undefined {
    if (this.blocks.size === 0) return undefined;
    return (
      this.blocks.get(address) ??
      (this.index ??= new BlockIndex(this.blocks.values())).around(address)
    );
  }

  private enter(address: number, request: Request): OwnedBlock {
    const block = new OwnedBlock(this, ++this.allocCount, address, request);
    block.stack = this.traceSite();
    const stale = this.blocks.get(address);
    if (stale) this.remove(stale, "the module freed it");
    this.blocks.add(block);
    this.index?.add(block);
    this.totalBytes += block.size;
    this.liveBytes += block.size;
    if (this.liveBytes > this.peakBytes) this.peakBytes = this.liveBytes;
    this.observer?.entered(block);
    return block;
  }

  private remove(block: OwnedBlock, cause: string): void {
    const { lease, address } = block;
    if (lease.endedBy) {
      const message = `cannot release the ${describeRequest(block.request)} at ${hex(address)} again: ${lease.endedBy}`;
      throw new OwnershipError("DOUBLE_FREE", message, { address, endedBy: lease.endedBy });
    }
    lease.end(cause);
    this.blocks.remove(block);
    this.index?.remove(block);
    this.freeCount++;
    this.liveBytes -= block.size;
    this.observer?.removed(block);
  }
}

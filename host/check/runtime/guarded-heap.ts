// Serves the program's requests from its own allocator, with a red zone on each side of a block.
// A freed block waits in a quarantine, poisoned, before the allocator gets it back.
//
//   ┌──────────┬────────┬───────────┬──────────┐
//   │ red zone │ header │ requested │ red zone │
//   └──────────┴────────┴───────────┴──────────┘
//   ^ base              ^ address              ^ base + total
//
// The header is a copy of what the allocator would have put there, for the code that reads it.

import { count, hex } from "../../phrases.js";
import { HeapBlock } from "./ledger.js";
import { describePosition } from "./positions.js";
import type { Claim, Request, Source } from "./requests.js";
import type { Site } from "./sites.js";
import { tidy } from "./tracer.js";
import type { Watched } from "./watched.js";

const MIN_RED_ZONE = 32;
const MAX_RED_ZONE = 1024;
const MAX_SIZE = 0xffff_ffff;
const WORD = 4;
const Errno = { invalid: 28, noMemory: 48 } as const;

export class GuardedHeap {
  readonly #watched: Watched;
  readonly #capacity: number;
  #oldest: HeapBlock | undefined;
  #newest: HeapBlock | undefined;
  #heldBytes = 0;
  /** AssemblyScript lets static objects be freed, and they lie below every block. */
  #lowestBase = Infinity;

  constructor(watched: Watched, quarantineBytes: number) {
    this.#watched = watched;
    this.#capacity = quarantineBytes;
  }

  /** Returns what the allocator's function would. */
  serve(request: Request, source: Source, site: Site): number {
    switch (request.kind) {
      case "allocate": {
        const { size, align, zeroed, into } = request;
        const isPowerOfTwo = (align & (align - 1)) === 0;
        if (into !== undefined && (align < WORD || !isPowerOfTwo)) return Errno.invalid;
        const rounded = isPowerOfTwo ? align || 1 : 2 ** (32 - Math.clz32(align));
        const block = this.#allocate(source, size, rounded, site);
        if (!block) return into === undefined ? 0 : Errno.noMemory;
        this.#watched.ledger.add(block);
        if (zeroed) this.#watched.bytes.fill(0, block.address, block.address + size);
        if (into === undefined) return block.address;
        this.#watched.setWord(into, block.address);
        return 0;
      }
      case "resize":
        return this.#resize(request, source, site);
      case "free": {
        const block = this.#claim(request.address, request.claim, source, "free");
        if (block) this.#retire(block, site);
        return 0;
      }
      case "measure":
        return this.#watched.ledger.blocks.get(request.address)?.size ?? 0;
      case "reset":
        this.#reset();
        return 0;
    }
  }

  #allocate(source: Source, requested: number, align: number, site: Site): HeapBlock | undefined {
    const watched = this.#watched;
    const size = requested - source.trailer;
    const zone = Math.max(MIN_RED_ZONE, Math.min(MAX_RED_ZONE, (size >>> 3) & -MIN_RED_ZONE));
    // Rust's allocator aligns the base. C's gives room in which to align the address.
    const left = source.family === "rust" ? Math.max(zone, align) : zone + align - 1;
    const total = Math.min(left + size + zone, MAX_SIZE);
    let base = source.allocate(total, align) >>> 0;
    if (base === 0 && this.#oldest) {
      this.#evictDownTo(0);
      base = source.allocate(total, align) >>> 0;
    }
    if (base === 0) {
      watched.ledger.stats.failedCount++;
      return undefined;
    }
    const address = Math.ceil((base + zone) / align) * align;
    this.#lowestBase = Math.min(this.#lowestBase, base);
    watched.shadow.guard(base, total, address, size);
    watched.setWord(address - WORD, headerFor(source, requested));
    return new HeapBlock(address, size, align, base, total, source, site);
  }

  /** It always moves the block, so that a pointer kept from before is caught. */
  #resize(request: Request & { kind: "resize" }, source: Source, site: Site): number {
    const { address } = request;
    const { ledger } = this.#watched;
    const old = this.#claim(address, request.claim, source, "realloc");
    const block = this.#allocate(source, request.size, request.align, site);
    if (!block) return 0;
    // A block that was freed still has its bytes, and a static object has no size that is known.
    const kept = Math.min(ledger.blocks.get(address)?.size ?? Infinity, block.size);
    this.#watched.bytes.copyWithin(block.address, address, address + kept);
    if (old) this.#retire(old, site);
    ledger.add(block);
    if (old) ledger.countAsResize();
    return block.address;
  }

  /** The live block at `address`. Anything else is a finding, and never reaches the allocator. */
  #claim(
    address: number,
    claim: Claim | undefined,
    source: Source,
    verb: string,
  ): HeapBlock | undefined {
    const { ledger, findings, tracer } = this.#watched;
    const block = ledger.blocks.get(address);
    const isAsClaimed = !claim || (claim.size === block?.size && claim.align === block.align);
    if (block && !block.freedAt && (isAsClaimed || block.source.family !== "rust")) return block;
    if (address === 0 || (source.family === "assemblyscript" && address < this.#lowestBase))
      return undefined;

    const near = block ?? ledger.around(address);
    let problem = near ? describePosition(address, 0, near) : "which is not a block of the heap";
    if (block?.freedAt) problem = `a block of ${count(block.size, "byte")} that was already freed`;
    else if (block && claim)
      problem = `as ${describeClaim(claim)}, but it was allocated as ${describeClaim(block)}`;
    findings.add({
      kind: block?.freedAt ? "double-free" : "invalid-free",
      message: `${verb} of ${hex(address)}, ${problem}`,
      address,
      size: claim?.size ?? block?.size ?? 0,
      calls: tidy(tracer.capture()),
      block: near,
    });
    return block?.freedAt ? undefined : block;
  }

  #retire(block: HeapBlock, site: Site): void {
    const { ledger, shadow } = this.#watched;
    block.freedAt = site;
    ledger.release(block);
    if (block.total > this.#capacity) return this.#giveBack(block);
    shadow.poison(block.address, block.size);
    if (this.#newest) this.#newest.next = block;
    else this.#oldest = block;
    this.#newest = block;
    this.#heldBytes += block.total;
    this.#evictDownTo(this.#capacity);
  }

  #evictDownTo(bytes: number): void {
    while (this.#heldBytes > bytes) {
      const block = this.#oldest!;
      this.#oldest = block.next;
      if (!block.next) this.#newest = undefined;
      block.next = undefined;
      this.#heldBytes -= block.total;
      this.#giveBack(block);
    }
  }

  #giveBack(block: HeapBlock): void {
    this.#forget(block);
    block.source.free?.(block.base, block.total, block.align);
  }

  /** The bytes are cleared, so that no stale pointer in them hides a leak. */
  #forget(block: HeapBlock): void {
    const { ledger, shadow, bytes } = this.#watched;
    ledger.forget(block);
    shadow.unpoison(block.base, block.total);
    bytes.fill(0, block.base, block.base + block.total);
  }

  #reset(): void {
    const { ledger } = this.#watched;
    for (const block of ledger.blocks.values()) {
      if (!block.freedAt) ledger.release(block);
      this.#forget(block);
    }
    this.#oldest = this.#newest = undefined;
    this.#heldBytes = 0;
  }
}

/** TLSF's is the room in the block, and dlmalloc's is the chunk's size with two flags for "in use". */
function headerFor({ family }: Source, size: number): number {
  return family === "assemblyscript"
    ? ((size + WORD + 15) & -16) - WORD
    : ((size + WORD + 7) & -8) | 3;
}

function describeClaim({ size, align }: Claim): string {
  return `${count(size, "byte")} aligned to ${align}`;
}

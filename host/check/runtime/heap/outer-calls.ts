// Calls of the functions above the allocator's core: calloc, realloc, the aligning ones and Rust's
// layer. Each is called as the program called it. What it gives back is then made exact.

import type { Member } from "../../allocators/allocator.js";
import type { Plan } from "../../analysis/plan.js";
import { ROLES, requestOf, type Request } from "../../roles.js";
import type { Site } from "../sites.js";
import type { Watched } from "../watched.js";
import type { HeapBlock } from "./block.js";
import type { ChunkHeap } from "./chunk-heap.js";
import type { Origin } from "./chunks.js";
import type { Original } from "./core.js";
import { isAsClaimed, reportRelease, retire } from "./releases.js";

/** memalign asks for its chunk's stride, the alignment, and between this and twice this much more. */
const ALIGNING_SLACK = 8;
/** A wrapper keeps no more than this of a block for itself, apart from alignment. */
const LARGEST_PREFIX = 256;

type Arguments = [number, number, number, number];
type Sized = Request & { kind: "allocate" | "resize" };

export class OuterCalls {
  /** Who the blocks belong to, while a named function runs. */
  origin: Origin | undefined;
  /** The block that it was handed. */
  subject: HeapBlock | undefined;

  constructor(
    private readonly watched: Watched,
    private readonly plan: Plan,
    private readonly heap: ChunkHeap,
  ) {}

  call(member: Member, original: Original, args: Arguments, site: Site): number {
    const { watched, heap } = this;
    const request = requestOf(
      member.role,
      args[0] >>> 0,
      args[1] >>> 0,
      args[2] >>> 0,
      args[3] >>> 0,
    );
    heap.settle();
    const old = "address" in request ? watched.ledger.blocks.get(request.address) : undefined;
    if (
      (request.kind === "free" || request.kind === "resize") &&
      !this.#admit(member, request, args, old, site)
    ) {
      if (request.kind === "free") return 0;
      return this.#replaceLost(member, request, original, site);
    }

    const [outer, outerSubject] = [this.origin, this.subject];
    const origin = outer ?? { site, allocator: member.role };
    const oldSize = old?.room ?? 0;
    if (old && request.kind === "resize") heap.tags.measure(old);
    if (member.kind === "named") this.origin = origin;
    this.subject = old ?? outerSubject;
    heap.latest = undefined;
    let result: number;
    try {
      result = original(...args);
    } finally {
      [this.origin, this.subject] = [outer, outerSubject];
    }
    if (request.kind !== "allocate" && request.kind !== "resize") return result;

    const into = request.kind === "allocate" ? request.into : undefined;
    const address = into === undefined ? result >>> 0 : result === 0 ? watched.word(into) : 0;
    const exact = address && this.#makeExact(member, request, address, { old, oldSize, origin });
    if (exact && old?.freedAt && !outer && member.kind === "named") watched.ledger.countAsResize();
    if (into === undefined) return exact;
    if (exact) watched.setWord(into, exact);
    return result;
  }

  /** Whether the function may be handed this address. A wrong size is reported and put right. */
  #admit(
    member: Member,
    request: Request & { kind: "free" | "resize" },
    args: Arguments,
    block: HeapBlock | undefined,
    site: Site,
  ): boolean {
    const { address, claim } = request;
    const release = {
      verb: request.kind === "free" ? "free" : "realloc",
      address,
      claim,
      site,
    } as const;
    if (!block) {
      // Only the allocator's own code is sure to know blocks by the addresses that its core gave.
      const isInside = member.isOwnCode && address !== 0 && this.watched.ledger.around(address);
      if (isInside) reportRelease(this.watched, release);
      return !isInside;
    }
    const isLive = !block.freedAt && block.standsFor === undefined;
    if (isLive && isAsClaimed(block, claim)) return true;
    reportRelease(this.watched, release);
    if (block.claim && claim) [args[1], args[2]] = [block.claim.size, block.claim.align];
    return isLive;
  }

  /** A resize of what is no live block gets a new one, with the bytes that were there. */
  #replaceLost(
    member: Member,
    request: Request & { kind: "resize" },
    original: Original,
    site: Site,
  ): number {
    const { watched, heap } = this;
    const { address, size, align } = request;
    const block = heap.guarded(size, align, { site, allocator: member.role });
    const fresh = block?.address ?? (member.role === "realloc" ? original(0, size) >>> 0 : 0);
    const kept = Math.min(watched.ledger.blocks.get(address)?.size ?? 0, size);
    if (fresh) watched.bytes.copyWithin(fresh, address, address + kept);
    return fresh;
  }

  /** Returns the address that the program gets. */
  #makeExact(
    member: Member,
    request: Sized,
    address: number,
    { old, oldSize, origin }: { old: HeapBlock | undefined; oldSize: number; origin: Origin },
  ): number {
    const { heap } = this;
    const size = request.size - this.plan.trailer;
    const fresh = heap.latest;
    const asked = fresh?.size;
    // A named function's accesses are not looked at, so it may have cut its chunk unnoticed.
    if (fresh && (fresh.address !== address || asked !== size)) heap.chunks.follow(fresh);
    heap.settle();
    let block = fresh?.isListed ? fresh : old;
    if (!block || block.freedAt || !block.isListed) return address;
    const end = block.chunk + block.stride - heap.chunks.format.overhead;
    if (address < block.chunk || address + size > end) return address;

    const isAsAsked = block === fresh && block.address === address && asked === size;
    if (!isAsAsked) {
      const isOwn = !!member.isOwnCode && block.chunk === address;
      if (!isOwn && !this.#mayNarrow(member, request, block, address, asked)) return address;
      const moved = isOwn ? this.#move(block, request, oldSize, origin) : undefined;
      if (moved) block = moved;
      else heap.chunks.narrow(block, address, size);
    } else if (block.room !== size) heap.chunks.narrow(block, address, size);
    if (ROLES[member.role].family === "sized") block.claim = { size, align: request.align };
    return block.address;
  }

  /** Gives a block that was cut or resized in place its guards again, and catches its old address. */
  #move(block: HeapBlock, request: Sized, oldSize: number, origin: Origin): HeapBlock | undefined {
    const { watched, heap } = this;
    const isResized = block !== heap.latest;
    if (request.size > watched.quarantine.capacity) return undefined;
    const moved = heap.guarded(request.size, request.align, origin);
    if (!moved) return undefined;
    const kept = isResized ? Math.min(oldSize, moved.size) : moved.size;
    watched.bytes.copyWithin(moved.address, block.address, block.address + kept);
    if (isResized) retire(watched, block, origin.site);
    else {
      block.owner!.giveBack(block);
      watched.ledger.retract(block);
    }
    return moved;
  }

  /** Whether the bytes of the chunk that the request leaves over are certainly nobody's. */
  #mayNarrow(
    member: Member,
    request: Sized,
    block: HeapBlock,
    address: number,
    asked = 0,
  ): boolean {
    if (member.kind === "named") {
      const prefix = block.stride - request.size;
      return !!this.plan.allocator!.isSealed && prefix <= LARGEST_PREFIX + 2 * request.align;
    }
    if (block.chunk !== address) return false;
    if (request.kind === "resize") return block !== this.heap.latest;
    const extra = asked - this.heap.chunks.format.strideFor(request.size) - request.align;
    return address % request.align === 0 && extra >= ALIGNING_SLACK && extra <= 2 * ALIGNING_SLACK;
  }
}

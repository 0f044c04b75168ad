// The blocks of an allocator whose chunks are not known. Each stays at the address that the
// allocator gave, and its request is padded with a red zone.
//
//   ┌────────┬───────────┬──────────┐
//   │ header │ requested │ red zone │   the header is poisoned too, if it is seen to hold the size
//   └────────┴───────────┴──────────┘
//            ^ address

import type { Member } from "../../allocators/allocator.js";
import type { Plan } from "../../analysis/plan.js";
import { ALLOCATING, FREEING, ROLES, type Request, type Role } from "../../roles.js";
import { PaddedSeals } from "../host/padded-seals.js";
import { SealedBlock } from "../host/sealed-block.js";
import type { Site } from "../sites.js";
import type { Watched } from "../watched.js";
import type { HeapBlock, Owner } from "./block.js";
import type { CoreFunction, Original } from "./core.js";
import { isAsClaimed, redZoneFor, reportRelease, retire } from "./releases.js";

const MAX_SIZE = 0xffff_ffff;
/** How far before a block its size is looked for, and by how much that may exceed the request. */
const HEADER_SIZES = [4, 8, 12, 16];
const HEADER_ROUNDING = 32;

/** Serves the calls of one function. */
export class PaddedHeap implements Owner {
  readonly #role: Role;
  readonly #original: Original;
  readonly #allocate: Original;
  readonly #free: Original | undefined;
  readonly #seals: PaddedSeals;

  constructor(
    private readonly watched: Watched,
    private readonly plan: Plan,
    { member: { role }, original }: CoreFunction,
    all: readonly CoreFunction[],
    /** Shared by all the functions of the allocator. */
    private readonly seen: { lowest: number; hasFreed: boolean },
  ) {
    const isKin = ({ role: other }: Member): boolean => ROLES[other].family === ROLES[role].family;
    const find = (roles: readonly Role[]): Original | undefined =>
      roles.includes(role)
        ? original
        : all.find(({ member }) => isKin(member) && roles.includes(member.role))?.original;
    [this.#role, this.#original] = [role, original];
    [this.#allocate, this.#free] = [find(ALLOCATING)!, find(FREEING)];
    this.#seals = PaddedSeals.of(watched, plan.trailer);
  }

  /** Returns what the function would. */
  serve(request: Request, site: Site): number {
    const { watched } = this;
    this.#seals.noticeRestoring();
    switch (request.kind) {
      case "allocate":
        return this.#serveNew(request, site);
      case "resize":
        return this.#resize(request, site);
      case "free": {
        if (!this.#isTrusted(request.address))
          return this.#original(
            request.address,
            request.claim?.size ?? 0,
            request.claim?.align ?? 0,
          );
        const block = this.#claim(request, "free", site);
        if (block) this.#retire(block, site);
        return 0;
      }
      case "measure":
        return watched.ledger.blocks.get(request.address)?.size ?? 0;
      case "reset":
        for (const { base, total } of watched.ledger.blocks.values())
          watched.bytes.fill(0, base, base + total);
        watched.forgetHeap();
        return this.#original();
    }
  }

  giveBack(block: HeapBlock): void {
    const { ledger, shadow, bytes } = this.watched;
    const { address, stride, claim } = block;
    ledger.remove(block);
    shadow.unpoison(block.base, block.total);
    // The bytes are cleared, so that no stale pointer in them hides a leak.
    bytes.fill(0, address, address + stride - this.plan.trailer);
    if (block instanceof SealedBlock && block.isRuined) return;
    this.#free?.(address, stride, claim?.align ?? 1);
  }

  #serveNew({ size, align, zeroed, into }: Request & { kind: "allocate" }, site: Site): number {
    const { watched } = this;
    const role = this.#role;
    let error = 0;
    const call = (padded: number): number => {
      if (role === "aligned_alloc") return this.#original(align, padded);
      if (into === undefined) return this.#allocate(padded, align);
      error = this.#original(into, align, padded);
      return error === 0 ? watched.word(into) : 0;
    };
    const address = this.#pad(size, align, site, call);
    if (zeroed && address) watched.bytes.fill(0, address, address + size);
    return into === undefined ? address : error;
  }

  #pad(requested: number, align: number, site: Site, call: (padded: number) => number): number {
    const { watched } = this;
    const size = requested - this.plan.trailer;
    const padded = Math.min(requested + 2 * redZoneFor(size), MAX_SIZE);
    let address = call(padded) >>> 0;
    if (address === 0 && watched.quarantine.heldBytes > 0) {
      watched.quarantine.evictDownTo(0);
      address = call(padded) >>> 0;
    }
    if (address === 0) return (watched.ledger.stats.failedCount++, 0);
    if (address + padded > watched.bytes.length && this.plan.allocator!.isGiven) {
      watched.abandon("the function that was named as the allocator gave no block of the memory");
      return address;
    }

    const holdsSize = (before: number): boolean => {
      const word = watched.word(address - before);
      return word >= padded && word <= padded + HEADER_ROUNDING;
    };
    const header = HEADER_SIZES.find(holdsSize) ?? 0;
    const block = new SealedBlock(
      address,
      size,
      address - header,
      header + padded,
      this.#role,
      site,
      this,
    );
    block.stride = padded;
    if (ROLES[this.#role].family === "sized") block.claim = { size, align };
    this.seen.lowest = Math.min(this.seen.lowest, address);
    watched.shadow.guard(block.base, block.total, address, size);
    watched.ledger.add(block);
    this.#seals.seal(block);
    return address;
  }

  /** It always moves the block, so that a pointer kept from before is caught. */
  #resize(request: Request & { kind: "resize" }, site: Site): number {
    const { address, size, align } = request;
    const { watched } = this;
    const old = this.#claim(request, "realloc", site);
    const moved = this.#pad(size, align, site, (padded) => this.#allocate(padded, align));
    if (!moved) return 0;
    // A block that was freed still has its bytes, and a static object has no size that is known.
    const kept = Math.min(watched.ledger.blocks.get(address)?.room ?? Infinity, size);
    watched.bytes.copyWithin(moved, address, address + kept);
    if (!old) return moved;
    this.#retire(old, site);
    watched.ledger.countAsResize();
    return moved;
  }

  /** A function that the user has named gets what it is passed, until that has once been a block. */
  #isTrusted(address: number): boolean {
    this.seen.hasFreed ||= this.watched.ledger.blocks.get(address) !== undefined;
    return this.seen.hasFreed || !this.plan.allocator!.isGiven;
  }

  /** The live block at the address. Anything else is a finding, and never reaches the allocator. */
  #claim(
    { address, claim }: Request & { kind: "free" | "resize" },
    verb: "free" | "realloc",
    site: Site,
  ): HeapBlock | undefined {
    const block = this.watched.ledger.blocks.get(address);
    if (block && !block.freedAt && isAsClaimed(block, claim)) return block;
    // The resettable family lets static objects be freed, and they lie below every block.
    const isStatic = ROLES[this.#role].family === "resettable" && address < this.seen.lowest;
    if (address !== 0 && !isStatic) reportRelease(this.watched, { verb, address, claim, site });
    return block?.freedAt ? undefined : block;
  }

  /** An allocator that can be reset may take back only its last block, so that cannot wait for ever. */
  #retire(block: HeapBlock, site: Site): void {
    const isLastOnly = ROLES[this.#role].family === "resettable";
    if (!isLastOnly || this.watched.quarantine.hasRoomFor(block))
      return retire(this.watched, block, site);
    if (block instanceof SealedBlock) block.sealer?.inspect(block, "freed");
    block.owner!.giveBack(block);
  }
}

// What happens at the core of an allocator whose chunks are known: where it hands a chunk out, and
// where it takes one back.

import { mayGuard, type ChunkFormat } from "../../allocators/allocator.js";
import type { Plan } from "../../analysis/plan.js";
import { freedBy } from "./freed-by.js";
import type { Site } from "../sites.js";
import type { Watched } from "../watched.js";
import type { HeapBlock } from "./block.js";
import { Chunks, type Origin } from "./chunks.js";
import { Core, type CoreFunction } from "./core.js";
import { Epoch } from "./epoch.js";
import { redZoneFor, reportRelease, retire } from "./releases.js";
import { Tags } from "./tags.js";

const PAGE_SIZE = 0x1_0000;
const WORD = 4;
/** A larger request goes to the allocator as it is, which may have its own limit. */
const LARGEST_GUARDED = 2 ** 29;
/** Of the most memory that a heap may have: how much guards may take, and how full it may be with them. */
const GUARDS_SHARE = 1 / 8;
const CROWDED_SHARE = 3 / 4;
const CROWDED = "narrower red zones for some blocks, so that the memory would not run out";
const RESTORED =
  "the host put back an earlier memory, so the blocks from before that are not checked";

export class ChunkHeap {
  readonly chunks: Chunks;
  readonly tags: Tags;
  /** The last block that was handed out. */
  latest: HeapBlock | undefined;
  readonly #core: Core;
  readonly #epoch: Epoch;
  readonly #format: ChunkFormat;
  /** Guards must be given back, unless nothing ever is. */
  readonly #mayGuard: boolean;
  /** The most memory that the heap may have. Unknown until a first chunk has proved true. */
  #room: number | undefined;
  /** Of an allocator that only bumps one. */
  #cursor = 0;

  constructor(
    private readonly watched: Watched,
    private readonly plan: Plan,
    releaser: CoreFunction | undefined,
  ) {
    const allocator = plan.allocator!;
    this.#format = allocator.format!;
    this.#core = new Core(watched, this.#format, releaser);
    this.chunks = new Chunks(watched, this.#format, this.#core);
    this.tags = new Tags(watched, plan, this.chunks);
    this.#epoch = new Epoch(watched);
    this.#mayGuard = mayGuard(allocator);
  }

  /** Makes the records true of the memory as it is now. */
  settle(): void {
    if (!this.noticeRestoring()) this.tags.settle();
  }

  noticeRestoring(): boolean {
    if (!this.#epoch.wasTurnedBack()) return false;
    this.reset();
    this.watched.notes.add(RESTORED);
    return true;
  }

  reset(): void {
    this.watched.forgetHeap();
    this.chunks.restart();
    this.tags.restart();
    this.#epoch.address = 0;
  }

  /** In place of a call of the core. Returns a chunk's address, or 0. */
  allocate(allocator: CoreFunction, leading: number, size: number, origin: Origin): number {
    const core = this.#core;
    core.allocator = allocator;
    core.leading = leading;
    this.settle();
    if (this.#room === undefined) {
      // Until it has been seen to give a chunk, the function is called just as the program called it.
      const chunk = core.allocate(size);
      if (!this.#verify(chunk, size) || !this.#isGuardable(size))
        return (this.#adoptVerified(chunk, size, origin), chunk);
      if (core.canFree) core.free(chunk);
    }
    const align = allocator.member.alignment === undefined ? 1 : leading;
    const isAlignable = align > 0 && align <= LARGEST_GUARDED && (align & (align - 1)) === 0;
    const block = isAlignable ? this.guarded(size, align, origin) : undefined;
    if (block) return block.address;
    const chunk = core.allocate(size);
    this.adopt(chunk, size, origin);
    return chunk;
  }

  /** A new block with guards, if the allocator can be called and has the room. */
  guarded(size: number, align: number, origin: Origin): HeapBlock | undefined {
    if (!this.#isGuardable(size)) return undefined;
    this.#epoch.address ||= this.#core.allocate(WORD);
    this.#epoch.advance();
    const block = this.chunks.carve(size, size - this.plan.trailer, align, origin);
    if (!block) this.#makeRoom();
    else if (this.#core.canFree)
      this.watched.copy?.extendTo(block.base + block.total, this.#core, this.#room ?? 0);
    return (this.latest = block);
  }

  /** A chunk for the checker's own use, of which no record is kept. 0 if there is none. */
  borrow(size: number): number {
    return this.#core.allocator && !this.#isCrowded(size) ? this.#core.allocate(size) : 0;
  }

  /** Gives back what was borrowed. Returns false if the allocator cannot be asked to take it. */
  repay(chunk: number): boolean {
    if (this.#core.canFree) this.#core.free(chunk);
    return this.#core.canFree;
  }

  /** Takes note of a chunk that the allocator has handed out unasked by the checker. */
  adopt(chunk: number, size: number | undefined, origin: Origin): void {
    this.settle();
    if (this.#verify(chunk, size ?? 0)) this.#adoptVerified(chunk, size, origin);
    else if (chunk === 0) this.watched.ledger.stats.failedCount++;
  }

  /** For an allocator that only moves a cursor from `start` to `end`. Returns where it goes instead. */
  bump(start: number, end: number, size: number | undefined, origin: Origin): number {
    const gap = redZoneFor(end - start);
    this.#format.write(this.watched, start + WORD, end - start, false);
    this.latest = this.chunks.adopt(start + WORD, size, origin, gap);
    return (this.#cursor = end + gap);
  }

  /**
   * Decides on a chunk that the program frees. Returns whether the allocator may have it now.
   * @param known The block, if the caller knew it by another address.
   */
  release(chunk: number, findSite: () => Site, known?: HeapBlock): boolean {
    const { watched } = this;
    this.noticeRestoring();
    const find = (): HeapBlock | undefined =>
      known?.chunk === chunk && known.isListed ? known : watched.ledger.blocks.get(chunk);
    let block = find();
    // It has been marked free already, and is to stay in use for a while.
    if (block && this.#format.prepareToFree)
      this.#format.write(watched, chunk, this.#format.strideAt(watched, chunk), true);
    this.tags.settle();
    this.#epoch.advance();
    block = find();
    if (!block && this.#isUnseenChunk(chunk)) return true;
    const site = findSite();
    if (!block || block.freedAt || block.standsFor !== undefined) {
      reportRelease(watched, { verb: "free", address: chunk, site });
      return false;
    }
    // A free that cannot be called later has to be let through once the quarantine is full.
    if (
      !this.#core.canFree &&
      !watched.quarantine.hasRoomFor(block) &&
      this.#mayLetThrough(block)
    ) {
      this.chunks.forget(block);
      return true;
    }
    block.freedBy = freedBy(watched, this.plan, block, site);
    retire(watched, block, site);
    if (this.#isCrowded(0)) this.#makeRoom();
    return false;
  }

  /** The first argument of the function that frees, where that is not the chunk. */
  set leading(value: number) {
    this.#core.leading = value;
  }

  #mayLetThrough(block: HeapBlock): boolean {
    if (!this.plan.allocator!.bumps) return true;
    // Only the last chunk is ever taken back, and then the one before it is the last.
    if (this.#cursor !== block.base + block.total) return false;
    this.#cursor = block.base;
    return true;
  }

  /** It is from before the memory was put back, or is the allocator's own. */
  #isUnseenChunk(chunk: number): boolean {
    const { watched } = this;
    if (chunk === 0 || watched.abandoned || this.plan.allocator!.bumps) return true;
    if (this.#format.isSpare?.(watched, chunk)) return true;
    return this.#format.isInUse(watched, chunk) && !watched.ledger.around(chunk);
  }

  #verify(chunk: number, size: number): boolean {
    const { watched } = this;
    const format = this.#format;
    if (chunk === 0 || watched.abandoned) return false;
    if (
      format.isInUse(watched, chunk) &&
      format.strideAt(watched, chunk) >= size + format.overhead
    ) {
      const limit = (this.plan.outline.memories[0]!.maximum ?? PAGE_SIZE) * PAGE_SIZE;
      this.#room ??= limit - chunk;
      return true;
    }
    watched.abandon(
      `what looked like ${this.plan.allocator!.name} gave something that is no chunk`,
    );
    return false;
  }

  #adoptVerified(chunk: number, size: number | undefined, origin: Origin): void {
    if (chunk === 0 || this.watched.abandoned) return;
    this.#epoch.advance();
    this.latest = this.chunks.adopt(
      chunk,
      size === undefined ? size : size - this.plan.trailer,
      origin,
    );
  }

  #isGuardable(size: number): boolean {
    if (!this.#mayGuard || !this.#core.allocator || size > LARGEST_GUARDED) return false;
    const { quarantine, ledger, notes } = this.watched;
    if (this.#isCrowded(size)) this.#makeRoom();
    const overhead = this.chunks.footprint - quarantine.heldBytes - ledger.stats.liveBytes;
    if (!this.#isCrowded(size) && overhead <= (this.#room ?? Infinity) * GUARDS_SHARE) return true;
    notes.add(CROWDED);
    return false;
  }

  #makeRoom(): void {
    this.watched.quarantine.evictDownTo(0);
    this.watched.copy?.giveBack();
  }

  #isCrowded(size: number): boolean {
    const limit = (this.#room ?? Infinity) * CROWDED_SHARE;
    return this.#core.canFree && this.chunks.footprint + size > limit;
  }
}

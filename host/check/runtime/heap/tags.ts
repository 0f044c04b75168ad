// Tags are poisoned like the rest of a red zone, so the parts of an allocator that have no hook,
// such as an inlined realloc, trip over them. This tells their work from a fault.

import type { TagUse } from "../../allocators/allocator.js";
import type { Plan } from "../../analysis/plan.js";
import { excuse } from "../host/excuse.js";
import { SealedBlock } from "../host/sealed-block.js";
import type { Watched } from "../watched.js";
import type { HeapBlock, Touch } from "./block.js";
import type { Chunks } from "./chunks.js";

const WORD = 4;

export class Tags {
  /** The blocks whose size has been read since the last hook. The allocator may be changing them. */
  readonly #measured = new Set<HeapBlock>();
  #latest: HeapBlock | undefined;
  /** Tags as they were before a faulty write, by address. */
  readonly #overwritten = new Map<number, number>();
  readonly #uses = new Map<number, TagUse | undefined>();

  constructor(
    private readonly watched: Watched,
    private readonly plan: Plan,
    private readonly chunks: Chunks,
  ) {
    chunks.seals.paintsSlack = plan.trailer === 0;
    chunks.seals.objectHeader = plan.quirks.collectors[0]?.headerSize ?? 0;
  }

  /** Says so without a search for the block, in the common cases. */
  isPlainly(touch: Touch): boolean {
    const [block, latest] = [this.watched.ledger.blocks.get(touch.address + WORD), this.#latest];
    return (
      (!!block && this.isAllocators(block, touch)) || (!!latest && this.isAllocators(latest, touch))
    );
  }

  /** A program that learns a block's usable size may use all of it. */
  measure(block: HeapBlock): void {
    const { watched, chunks } = this;
    this.#repair();
    const sealed = block instanceof SealedBlock ? block : undefined;
    // Before the allocator acts on the tags. Afterwards it may be the one that has changed them.
    if (!this.#measured.has(block)) sealed?.sealer?.inspect(sealed, "measured");
    if (sealed?.freedAt) sealed.sealer = undefined;
    this.#measured.add((this.#latest = block));
    // A collector reads the size of every object that it makes or sweeps.
    const word = (address: number): number => watched.word(address);
    if (this.plan.quirks.collectors.some((each) => each.owns(word, block.address)))
      return sealed && chunks.seals.leaveToCollector(sealed);
    if (chunks.format.stretchesChunks) chunks.follow(block);
    chunks.widen(block);
  }

  /** Brings the records up to date. The allocator must not be in the middle of a change. */
  settle(): void {
    if (this.#overwritten.size > 0) this.#repair();
    if (!this.#latest) return;
    this.follow();
    this.restart();
  }

  /** As `settle`, in the middle of the program's own code: a faulty write may be yet to come. */
  follow(): void {
    if (this.#overwritten.size === 0) for (const block of this.#measured) this.chunks.follow(block);
  }

  restart(): void {
    this.#measured.clear();
    this.#overwritten.clear();
    this.#latest = undefined;
  }

  isAllocators(block: HeapBlock, touch: Touch): boolean {
    if (block.owner !== this.chunks) return false;
    const { address, size } = touch;
    const { chunk, stride } = block;
    const end = chunk + stride;
    // Moving a chunk copies all of it.
    const isInside = address >= chunk && address + size <= end - this.chunks.format.overhead;
    if (isInside) return !touch.writes && !block.freedAt && this.#measured.has(block);
    if (size > WORD || address % WORD !== 0) return false;
    const isOwnTag = address === chunk - WORD;
    const isTag = isOwnTag || (address >= end - this.chunks.format.overhead && address < end);
    const isMeasured = this.#measured.has(block);
    // Working on a chunk may take a look at the far tag of the one after it.
    const { format } = this.chunks;
    const isFarTag =
      isMeasured && address === end + format.strideAt(this.watched, end) - format.overhead;
    if (!isTag && !isFarTag) return false;
    const use = this.#useBy(touch);
    if (use === "size" && isOwnTag) this.measure(block);
    else if (use === "surgery" || (use === "size" && this.chunks.format.stretchesChunks))
      return isMeasured;
    return use !== undefined;
  }

  #useBy({ offset, writes }: Touch): TagUse | undefined {
    if (offset === undefined) return undefined;
    if (!this.#uses.has(offset)) {
      const body = this.plan.program.body(this.plan.outline.functionAt(offset));
      this.#uses.set(offset, this.chunks.format.tagUse(body, body.at(offset), writes));
    }
    return this.#uses.get(offset);
  }

  /** A faulty write goes ahead, but the allocator must not go astray for it. */
  save({ base, chunk, stride, isGuarded, owner }: HeapBlock, { address, size }: Touch): void {
    if (owner !== this.chunks) return;
    excuse(this.watched, address, size);
    const tags = [chunk - WORD, chunk + stride - WORD, ...(isGuarded ? [base - WORD] : [])];
    if (this.chunks.format.overhead > WORD) tags.push(chunk - 2 * WORD, chunk + stride - 2 * WORD);
    for (const tag of tags) {
      if (tag + WORD <= address || tag >= address + size || this.#overwritten.has(tag)) continue;
      this.#overwritten.set(tag, this.watched.word(tag));
    }
  }

  #repair(): void {
    for (const [tag, word] of this.#overwritten) this.watched.setWord(tag, word);
    this.#overwritten.clear();
  }
}

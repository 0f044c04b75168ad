// The blocks of an allocator whose chunks are known. Each block stays a true chunk, of the size that
// it would have had anyway, so whatever part of the allocator runs unhooked still sees its own tags.
// Where the allocator can be called, the checker asks for more and cuts three chunks from that:
//
//   ┌─────┬───────┬─────┬───────────┬───────┬─────┬───────┐
//   │ tag │ guard │ tag │ requested │ slack │ tag │ guard │
//   └─────┴───────┴─────┴───────────┴───────┴─────┴───────┘
//         ^ base        ^ chunk                   ^ chunk + stride
//
// Otherwise it adopts a chunk as it comes, and the slack and the two tags are its red zones. Either
// way, the allocator believes every poisoned byte to be in use, and so hands it to nobody else.

import type { ChunkFormat } from "../../allocators/allocator.js";
import { ChunkSeals } from "../host/chunk-seals.js";
import { SealedBlock } from "../host/sealed-block.js";
import type { Site } from "../sites.js";
import type { Watched } from "../watched.js";
import type { HeapBlock, Owner } from "./block.js";
import type { Core } from "./core.js";
import { redZoneFor } from "./releases.js";

const WORD = 4;
/** Guards are multiples of this, which no allocator's own alignment exceeds. */
const GRAIN = 16;

/** Who is asking for a block. */
export interface Origin {
  readonly site: Site;
  readonly allocator: string;
}

export class Chunks implements Owner {
  /** The bytes of all blocks that the allocator has not got back, with their red zones. */
  footprint = 0;
  readonly seals: ChunkSeals;
  /** The guards of chunks that the allocator has since cut up. They go back when it is idle. */
  readonly #strays: number[] = [];

  constructor(
    private readonly watched: Watched,
    readonly format: ChunkFormat,
    private readonly core: Core,
  ) {
    this.seals = new ChunkSeals(watched, format);
  }

  /** @param needed The request, which may be more than the `size` that the program may use. */
  carve(needed: number, size: number, align: number, origin: Origin): HeapBlock | undefined {
    const { watched, format, core } = this;
    while (this.#strays.length > 0) core.free(this.#strays.pop()!);
    const zone = redZoneFor(size);
    const stride = format.strideFor(needed);
    const asked = roundUp(2 * zone + stride + (align > 2 * WORD ? align : 0), GRAIN);
    const base = core.allocate(asked - format.overhead);
    if (base === 0) return undefined;

    const span = format.strideAt(watched, base);
    const chunk = roundUp(base + zone, align);
    format.write(watched, base, chunk - base, true);
    format.write(watched, chunk, stride, false);
    format.write(watched, chunk + stride, base + span - chunk - stride, false);
    const block = this.#record(chunk, size, stride, base, span - format.overhead, origin);
    block.isGuarded = true;
    this.seals.seal(block);
    return block;
  }

  /** @param gap Bytes after the chunk that belong to nobody. */
  adopt(chunk: number, size: number | undefined, origin: Origin, gap = 0): HeapBlock {
    const stride = this.format.strideAt(this.watched, chunk);
    const usable = stride - this.format.overhead;
    const total = stride + Math.max(WORD, gap);
    const block = this.#record(
      chunk,
      Math.min(size ?? usable, usable),
      stride,
      chunk - WORD,
      total,
      origin,
    );
    this.seals.seal(block);
    return block;
  }

  /** Lets the program use all of a live block's chunk. */
  widen(block: HeapBlock): void {
    const end = block.chunk + block.stride - this.format.overhead;
    if (block.freedAt || block.address + block.room >= end) return;
    if (block instanceof SealedBlock) this.seals.clearSlack(block);
    this.watched.shadow.unpoison(block.address, (block.room = end - block.address));
  }

  /** Makes these bytes of its chunk the block. */
  narrow(block: HeapBlock, address: number, size: number): void {
    // Otherwise the bytes that it gives up may hold what a wrapper keeps for itself.
    const isAsItWas = address === block.address && size === block.size && block.isGuarded;
    this.watched.ledger.amend(block, () => {
      block.address = address;
      block.size = block.room = size;
    });
    this.watched.shadow.guard(block.base, block.total, address, size);
    if (isAsItWas && block instanceof SealedBlock) this.seals.paintSlack(block);
  }

  /**
   * Follows what the allocator has done to a chunk while no hook saw it: shrunk it, grown it, or cut
   * an aligned one out of it. The block loses its guards. Returns it, if any of it is left.
   */
  follow(block: HeapBlock): HeapBlock | undefined {
    const { watched, format } = this;
    const { chunk, stride } = block;
    if (!block.isListed) return undefined;
    if (format.strideAt(watched, chunk) === stride && format.isInUse(watched, chunk)) return block;

    if (block instanceof SealedBlock) block.sealer = undefined;
    let piece = chunk;
    while (piece < chunk + stride && !format.isInUse(watched, piece))
      piece += Math.max(format.strideAt(watched, piece), GRAIN);
    if (block.isGuarded) this.#strays.push(block.base, chunk + stride);
    watched.shadow.unpoison(block.base, block.total);
    this.footprint -= block.total;
    if (piece >= chunk + stride) return void watched.ledger.remove(block);

    watched.ledger.amend(block, () => {
      block.address += piece - chunk;
      block.chunk = piece;
      block.stride = format.strideAt(watched, piece);
      block.room = piece + block.stride - format.overhead - block.address;
      block.size = block.stride > stride ? block.room : Math.min(block.size, block.room);
      block.isGuarded = false;
      [block.base, block.total] = [piece - WORD, WORD + block.stride];
    });
    this.footprint += block.total;
    watched.shadow.guard(block.base, block.total, block.address, block.freedAt ? 0 : block.room);
    return block;
  }

  /** Drops a block. Its bytes are cleared, so that no stale pointer in them hides a leak. */
  forget(block: HeapBlock): void {
    const { watched } = this;
    watched.ledger.remove(block);
    this.footprint -= block.total;
    // A tag stays poisoned, since it may be a neighbour's red zone too.
    const start = block.isGuarded ? block.base : block.chunk;
    const end = block.isGuarded
      ? block.base + block.total
      : start + block.stride - this.format.overhead;
    watched.shadow.unpoison(start, end - start);
    watched.bytes.fill(0, start, end);
  }

  /** After `Watched.forgetHeap`. */
  restart(): void {
    this.footprint = this.#strays.length = 0;
    this.seals.restart();
  }

  giveBack(block: HeapBlock): void {
    const { watched, format, core } = this;
    if (!block.isListed) return;
    const { base, chunk, isGuarded } = block;
    const lastGuard = chunk + block.stride;
    // The records are trusted over the tags, which the host may have overwritten.
    const isStretched = isGuarded && format.stretchesChunks && format.isInUse(watched, lastGuard);
    const span = isStretched
      ? lastGuard + format.strideAt(watched, lastGuard) - base
      : block.total + format.overhead;
    this.forget(block);
    if (isGuarded) format.write(watched, base, span, true);
    if (block instanceof SealedBlock && block.isRuined) return;
    if (core.canFree) core.free(isGuarded ? base : chunk);
  }

  #record(
    chunk: number,
    size: number,
    stride: number,
    base: number,
    total: number,
    { allocator, site }: Origin,
  ): SealedBlock {
    const block = new SealedBlock(chunk, size, base, total, allocator, site, this);
    block.stride = stride;
    this.watched.ledger.add(block);
    this.watched.shadow.guard(base, total, chunk, size);
    this.footprint += total;
    return block;
  }
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

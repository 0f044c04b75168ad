// A bump allocator driven from the host, over chunks from the module's own allocator. An
// allocation is an addition and never calls into WebAssembly; nothing is freed singly.

import { AllocationError, OwnershipError } from "../errors.js";
import type { Input } from "../layout/infer.js";
import { MAX_SIZE, alignUp, isAlignment, isCount } from "../layout/limits.js";
import type { Layout } from "../layout/model.js";
import { u8 } from "../layout/scalars.js";
import { Lease } from "../memory/lease.js";
import { DISPOSE } from "../memory/place.js";
import type { View } from "../memory/views/view-types.js";
import { planOf, zeroedViewAt } from "../memory/views/views.js";
import { count, show } from "../phrases.js";
import type { Ledger, OwnedBlock, Request } from "./ledger.js";
import {
  Region,
  checkOptionNames,
  refuseAlignment,
  refuseSize,
  type AllocOptions,
  type Claim,
} from "./region.js";

export type ArenaOptions =
  /** A fixed arena of exactly this many bytes. */
  | { readonly capacity: number }
  /** A growing arena: each chunk is twice the last, and together they stay within `limit`. */
  | { readonly capacity?: undefined; readonly chunkSize?: number; readonly limit?: number };

/** A position to come back to with `rewind`. */
export interface ArenaMark {
  readonly used: number;
}

const DEFAULT_CHUNK_SIZE = 4096;
const MAX_DOUBLED_CHUNK_SIZE = 16 << 20;
const CHUNK_ALIGN = 16;
const DEFAULT_ALIGN = 8;

/** A chunk in use, and what the arena had used when it moved there. */
interface Visit {
  readonly chunk: OwnedBlock;
  readonly usedBefore: number;
}

/** The allocations since a mark, or since the start. They end together. */
interface Span {
  readonly mark: ArenaMark;
  lease: Lease;
}

export class Arena extends Region {
  readonly #ledger: Ledger;
  readonly #limit: number;
  #nextChunkSize: number;
  #capacity = 0;
  #highWater = 0;
  #visits: Visit[] = [];
  #spare: OwnedBlock[] = [];
  #spans: Span[];
  #lease: Lease;
  /** The lease of the latest empty allocation, which `used` does not show. */
  #emptyOn: Lease | undefined;
  #cursor = 0;
  #end = -1;
  #closedBy = "";

  /** @internal */
  constructor(ledger: Ledger, options: ArenaOptions = {}) {
    super(ledger.memory);
    if (typeof options !== "object" || options === null) {
      throw new AllocationError(
        "INVALID_REQUEST",
        `an arena takes options such as { capacity: 4096 }, not ${show(options)}`,
      );
    }
    checkOptionNames(options, ["capacity", "chunkSize", "limit"]);
    const { chunkSize = DEFAULT_CHUNK_SIZE, limit = MAX_SIZE } =
      options.capacity === undefined
        ? options
        : { chunkSize: options.capacity, limit: options.capacity };
    for (const size of [chunkSize, limit]) {
      if (!isCount(size))
        throw new AllocationError(
          "INVALID_REQUEST",
          `an arena's size must be a whole number, not ${show(size)}`,
          { size },
        );
    }
    this.#ledger = ledger;
    this.#limit = limit;
    this.#nextChunkSize = chunkSize;
    this.#lease = new Lease(ledger.memory);
    this.#spans = [{ mark: { used: 0 }, lease: this.#lease }];
    this.#visit(this.#newChunk(Math.min(chunkSize, limit)));
  }

  /** Bytes handed out since the last reset, with the padding that aligned them. */
  get used(): number {
    const visit = this.#visits.at(-1);
    return visit ? visit.usedBefore + this.#cursor - visit.chunk.address : 0;
  }

  /** Bytes that are still free in the chunks that the arena holds. */
  get remaining(): number {
    return this.#spare.reduce(
      (sum, chunk) => sum + chunk.size,
      Math.max(this.#end - this.#cursor, 0),
    );
  }

  /** The size of all its chunks. */
  get capacity(): number {
    return this.#capacity;
  }

  /** The most that `used` has been. */
  get highWater(): number {
    return Math.max(this.#highWater, this.used);
  }

  override alloc<T extends Layout>(type: T, value?: Input<T>, options?: AllocOptions): View<T> {
    // The usual call has a path of its own, short enough for the engine to inline.
    if (value !== undefined || options !== undefined) return super.alloc(type, value, options);
    planOf(type);
    const { size, align } = type;
    const address = this.#bump(size, align);
    this.#ledger.observer?.bumped(this, address, { size, align, type });
    return zeroedViewAt(type, this.#lease, address);
  }

  /**
   * The address of `size` bytes, as `malloc` gives: they are not zeroed, and nothing notices a use
   * after they are taken back.
   * @example exports.render(arena.allocUnchecked(width * height * 4));
   */
  allocUnchecked(size: number, align = DEFAULT_ALIGN): number {
    if (!isCount(size)) throw refuseSize(size);
    if (!isAlignment(align)) throw refuseAlignment(align);
    const address = this.#bump(size, align);
    this.#ledger.observer?.bumped(this, address, { size, align, type: u8, length: size });
    return address;
  }

  mark(): ArenaMark {
    this.#checkAlive();
    const { used } = this;
    const latest = this.#spans.at(-1);
    const isUnused = latest.mark.used === used && this.#emptyOn !== latest.lease;
    if (isUnused && this.#spans.length > 1) return latest.mark;
    this.#lease = new Lease(this.#ledger.memory);
    this.#spans.push({ mark: Object.freeze({ used }), lease: this.#lease });
    return this.#spans.at(-1).mark;
  }

  /** Takes back all that was allocated since `mark`. The mark can be used again. */
  rewind(mark: ArenaMark): void {
    this.#checkAlive();
    const index = this.#spans.findLastIndex((span) => span.mark === mark);
    if (index < 0) {
      throw new OwnershipError(
        "DANGLING",
        "cannot rewind to this mark: it is another arena's, or a reset or rewind has passed it",
      );
    }
    this.#retreat(index, "its arena was rewound");
  }

  /** Takes back everything. With `release`, all chunks but the first go back to the module. */
  reset(options?: { readonly release?: boolean }): void {
    this.#checkAlive();
    this.#retreat(0, "its arena was reset");
    if (options?.release) this.#releaseSpare();
  }

  /** Gives all chunks back. Doing so again has no effect. */
  dispose(): void {
    this.close("its arena was disposed");
  }

  /** @internal */
  close(cause: string): void {
    if (this.#visits.length === 0) return;
    this.#closedBy = cause;
    this.#retreat(0, cause);
    this.#spare.push(this.#visits.pop()!.chunk);
    this.#releaseSpare();
    this.#end = -1;
  }

  [DISPOSE](): void {
    this.dispose();
  }

  /** @internal */
  protected claim(request: Request): Claim {
    const address = this.#bump(request.size, request.align);
    if (request.size === 0) this.#emptyOn = this.#lease;
    this.#ledger.observer?.bumped(this, address, request);
    return { address, lease: this.#lease };
  }

  #bump(size: number, align: number): number {
    const address = this.#cursor + (-this.#cursor & (align - 1));
    if (address + size > this.#end) return this.#overflow(address, size, align);
    this.#cursor = address + size;
    return address;
  }

  #overflow(wanted: number, size: number, align: number): number {
    this.#checkAlive();
    // Nothing is stored in an empty block, so its address may lie beyond the chunk.
    if (size === 0) return wanted;
    const address = this.#advance(size, align);
    this.#cursor = address + size;
    return address;
  }

  /** Moves to a chunk with room, and returns the aligned address in it. */
  #advance(size: number, align: number): number {
    const fits = (chunk: OwnedBlock): boolean =>
      alignUp(chunk.address, align) + size <= chunk.address + chunk.size;
    const index = this.#spare.findLastIndex(fits);
    this.#visit(index >= 0 ? this.#spare.splice(index, 1)[0]! : this.#growBy(size, align));
    return alignUp(this.#cursor, align);
  }

  #growBy(size: number, align: number): OwnedBlock {
    const needed = size + Math.max(align - CHUNK_ALIGN, 0);
    const spareBytes = this.remaining - (this.#end - this.#cursor);
    if (this.#capacity - spareBytes + needed > this.#limit) {
      const { used, remaining } = this;
      const message = `cannot allocate ${count(size, "byte")} in the arena: ${used} of at most ${this.#limit} are used`;
      throw new AllocationError("ARENA_FULL", message, {
        size,
        align,
        used,
        remaining,
        limit: this.#limit,
      });
    }
    if (this.#capacity + needed > this.#limit) this.#releaseSpare();
    if (this.#nextChunkSize < MAX_DOUBLED_CHUNK_SIZE)
      this.#nextChunkSize = Math.max(this.#nextChunkSize * 2, CHUNK_ALIGN);
    return this.#newChunk(
      Math.max(needed, Math.min(this.#nextChunkSize, this.#limit - this.#capacity)),
    );
  }

  #newChunk(size: number): OwnedBlock {
    const chunk = this.#ledger.allocate({
      size,
      align: CHUNK_ALIGN,
      type: u8,
      label: "arena chunk",
      lend: (chunk, address) => this.#leaseAt(chunk, address),
      cursor: (chunk) => this.#cursorIn(chunk),
    });
    this.#capacity += size;
    return chunk;
  }

  #leaseAt(chunk: OwnedBlock, address: number): Lease {
    const visit = this.#visits.find((each) => each.chunk === chunk);
    const position = visit ? visit.usedBefore + address - chunk.address : Infinity;
    if (position < this.used)
      return this.#spans.findLast((span) => span.mark.used <= position)!.lease;
    const ended = new Lease(this.#ledger.memory);
    ended.end("its arena was reset or rewound");
    return ended;
  }

  #cursorIn(chunk: OwnedBlock): number {
    const index = this.#visits.findIndex((visit) => visit.chunk === chunk);
    if (index < 0) return chunk.address;
    const usedAfter = this.#visits[index + 1]?.usedBefore ?? this.used;
    return chunk.address + usedAfter - this.#visits[index]!.usedBefore;
  }

  #visit(chunk: OwnedBlock): void {
    this.#visits.push({ chunk, usedBefore: this.used });
    this.#cursor = chunk.address;
    this.#end = chunk.address + chunk.size;
  }

  /** Goes back to where a span started, ending its lease and those of all later spans. */
  #retreat(spanIndex: number, cause: string): void {
    this.#highWater = this.highWater;
    while (this.#spans.length > spanIndex + 1) this.#spans.pop()!.lease.end(cause);
    const span = this.#spans[spanIndex]!;
    span.lease.end(cause);
    this.#lease = span.lease = new Lease(this.#ledger.memory);

    const { used } = span.mark;
    while (this.#visits.length > 1 && this.#visits.at(-1).usedBefore >= used)
      this.#spare.push(this.#visits.pop()!.chunk);
    const { chunk, usedBefore } = this.#visits.at(-1);
    this.#cursor = chunk.address + used - usedBefore;
    this.#end = chunk.address + chunk.size;
    this.#ledger.observer?.retreated(this);
  }

  #releaseSpare(): void {
    for (const chunk of this.#spare.splice(0)) {
      this.#capacity -= chunk.size;
      this.#ledger.release(chunk, "its arena released it");
    }
  }

  #checkAlive(): void {
    if (!this.#closedBy) return;
    const endedBy = this.#closedBy.replace("its arena", "it");
    throw new OwnershipError("DANGLING", `cannot use an arena after ${endedBy}`, { endedBy });
  }
}

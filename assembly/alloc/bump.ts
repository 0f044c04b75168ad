// The arena's state and its slow paths. The fast path is in arena.ts.
//
// The first region is the caller's buffer or a plain heap block. Each later one is a chunk, whose
// header remembers the region before it, so rewinding pops chunks as from a stack. Popped chunks
// wait in a list of spares.
//
//   ┌──────┬──────┬─────────────────┬────────────────┬──────────────┐
//   │ next │ size │ previous region │ allocated      │ free         │
//   └──────┴──────┴─────────────────┴────────────────┴──────────────┘
//                                   ^ start          ^ cursor       ^ end

import { DEFAULT_ALIGN, MAX_BLOCK_SIZE, alignUp } from "./align";
import { tryAllocBlock } from "./block";
import { Event, IS_OBSERVED, tell } from "./observer";

@unmanaged
class Chunk {
  /** The chunk before this one while it is in use, and the next spare while it is not. */
  next: Chunk | null;
  size: usize;
  previousStart: usize;
  previousEnd: u64;
  previousUsedBefore: usize;

  /** A multiple of the default alignment, so that a chunk's first byte is aligned. */
  @inline static readonly HEADER_SIZE: usize = 32;

  get start(): usize {
    return changetype<usize>(this) + Chunk.HEADER_SIZE;
  }

  fits(size: usize, align: usize): bool {
    return alignUp(<u64>this.start, align) + <u64>size <= <u64>this.start + <u64>this.size;
  }
}

@unmanaged
export class Bump {
  // In 64 bits, so that the fast path needs no test for overflow.
  cursor: u64;
  end: u64;
  start: usize;
  /** The bytes used in earlier regions. */
  usedBefore: usize;
  /** Brought up to date whenever `used` is about to fall. */
  highWater: usize;
  capacity: usize;
  limit: usize;
  lastChunkSize: usize;
  current: Chunk | null;
  spares: Chunk | null;
  spareBytes: usize;
  /** The first region, if it is a heap block and so the arena's to free. */
  ownBlock: usize;
  /** Whether `lend` has been called. */
  isLent: bool;

  @inline private static readonly MAX_DOUBLED_SIZE: usize = 16 << 20;

  open(start: usize, size: usize, limit: usize): void {
    this.start = start;
    this.cursor = <u64>start;
    this.end = <u64>start + <u64>size;
    this.capacity = size;
    this.lastChunkSize = size;
    this.limit = limit;
  }

  get isDisposed(): bool {
    return this.cursor > this.end;
  }

  get used(): usize {
    return this.usedBefore + <usize>this.cursor - this.start;
  }

  get remaining(): usize {
    return this.isDisposed ? 0 : <usize>(this.end - this.cursor) + this.spareBytes;
  }

  /** Allocates what did not fit the current region. Returns 0, with nothing changed, if it cannot. */
  overflow(size: usize, align: usize): usize {
    if (this.isDisposed) return 0;
    if (size == 0) {
      // It needs no chunk, but even an empty fill or copy traps beyond the end of memory.
      const empty = alignUp(this.cursor, align);
      return empty <= (<u64>memory.size()) << 16 ? <usize>empty : 0;
    }
    let chunk = this.takeSpare(size, align);
    if (!chunk) chunk = this.newChunk(size, align);
    if (!chunk) return 0;
    this.push(chunk);
    const address = alignUp(this.cursor, align);
    this.cursor = address + <u64>size;
    return <usize>address;
  }

  /** Of the allocation that was just made, or 0. Returns the address that the program gets. */
  announce(address: usize, size: usize, align: usize): usize {
    if (!address || !size) return address;
    const room = <usize>this.end - address;
    return tell(Event.Take, changetype<usize>(this), this.used, address, size, align, room);
  }

  tryResize(address: usize, oldSize: usize, newSize: usize): bool {
    if (IS_OBSERVED) address = tell(Event.Locate, changetype<usize>(this), this.used, address);
    const isLatest = address >= this.start && <u64>address + <u64>oldSize == this.cursor;
    if (!isLatest || <u64>address + <u64>newSize > this.end) return false;
    this.highWater = max(this.highWater, this.used);
    this.cursor = <u64>address + <u64>newSize;
    if (IS_OBSERVED) tell(Event.Resize, changetype<usize>(this), this.used);
    return true;
  }

  /** `used` is at most what is used now. */
  retreat(used: usize): void {
    this.highWater = max(this.highWater, this.used);
    while (this.current && this.usedBefore >= used) this.pop();
    this.cursor = <u64>this.start + <u64>(used - this.usedBefore);
  }

  releaseSpares(): void {
    for (let chunk = this.spares; chunk; chunk = this.spares) {
      this.spares = chunk.next;
      heap.free(changetype<usize>(chunk));
    }
    this.capacity -= this.spareBytes;
    this.spareBytes = 0;
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.retreat(0);
    this.releaseSpares();
    if (this.ownBlock) heap.free(this.ownBlock);
    // With the cursor past the end, even an empty request misses the fast path.
    this.open(1, 0, 0);
    this.end = 0;
  }

  private takeSpare(size: usize, align: usize): Chunk | null {
    let before: Chunk | null = null;
    let chunk = this.spares;
    while (chunk) {
      if (chunk.fits(size, align)) {
        if (before) before.next = chunk.next;
        else this.spares = chunk.next;
        this.spareBytes -= chunk.size;
        return chunk;
      }
      before = chunk;
      chunk = chunk.next;
    }
    return null;
  }

  private newChunk(size: usize, align: usize): Chunk | null {
    const needed = <u64>size + <u64>(align > DEFAULT_ALIGN ? align - DEFAULT_ALIGN : 0);
    const allowed = min(
      this.limit - (this.capacity - this.spareBytes),
      MAX_BLOCK_SIZE - Chunk.HEADER_SIZE,
    );
    if (needed > <u64>allowed) return null;
    // Spares that are too small make way if the limit has no room for both.
    if (<usize>needed > this.limit - this.capacity) this.releaseSpares();

    const last = max(this.lastChunkSize, DEFAULT_ALIGN);
    const doubled = last < Bump.MAX_DOUBLED_SIZE ? last * 2 : last;
    const chunkSize = max(<usize>needed, min(doubled, this.limit - this.capacity));
    const chunk = changetype<Chunk | null>(
      tryAllocBlock(Chunk.HEADER_SIZE + chunkSize, DEFAULT_ALIGN),
    );
    if (!chunk) return null;
    chunk.size = chunkSize;
    this.capacity += chunkSize;
    this.lastChunkSize = doubled;
    return chunk;
  }

  private push(chunk: Chunk): void {
    chunk.next = this.current;
    chunk.previousStart = this.start;
    chunk.previousEnd = this.end;
    chunk.previousUsedBefore = this.usedBefore;
    this.usedBefore = this.used;
    this.current = chunk;
    this.start = chunk.start;
    this.cursor = <u64>chunk.start;
    this.end = <u64>chunk.start + <u64>chunk.size;
  }

  private pop(): void {
    const chunk = changetype<Chunk>(this.current);
    this.current = chunk.next;
    this.start = chunk.previousStart;
    this.end = chunk.previousEnd;
    this.usedBefore = chunk.previousUsedBefore;
    chunk.next = this.spares;
    this.spares = chunk;
    this.spareBytes += chunk.size;
  }
}

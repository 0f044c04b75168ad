// An arena that any thread allocates from. Its whole state is in its own first bytes, so nothing
// is handed over but its address. host/heap/shared-arena.ts works on the same words.
//
//   ┌──────┬──────┬────────────┬─────────────┬───────────┬─────┬───────────┬──────┐
//   │ size │ used │ allocCount │ failedCount │ highWater │     │ allocated │ free │
//   └──────┴──────┴────────────┴─────────────┴───────────┴─────┴───────────┴──────┘
//   ^ address                                                  ^ address + 64
//
// SAFETY, for every atomic access here: `over` has checked that these bytes exist and are aligned.

import { alignOf, sizeOf } from "../repr/layout";
import { Slice } from "../repr/slice";
import { alignUp, checkAlignment } from "./align";
import { standBack } from "./back-off";
import { Fill, fillBytes, fillValue, sliceAlign, sliceAt, sliceBytes } from "./fill";

/** Offsets in the header. */
const enum Word {
  Size = 0,
  Used = 4,
  AllocCount = 8,
  FailedCount = 12,
  HighWater = 16,
  /** A cache line, so that writing the first allocation does not slow the threads that allocate. */
  End = 64,
}

/**
 * @example
 * const arena = SharedArena.over(address, size);   // in each thread
 * const hit = arena.alloc<Hit>();
 */
@unmanaged
@final
export class SharedArena {
  private constructor() {}

  /** The arena in these bytes. The first 64 must be zero the first time, as new memory is. */
  @unsafe static over(address: usize, size: usize): SharedArena {
    if (!ASC_FEATURE_THREADS) ERROR("SharedArena needs atomics: compile with --enable threads");
    if (address == 0 || address % 4 != 0)
      throw new Error(`a shared arena starts at a multiple of 4 that is not 0, not at ${address}`);
    if (size < <usize>Word.End)
      throw new Error(`a shared arena takes at least ${Word.End} bytes, not ${size}`);
    // Growing by nothing tells this thread what another has added.
    const end = <u64>address + <u64>size;
    if (end > (<u64>memory.size()) << 16 && end > (<u64>memory.grow(0)) << 16)
      throw new Error(
        `cannot put a shared arena of ${size} bytes at ${address}: the memory ends first`,
      );
    const known = atomic.cmpxchg<u32>(address, 0, <u32>size, Word.Size);
    if (known != 0 && known != <u32>size)
      throw new Error(
        `the bytes at ${address} are neither zero nor a shared arena of ${size} bytes`,
      );
    return changetype<SharedArena>(address);
  }

  /** Its size, less the 64 bytes of its state. */
  get capacity(): usize {
    return <usize>(atomic.load<u32>(changetype<usize>(this), Word.Size) - Word.End);
  }

  /** Bytes handed out since the last reset, with the padding that aligned them. */
  get used(): usize {
    return <usize>atomic.load<u32>(changetype<usize>(this), Word.Used);
  }

  get remaining(): usize {
    return this.capacity - this.used;
  }

  /** The most that `used` has been. */
  get highWater(): usize {
    return max(<usize>atomic.load<u32>(changetype<usize>(this), Word.HighWater), this.used);
  }

  /** The allocations since the last reset. */
  get allocCount(): u32 {
    return atomic.load<u32>(changetype<usize>(this), Word.AllocCount);
  }

  /** The requests since the last reset that did not fit. */
  get failedCount(): u32 {
    return atomic.load<u32>(changetype<usize>(this), Word.FailedCount);
  }

  /** A `@reprC` value. Its constructor and field initialisers are not run. */
  @inline alloc<T>(fill: Fill = Fill.Zero): T {
    return fillValue<T>(this.take(<u64>sizeOf<T>(), alignOf<T>()), fill);
  }

  @inline tryAlloc<T>(fill: Fill = Fill.Zero): T | null {
    const address = this.tryTake(<u64>sizeOf<T>(), alignOf<T>());
    return address ? fillValue<T>(address, fill) : null;
  }

  allocBytes(size: usize, align: usize = 1, fill: Fill = Fill.Zero): usize {
    checkAlignment(align);
    return fillBytes(this.take(<u64>size, align), size, fill);
  }

  /** Returns 0 if the bytes do not fit. */
  tryAllocBytes(size: usize, align: usize = 1, fill: Fill = Fill.Zero): usize {
    checkAlignment(align);
    const address = this.tryTake(<u64>size, align);
    return address ? fillBytes(address, size, fill) : 0;
  }

  /** `length` elements. The slice's own 8 bytes are in the arena too. */
  allocSlice<T>(length: i32, fill: Fill = Fill.Zero): Slice<T> {
    const address = this.take(sliceBytes<T>(length), sliceAlign<T>());
    return sliceAt<T>(address, length, fill);
  }

  tryAllocSlice<T>(length: i32, fill: Fill = Fill.Zero): Slice<T> | null {
    const address = this.tryTake(sliceBytes<T>(length), sliceAlign<T>());
    return address ? sliceAt<T>(address, length, fill) : null;
  }

  /** Takes back everything. No thread may be allocating, or go on to use what it had. */
  reset(): void {
    const header = changetype<usize>(this);
    atomic.store<u32>(header, <u32>this.highWater, Word.HighWater);
    atomic.store<u32>(header, 0, Word.AllocCount);
    atomic.store<u32>(header, 0, Word.FailedCount);
    atomic.store<u32>(header, 0, Word.Used);
  }

  @inline private take(size: u64, align: usize): usize {
    const address = this.tryTake(size, align);
    if (!address) this.refuse(size);
    return address;
  }

  /** A thread tries again only when another has succeeded, so none can hold the others up. */
  @inline private tryTake(size: u64, align: usize): usize {
    const header = changetype<usize>(this);
    const start = <u64>header + <u64>Word.End;
    const end = start + <u64>this.capacity;
    for (let collisions = 0; ; standBack(collisions++)) {
      const used = <u32>this.used;
      const address = alignUp(start + <u64>used, align);
      if (address + size > end) break;
      const seen = atomic.cmpxchg<u32>(header, used, <u32>(address + size - start), Word.Used);
      if (seen == used) {
        atomic.add<u32>(header, 1, Word.AllocCount);
        return <usize>address;
      }
    }
    atomic.add<u32>(header, 1, Word.FailedCount);
    return 0;
  }

  private refuse(size: u64): void {
    throw new Error(
      `cannot allocate ${size} bytes in the shared arena: ${this.used} are used and ${this.remaining} remain`,
    );
  }
}

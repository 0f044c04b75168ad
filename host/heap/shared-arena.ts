// An arena that any thread allocates from, the host or a module. Its whole state is in its own
// first bytes, which assembly/alloc/shared-arena.ts draws.

import { AllocationError } from "../errors.js";
import { isAlignment, isCount } from "../layout/limits.js";
import { Lease } from "../memory/lease.js";
import {
  LinearMemory,
  isMemorySource,
  type Address,
  type MemorySource,
} from "../memory/linear-memory.js";
import { count, hex, show } from "../phrases.js";
import type { Request } from "./ledger.js";
import { Region, refuseAlignment, refuseSize, type Claim } from "./region.js";

const HEADER_SIZE = 64;
const DEFAULT_ALIGN = 8;
const SIZE = 0;
const USED = 1;
const ALLOC_COUNT = 2;
const FAILED_COUNT = 3;
const HIGH_WATER = 4;

/**
 * @example
 * const arena = SharedArena.over(memory, address, size);   // in each thread
 * const hit = arena.alloc(Hit, { distance: 3 });
 */
export class SharedArena extends Region {
  readonly #memory: LinearMemory;
  /** Where the allocations begin. */
  readonly #start: number;
  /** The index of the header's first word in the memory. */
  readonly #header: number;
  readonly #capacity: number;
  #lease: Lease;

  private constructor(memory: LinearMemory, address: number, size: number) {
    super(memory);
    this.#memory = memory;
    this.#lease = new Lease(memory);
    this.#start = address + HEADER_SIZE;
    this.#header = address / 4;
    this.#capacity = size - HEADER_SIZE;
  }

  /**
   * The arena in these bytes. The first 64 must be zero the first time, as new memory is.
   * @param memory A `WebAssembly.Memory`, or a heap's `memory`.
   */
  static over(memory: MemorySource, address: Address, size: number): SharedArena {
    const refuse = (reason: string): never => {
      throw new AllocationError("INVALID_REQUEST", reason, { size });
    };
    if (!isMemorySource(memory))
      refuse("a shared arena takes a WebAssembly.Memory, an address and a size");
    if (!isCount(size) || size < HEADER_SIZE)
      refuse(`a shared arena takes at least ${HEADER_SIZE} bytes, not ${show(size)}`);
    const linear = new LinearMemory(memory);
    const start = linear.checkRange(address, size);
    if (start === 0 || start % 4 !== 0)
      refuse(`a shared arena starts at a multiple of 4 that is not 0, not at ${hex(start)}`);
    const known = Atomics.compareExchange(linear.u32, start / 4 + SIZE, 0, size);
    if (known !== 0 && known !== size)
      refuse(`the bytes at ${hex(start)} are neither zero nor a shared arena of ${size} bytes`);
    return new SharedArena(linear, start, size);
  }

  /** Its size, less the 64 bytes of its state. */
  get capacity(): number {
    return this.#capacity;
  }

  /** Bytes handed out since the last reset, with the padding that aligned them. */
  get used(): number {
    return this.#read(USED);
  }

  get remaining(): number {
    return this.capacity - this.used;
  }

  /** The most that `used` has been. */
  get highWater(): number {
    return Math.max(this.#read(HIGH_WATER), this.used);
  }

  /** The allocations since the last reset. */
  get allocCount(): number {
    return this.#read(ALLOC_COUNT);
  }

  /** The requests since the last reset that did not fit. */
  get failedCount(): number {
    return this.#read(FAILED_COUNT);
  }

  /** The address of `size` bytes, which are not zeroed. */
  allocUnchecked(size: number, align = DEFAULT_ALIGN): number {
    if (!isCount(size)) throw refuseSize(size);
    if (!isAlignment(align)) throw refuseAlignment(align);
    return this.#bump(size, align);
  }

  /**
   * Takes back everything. No thread may be allocating, or go on to use what it had: only the views
   * that this object gave notice.
   */
  reset(): void {
    const words = this.#words;
    Atomics.store(words, this.#header + HIGH_WATER, this.highWater);
    for (const word of [ALLOC_COUNT, FAILED_COUNT, USED])
      Atomics.store(words, this.#header + word, 0);
    this.#lease.end("its arena was reset");
    this.#lease = new Lease(this.#memory);
  }

  /** @internal */
  protected claim({ size, align }: Request): Claim {
    return { address: this.#bump(size, align), lease: this.#lease };
  }

  /** A memory that is not shared detaches its buffer as it grows. */
  get #words(): Uint32Array {
    if (this.#memory.u32.length === 0) this.#memory.refresh();
    return this.#memory.u32;
  }

  #read(word: number): number {
    return Atomics.load(this.#words, this.#header + word);
  }

  /** A thread tries again only when another has succeeded, so none can hold the others up. */
  #bump(size: number, align: number): number {
    const [words, header, start] = [this.#words, this.#header, this.#start];
    for (let used = Atomics.load(words, header + USED); ;) {
      const offset = used + (-(start + used) & (align - 1));
      if (offset + size > this.#capacity) throw this.#refuse(size, align, used);
      const seen = Atomics.compareExchange(words, header + USED, used, offset + size);
      if (seen === used) {
        Atomics.add(words, header + ALLOC_COUNT, 1);
        return start + offset;
      }
      used = seen;
    }
  }

  #refuse(size: number, align: number, used: number): AllocationError {
    Atomics.add(this.#words, this.#header + FAILED_COUNT, 1);
    const limit = this.capacity;
    const message = `cannot allocate ${count(size, "byte")} in the shared arena: ${used} of ${limit} are used`;
    return new AllocationError("ARENA_FULL", message, {
      size,
      align,
      used,
      remaining: limit - used,
      limit,
    });
  }
}

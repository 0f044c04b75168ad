// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// A bump allocator. An allocation rounds a cursor up, adds to it and compares, all inlined, and a
// reset takes everything back at once. In return nothing is freed singly, and only the
// checker stops a pointer from being used after the reset.

import { alignOf, sizeOf } from "../repr/layout";
import { Slice } from "../repr/slice";
import { CStr } from "../text/c-string";
import { checkEncodable, encodeCString, findUnencodable, utf8Length } from "../text/utf8-encode";
import { DEFAULT_ALIGN, alignUp, checkAlignment } from "./align";
import { tryAllocBlock } from "./block";
import { Bump } from "./bump";
import { Fill, fillBytes, fillValue, sliceAlign, sliceAt, sliceBytes } from "./fill";
import { Event, IS_OBSERVED, tell } from "./observer";

/**
 * @example
 * const arena = new Arena(1 << 20);
 * const rect = arena.alloc<Rect>();
 * arena.reset();
 */
@final
export class Arena {
  /** A fixed arena over one heap block, which `dispose` frees. */
  constructor(capacity: usize) {
    return openOnHeap(capacity, capacity);
  }

  /** An arena that adds chunks, each twice the last, while they stay within `limit` together. */
  static growing(firstChunkSize: usize = 4096, limit: usize = usize.MAX_VALUE): Arena {
    return openOnHeap(min(firstChunkSize, limit), limit);
  }

  /** A fixed arena over bytes that outlive it, such as those of `memory.data`. */
  @unsafe static over(address: usize, size: usize): Arena {
    if (address == 0) throw new Error("an arena cannot start at address 0");
    const arena = create();
    changetype<Bump>(arena).open(address, size, size);
    if (IS_OBSERVED) tell(Event.OpenOver, changetype<usize>(arena));
    return arena;
  }

  /** Bytes handed out since the last reset, with the padding that aligned them. */
  get used(): usize {
    return changetype<Bump>(this).used;
  }

  /** Bytes that are still free in the memory that the arena holds. */
  get remaining(): usize {
    return changetype<Bump>(this).remaining;
  }

  /** The size of all the memory that it holds. */
  get capacity(): usize {
    return changetype<Bump>(this).capacity;
  }

  /** The most that `used` has been. */
  get highWater(): usize {
    return max(changetype<Bump>(this).highWater, this.used);
  }

  /** A `@reprC` value. Its constructor and field initialisers are not run. */
  @inline alloc<T>(fill: Fill = Fill.Zero): T {
    return fillValue<T>(take(changetype<Bump>(this), sizeOf<T>(), alignOf<T>()), fill);
  }

  @inline tryAlloc<T>(fill: Fill = Fill.Zero): T | null {
    const address = tryTake(changetype<Bump>(this), sizeOf<T>(), alignOf<T>());
    return address ? fillValue<T>(address, fill) : null;
  }

  @inline allocBytes(size: usize, align: usize = 1, fill: Fill = Fill.Zero): usize {
    checkAlignment(align);
    return fillBytes(take(changetype<Bump>(this), size, align), size, fill);
  }

  /** Returns 0 if the bytes do not fit. */
  @inline tryAllocBytes(size: usize, align: usize = 1, fill: Fill = Fill.Zero): usize {
    checkAlignment(align);
    const address = tryTake(changetype<Bump>(this), size, align);
    return address ? fillBytes(address, size, fill) : 0;
  }

  /** `length` elements. The slice's own 8 bytes are in the arena too. */
  allocSlice<T>(length: i32, fill: Fill = Fill.Zero): Slice<T> {
    const slice = this.tryAllocSlice<T>(length, fill);
    if (!slice) refuse(changetype<Bump>(this), <u64>length * <u64>sizeOf<T>());
    return changetype<Slice<T>>(slice);
  }

  tryAllocSlice<T>(length: i32, fill: Fill = Fill.Zero): Slice<T> | null {
    const size = sliceBytes<T>(length);
    if (size > <u64>usize.MAX_VALUE) return null;
    const address = tryTake(changetype<Bump>(this), <usize>size, sliceAlign<T>());
    return address ? sliceAt<T>(address, length, fill) : null;
  }

  /** Aborts, naming the position, if the text has a NUL or a lone surrogate. */
  allocCString(text: string): CStr {
    checkEncodable(text);
    const address = take(changetype<Bump>(this), utf8Length(text) + 1, 1);
    return changetype<CStr>(encodeCString(text, address));
  }

  /** Null if the text does not fit or has no C string. */
  tryAllocCString(text: string): CStr | null {
    if (findUnencodable(text) >= 0) return null;
    const address = tryTake(changetype<Bump>(this), utf8Length(text) + 1, 1);
    return address ? changetype<CStr>(encodeCString(text, address)) : null;
  }

  /** Grows or shrinks the latest allocation where it is. False if it is not the latest, or no room. */
  tryResize(address: usize, oldSize: usize, newSize: usize, fill: Fill = Fill.Zero): bool {
    if (!changetype<Bump>(this).tryResize(address, oldSize, newSize)) return false;
    if (newSize > oldSize) fillBytes(address + oldSize, newSize - oldSize, fill);
    return true;
  }

  /** A position to come back to with `rewind`. */
  mark(): usize {
    return this.used;
  }

  /** Takes back all that was allocated since `mark`. */
  rewind(mark: usize): void {
    if (mark > this.used)
      throw new RangeError(`cannot rewind to ${mark}: only ${this.used} bytes are used`);
    if (IS_OBSERVED) tell(Event.Rewind, changetype<usize>(this), mark);
    changetype<Bump>(this).retreat(mark);
  }

  /** Takes back everything. With `release`, all chunks but the first go back to the heap. */
  reset(release: bool = false): void {
    if (IS_OBSERVED) tell(Event.Reset, changetype<usize>(this));
    changetype<Bump>(this).retreat(0);
    if (release) changetype<Bump>(this).releaseSpares();
  }

  /** Frees the arena's memory; the collector does not. Every later allocation fails. */
  dispose(): void {
    const bump = changetype<Bump>(this);
    if (IS_OBSERVED) tell(Event.Dispose, changetype<usize>(this));
    bump.dispose();
    if (bump.isLent) Lent.arenas!.delete(this);
  }
}

class Lent {
  @lazy static arenas: Set<Arena> | null = null;
}

/** The arena's state, for an unmanaged value to point at. It lasts until the arena is disposed. */
export function lend(arena: Arena): Bump {
  const bump = changetype<Bump>(arena);
  if (!bump.isLent) {
    if (!Lent.arenas) Lent.arenas = new Set();
    Lent.arenas!.add(arena);
    bump.isLent = true;
  }
  return bump;
}

/**
 * An Arena is a managed object whose bytes are a Bump. Reaching them as an unmanaged class keeps
 * the collector's shadow stack out of the fast path.
 */
function create(): Arena {
  const address = __new(offsetof<Bump>(), idof<Arena>());
  memory.fill(address, 0, offsetof<Bump>());
  return changetype<Arena>(address);
}

function openOnHeap(size: usize, limit: usize): Arena {
  const arena = create();
  const block = tryAllocBlock(size, DEFAULT_ALIGN);
  if (!block) throw new Error(`cannot allocate ${size} bytes for an arena`);
  changetype<Bump>(arena).open(block, size, limit);
  changetype<Bump>(arena).ownBlock = block;
  if (IS_OBSERVED) tell(Event.OpenOnHeap, changetype<usize>(arena));
  return arena;
}

@inline
export function tryTake(bump: Bump, size: usize, align: usize): usize {
  const address = alignUp(bump.cursor, align);
  const next = address + <u64>size;
  if (next > bump.end) {
    if (IS_OBSERVED) return bump.announce(bump.overflow(size, align), size, align);
    return bump.overflow(size, align);
  }
  bump.cursor = next;
  if (IS_OBSERVED) return bump.announce(<usize>address, size, align);
  return <usize>address;
}

/**
 * Not written in terms of `tryTake`, which would add a test for 0. Both paths end in one store of
 * the cursor: engines then lay the fast one out straight, which saves a fifth of its time.
 */
@inline
function take(bump: Bump, size: usize, align: usize): usize {
  let address = alignUp(bump.cursor, align);
  let next = address + <u64>size;
  if (next > bump.end) {
    address = <u64>takeSlowly(bump, size, align);
    next = bump.cursor;
  }
  bump.cursor = next;
  if (IS_OBSERVED) return bump.announce(<usize>address, size, align);
  return <usize>address;
}

function takeSlowly(bump: Bump, size: usize, align: usize): usize {
  const address = bump.overflow(size, align);
  if (!address) refuse(bump, <u64>size);
  return address;
}

function refuse(bump: Bump, size: u64): void {
  if (bump.isDisposed) throw new Error("cannot allocate in an arena after it was disposed");
  throw new Error(
    `cannot allocate ${size} bytes in the arena: ${bump.used} are used and ${bump.remaining} remain`,
  );
}

// A growable list is four words. The first two are those of a Slice, which does the indexing, and
// which the host knows how to follow.
//
//   ┌─────────┬────────────┬──────────┬───────┐
//   │ address │ byteLength │ capacity │ owner │
//   └─────────┴────────────┴──────────┴───────┘

import { refuseIndex } from "../repr/index-error";
import { alignOf, isInline, readAt, sizeOf, writeAt, zeroValue } from "../repr/layout";
import { Slice } from "../repr/slice";
import { DEFAULT_ALIGN, MAX_BLOCK_SIZE } from "./align";
import { Arena, lend, tryTake } from "./arena";
import { tryAllocBlock } from "./block";
import { Bump } from "./bump";
import { Fill } from "./fill";

const enum Capacity {
  Least = 4,
}

/**
 * A list of numbers, pointers or inline `@reprC` structs. A struct that it gives is the element
 * itself, so that is good only until the list grows or its elements move.
 *
 * @example
 * const bodies = Vec.inArena<Body>(arena);
 * bodies.pushZeroed().mass = 5;
 */
@unmanaged
@final
export class Vec<T> {
  [key: number]: T;

  private start: usize = 0;
  private size: usize = 0;
  private room: usize = 0;
  /** An arena's state; or for a list on the heap, 0, or its own address plus 1 if `new` made it. */
  private owner: usize = 0;

  /** On the heap, until `free`. */
  constructor(capacity: i32 = 0) {
    this.owner = changetype<usize>(this) + 1;
    this.reserve(capacity);
  }

  /** All of it is in the arena, and goes with that. */
  static inArena<T>(arena: Arena, capacity: i32 = 0): Vec<T> {
    const owner = changetype<usize>(lend(arena));
    const vec = arena.alloc<Vec<T>>(Fill.Zero);
    vec.owner = owner;
    vec.reserve(capacity);
    return vec;
  }

  @inline get length(): i32 {
    return this.elements.length;
  }

  /** The elements that fit before it must grow. */
  @inline get capacity(): i32 {
    return <i32>this.room;
  }

  @inline @operator("[]") get(index: i32): T {
    return this.elements.get(index);
  }

  @inline @operator("[]=") set(index: i32, value: T): void {
    this.elements.set(index, value);
  }

  @unsafe @inline @operator("{}") uncheckedGet(index: i32): T {
    return this.elements.uncheckedGet(index);
  }

  @unsafe @inline @operator("{}=") uncheckedSet(index: i32, value: T): void {
    this.elements.uncheckedSet(index, value);
  }

  /** Adds a copy of `value`, which may be one of its own elements. */
  @inline push(value: T): void {
    if (this.isFull) this.growAndPush(value);
    else writeAt<T>(this.extend(), value);
  }

  /** Adds a zeroed element and returns it, for a struct to be filled in where it lies. */
  @inline pushZeroed(): T {
    if (this.isFull) this.reserve(1);
    const address = this.extend();
    zeroValue<T>(address);
    return readAt<T>(address);
  }

  /** A struct that it returns is good until another element is added. */
  @inline pop(): T {
    if (this.size == 0) refuseEmpty();
    this.size -= sizeOf<T>();
    return readAt<T>(this.start + this.size);
  }

  /** Moves the elements from `index` up by one. */
  insert(index: i32, value: T): void {
    if (<u32>index > <u32>this.length) refuseIndex(index, this.length);
    if (this.holds(value)) {
      this.push(value);
      for (let at = this.length - 1; at > index; at--) this.swap(at - 1, at);
      return;
    }
    this.reserve(1);
    const address = this.start + <usize>index * sizeOf<T>();
    memory.copy(address + sizeOf<T>(), address, this.extend() - address);
    writeAt<T>(address, value);
  }

  /** Moves the elements after `index` down by one. */
  remove(index: i32): void {
    if (<u32>index >= <u32>this.length) refuseIndex(index, this.length);
    const address = this.start + <usize>index * sizeOf<T>();
    this.size -= sizeOf<T>();
    memory.copy(address, address + sizeOf<T>(), this.start + this.size - address);
  }

  @inline swap(first: i32, second: i32): void {
    this.elements.swap(first, second);
  }

  /** In place, and not stable. Numbers need no `compare`: they ascend, with NaN last. */
  sort(compare: ((a: T, b: T) => i32) | null = null): void {
    this.elements.sort(compare);
  }

  /** Keeps the capacity. */
  clear(): void {
    this.size = 0;
  }

  /** Makes room for `extra` more elements. */
  reserve(extra: i32): void {
    if (!this.tryReserve(extra)) refuseRoom(extra, this.length);
  }

  /** False, with nothing changed, if the memory cannot be had. */
  tryReserve(extra: i32): bool {
    const old = this.start;
    if (!this.tryGrow(extra)) return false;
    this.releaseIfMoved(old);
    return true;
  }

  /** Points `into` at the elements from `start` up to `end`, as `Slice.subslice` does. */
  @inline slice(start: i32, end: i32, into: Slice<T>): Slice<T> {
    return this.elements.subslice(start, end, into);
  }

  /** Frees the elements, and a list from `new` itself. One that is a field is left empty. */
  free(): void {
    if (this.start && !this.arena) heap.free(this.start);
    this.start = this.size = this.room = 0;
    if (this.owner == changetype<usize>(this) + 1) heap.free(changetype<usize>(this));
  }

  @inline get __size(): usize {
    return 4 * sizeof<usize>();
  }

  @inline get __align(): usize {
    return sizeof<usize>();
  }

  /** No bytes can be trusted to be a list, but those of an empty one on the heap. */
  __isValid(): bool {
    return (this.start | this.size | this.room | this.owner) == 0;
  }

  @inline private get elements(): Slice<T> {
    return changetype<Slice<T>>(this);
  }

  @inline private get arena(): Bump | null {
    return changetype<Bump | null>(this.owner & 1 ? <usize>0 : this.owner);
  }

  @inline private get isFull(): bool {
    return this.size == this.room * sizeOf<T>();
  }

  /** Whether a struct lies in this list's memory. */
  @inline private holds(value: T): bool {
    if (!isInline<T>()) return false;
    else return changetype<usize>(value) - this.start < this.room * sizeOf<T>();
  }

  /** Counts one more element, for which there is room, and returns its address. */
  @inline private extend(): usize {
    const size = this.size;
    this.size = size + sizeOf<T>();
    return this.start + size;
  }

  private growAndPush(value: T): void {
    const old = this.start;
    if (!this.tryGrow(1)) refuseRoom(1, this.length);
    writeAt<T>(this.extend(), value);
    this.releaseIfMoved(old);
  }

  /** Leaves the old block to the caller, who may still have to read from it. */
  private tryGrow(extra: i32): bool {
    if (extra < 0) throw new RangeError(`cannot reserve room for ${extra} elements`);
    const needed = <u64>this.length + <u64>extra;
    if (needed <= <u64>this.room) return true;
    const most = MAX_BLOCK_SIZE / sizeOf<T>();
    if (needed > <u64>most) return false;
    const doubled = min(max(this.room << 1, <usize>Capacity.Least), most);
    // Where twice the room cannot be had, just enough may be.
    return (
      this.tryResize(max(<usize>needed, doubled)) ||
      (<usize>needed < doubled && this.tryResize(<usize>needed))
    );
  }

  private tryResize(room: usize): bool {
    const arena = this.arena;
    const size = room * sizeOf<T>();
    if (!arena || !this.start || !arena.tryResize(this.start, this.room * sizeOf<T>(), size)) {
      const block = arena
        ? tryTake(arena, size, alignOf<T>())
        : tryAllocAligned(size, alignOf<T>());
      if (!block) return false;
      memory.copy(block, this.start, this.size);
      this.start = block;
    }
    this.room = room;
    return true;
  }

  private releaseIfMoved(old: usize): void {
    if (old && old != this.start && !this.arena) heap.free(old);
  }
}

function tryAllocAligned(size: usize, align: usize): usize {
  if (align > DEFAULT_ALIGN && !isDefined(LINMEM_TRACKING))
    throw new Error(
      `the heap aligns to ${DEFAULT_ALIGN}, not ${align}: use Vec.inArena or the tracker`,
    );
  return tryAllocBlock(size, max(align, DEFAULT_ALIGN));
}

function refuseEmpty(): void {
  throw new RangeError("cannot pop from an empty Vec");
}

function refuseRoom(extra: i32, length: i32): void {
  throw new Error(`cannot allocate room for ${extra} more elements in a Vec of ${length}`);
}

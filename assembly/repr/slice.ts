// A slice is two words somewhere in memory. It counts bytes, not elements, so that casting it to
// another element type changes nothing and needs no second slice.
//
//   ┌─────────┬────────────┐
//   │ address │ byteLength │
//   └─────────┴────────────┘

import { Cell } from "./cell";
import { refuseIndex } from "./index-error";
import { readAt, sizeOf, swapAt, writeAt } from "./layout";
import { naturalOrder, sort } from "./sort";

/**
 * Consecutive elements that something else owns. Every index is checked. No method allocates: one
 * that gives a slice fills the one it is handed, which may be this very slice.
 */
@unmanaged
@final
export class Slice<T> {
  [key: number]: T;

  private start: usize = 0;
  private size: usize = 0;

  /** Makes this slice refer to `length` elements at `address`. */
  @unsafe @inline pointAt(address: usize, length: i32): Slice<T> {
    this.start = address;
    this.size = <usize>length * sizeOf<T>();
    return this;
  }

  @inline get address(): usize {
    return this.start;
  }

  @inline get byteLength(): usize {
    return this.size;
  }

  @inline get length(): i32 {
    return <i32>(this.size / sizeOf<T>());
  }

  @inline @operator("[]") get(index: i32): T {
    return readAt<T>(this.checkedAddressOf(index));
  }

  @inline @operator("[]=") set(index: i32, value: T): void {
    writeAt<T>(this.checkedAddressOf(index), value);
  }

  @unsafe @inline @operator("{}") uncheckedGet(index: i32): T {
    return readAt<T>(this.addressOf(index));
  }

  @unsafe @inline @operator("{}=") uncheckedSet(index: i32, value: T): void {
    writeAt<T>(this.addressOf(index), value);
  }

  /** The element's cell, or null if there is none. A negative index counts from the end. */
  @inline at(index: i32): Cell<T> | null {
    const position = index < 0 ? index + this.length : index;
    if (<u32>position >= <u32>this.length) return null;
    return changetype<Cell<T>>(this.addressOf(position));
  }

  @inline get first(): Cell<T> | null {
    return this.at(0);
  }

  @inline get last(): Cell<T> | null {
    return this.at(-1);
  }

  /** Points `into` at the elements from `start` up to `end`. Aborts if they are not all there. */
  @inline subslice(start: i32, end: i32, into: Slice<T>): Slice<T> {
    if (<u32>end > <u32>this.length || <u32>start > <u32>end) refuseRange(start, end, this.length);
    return into.pointAt(this.addressOf(start), end - start);
  }

  /** Points `head` at the elements before `index`, and `tail` at the rest. */
  splitAt(index: i32, head: Slice<T>, tail: Slice<T>): void {
    // Read first, since `head` may be this slice.
    const length = this.length;
    const middle = this.addressOf(index);
    this.subslice(0, index, head);
    tail.pointAt(middle, length - index);
  }

  /**
   * Points `into` at `size` neighbours from `start`. Null, with `into` left as it was, if they are
   * not all there.
   * @example for (let i = 0; samples.window(i, 3, run); i++) smooth(run);
   */
  @inline window(start: i32, size: i32, into: Slice<T>): Slice<T> | null {
    if (size < 1) refuseWindow(size);
    if (start < 0 || size > this.length - start) return null;
    return into.pointAt(this.addressOf(start), size);
  }

  /** Exchanges two elements. A variable cannot do that for structs: it holds only an address. */
  @inline swap(first: i32, second: i32): void {
    swapAt<T>(this.checkedAddressOf(first), this.checkedAddressOf(second));
  }

  /** In place, and not stable. Numbers need no `compare`: they ascend, with NaN last. */
  sort(compare: ((a: T, b: T) => i32) | null = null): void {
    sort<T, Slice<T>>(this, compare ? compare : naturalOrder<T>());
  }

  forEach(visit: (element: T, index: i32) => void): void {
    for (let index = 0; index < this.length; index++) visit(this.uncheckedGet(index), index);
  }

  @inline get __size(): usize {
    return 2 * sizeof<usize>();
  }

  @inline get __align(): usize {
    return sizeof<usize>();
  }

  /** No bytes can be trusted to be a slice: they would point anywhere. */
  __isValid(): bool {
    return this.size == 0;
  }

  @inline private checkedAddressOf(index: i32): usize {
    if (<u32>index >= <u32>this.length) refuseIndex(index, this.length);
    return this.addressOf(index);
  }

  @inline private addressOf(index: i32): usize {
    return this.start + <usize>index * sizeOf<T>();
  }
}

function refuseRange(start: i32, end: i32, length: i32): void {
  throw new RangeError(`${start} to ${end} is out of range: the length is ${length}`);
}

function refuseWindow(size: i32): void {
  throw new RangeError(`a window holds at least 1 element, not ${size}`);
}

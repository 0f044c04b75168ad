// A slice is two words somewhere in memory. It counts bytes, not elements, so that casting it to
// another element type changes nothing and needs no second slice.
//
//   ┌─────────┬────────────┐
//   │ address │ byteLength │
//   └─────────┴────────────┘

import { refuseIndex } from "./index-error";
import { readAt, sizeOf, writeAt } from "./layout";

/** Consecutive elements that something else owns. Every index is checked. */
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
    return readAt<T>(this.start + <usize>index * sizeOf<T>());
  }

  @unsafe @inline @operator("{}=") uncheckedSet(index: i32, value: T): void {
    writeAt<T>(this.start + <usize>index * sizeOf<T>(), value);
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
    return this.start + <usize>index * sizeOf<T>();
  }
}

// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// Makes values of the bytes that an arena has set aside.

import { alignOf, isInline, sizeOf, zeroValue } from "../repr/layout";
import { Slice } from "../repr/slice";

/** What new memory holds. */
export const enum Fill {
  Zero,
  /** Whatever was there before. */
  None,
}

@inline
export function fillValue<T>(address: usize, fill: Fill): T {
  if (!isInline<T>())
    ERROR("Arena.alloc takes a @reprC class. For numbers, use allocSlice or Cell.");
  if (fill == Fill.Zero) zeroValue<T>(address);
  return changetype<T>(address);
}

@inline
export function fillBytes(address: usize, size: usize, fill: Fill): usize {
  if (fill == Fill.Zero) memory.fill(address, 0, size);
  return address;
}

/** The size of a slice's own two words and its elements together. */
export function sliceBytes<T>(length: i32): u64 {
  if (length < 0) throw new RangeError(`a slice cannot have ${length} elements`);
  return <u64>elementsOffset<T>() + <u64>length * <u64>sizeOf<T>();
}

@inline
export function sliceAlign<T>(): usize {
  return max(alignOf<Slice<T>>(), alignOf<T>());
}

/** `address` is that of `sliceBytes` bytes. */
export function sliceAt<T>(address: usize, length: i32, fill: Fill): Slice<T> {
  const elements = fillBytes(address + elementsOffset<T>(), <usize>length * sizeOf<T>(), fill);
  return changetype<Slice<T>>(address).pointAt(elements, length);
}

@inline
function elementsOffset<T>(): usize {
  return max(sizeOf<Slice<T>>(), alignOf<T>());
}

// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// Finding a text among `size` bytes at `start`: scan for its first byte, then compare the rest.
// That needs no table, and costs the product of the two lengths at worst.

import { Case, byteLengthOf, firstByteOf, isOneByte, matchStart } from "./operand";
import { findByte } from "./scan";

/** The offset of the first `needle`, or -1. */
@inline
export function findFirst<T>(start: usize, size: usize, needle: usize): isize {
  if (isOneByte<T>(needle)) return findByte(start, size, <u8>firstByteOf<T>(needle));
  return findSequence<T>(start, size, needle);
}

/** The offset of the last `needle`, or -1. */
export function findLast<T>(start: usize, size: usize, needle: usize): isize {
  const first = firstByteOf<T>(needle);
  if (first < 0) return <isize>size;
  for (let index = <isize>size - 1; index >= 0; index--) {
    const at = start + <usize>index;
    if (<i32>load<u8>(at) != first) continue;
    if (matchStart<T>(at, size - <usize>index, needle, Case.Exact) >= 0) return index;
  }
  return -1;
}

/** An empty separator aborts: a loop over its matches would never advance. */
@inline
export function separatorSize<T>(separator: usize): usize {
  if (isOneByte<T>(separator)) return 1;
  const size = byteLengthOf<T>(separator);
  if (size == 0) refuseEmpty();
  return size;
}

function findSequence<T>(start: usize, size: usize, needle: usize): isize {
  const first = firstByteOf<T>(needle);
  if (first < 0) return 0;
  for (let index: usize = 0; index < size; index++) {
    const skipped = findByte(start + index, size - index, <u8>first);
    if (skipped < 0) break;
    index += <usize>skipped;
    if (matchStart<T>(start + index, size - index, needle, Case.Exact) >= 0) return <isize>index;
  }
  return -1;
}

function refuseEmpty(): void {
  throw new Error("cannot split or replace at an empty text");
}

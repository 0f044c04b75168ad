// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The characters among `size` bytes at `start`. Ill-formed bytes that one U+FFFD would replace
// count as one character, so counting, slicing and lossy display agree.

import { codePointAt } from "./utf8-decode";
import { findInvalidUtf8, isContinuation, sequenceLength } from "./utf8-validate";

export function countChars(start: usize, size: usize): i32 {
  let count = 0;
  let index: usize = 0;
  if (ASC_FEATURE_SIMD) {
    const invalid = findInvalidUtf8(start, size);
    const valid = invalid < 0 ? size : <usize>invalid;
    // As signed bytes, the continuations are all those up to 0xBF.
    const lastContinuation = i8x16.splat(<i8>0xbf);
    for (; valid - index >= 16; index += 16)
      count += popcnt(i8x16.bitmask(i8x16.gt_s(v128.load(start + index), lastContinuation)));
    while (index < valid && isContinuation(load<u8>(start + index))) index++;
  }
  for (; index < size; count++) index += charSize(start + index, size - index);
  return count;
}

/** The size of the first `count` characters, or of all if there are fewer. */
export function sizeOfChars(start: usize, size: usize, count: i32): usize {
  let index: usize = 0;
  for (let i = 0; i < count && index < size; i++) index += charSize(start + index, size - index);
  return index;
}

/** Where the character that holds byte `index` starts. `index` is at most `size`. */
export function charStart(start: usize, size: usize, index: usize): usize {
  if (index == size) return index;
  let lead = index;
  while (lead > 0 && index - lead < 3 && isContinuation(load<u8>(start + lead))) lead--;
  return lead + charSize(start + lead, size - lead) > index ? lead : index;
}

/** `size` is at least 1, here and in `firstChar`. */
@inline
export function charSize(start: usize, size: usize): usize {
  return <usize>abs(sequenceLength(start, size));
}

/** The first code point, or U+FFFD. */
export function firstChar(start: usize, size: usize): u32 {
  const length = sequenceLength(start, size);
  return length < 0 ? 0xfffd : codePointAt(start, length);
}

/** The size of the white space at the start. */
@inline
export function leadingSpace(start: usize, size: usize): usize {
  let index: usize = 0;
  while (index < size) {
    const byte = <u32>load<u8>(start + index);
    if (isAsciiSpace(byte)) index++;
    else if (byte >= 0x80 && isWideSpace(firstChar(start + index, size - index)))
      index += byte < 0xe0 ? 2 : 3;
    else break;
  }
  return index;
}

/** The size without the white space at the end. */
@inline
export function sizeBeforeSpace(start: usize, size: usize): usize {
  let end = size;
  while (end > 0) {
    const byte = <u32>load<u8>(start + end - 1);
    if (isAsciiSpace(byte)) {
      end--;
    } else {
      if (byte < 0x80) break;
      const last = charStart(start, end, end - 1);
      if (!isWideSpace(firstChar(start + last, end - last))) break;
      end = last;
    }
  }
  return end;
}

/** A space, or one of tab to carriage return. */
@inline
function isAsciiSpace(byte: u32): bool {
  return byte == 0x20 || byte - 0x09 <= 4;
}

/** The rest of what JavaScript's `trim` removes. */
function isWideSpace(point: u32): bool {
  switch (point) {
    case 0x00a0:
    case 0x1680:
    case 0x2028:
    case 0x2029:
    case 0x202f:
    case 0x205f:
    case 0x3000:
    case 0xfeff:
      return true;
    default:
      return point >= 0x2000 && point <= 0x200a;
  }
}

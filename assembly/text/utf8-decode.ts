// @ts-nocheck: TypeScript 7 does not see the methods of asc's numbers. asc checks this file.

// UTF-8 bytes to AssemblyScript strings. The caller owns `size` bytes at `address`.

import { findInvalidUtf8, sequenceLength } from "./utf8-validate";

const enum Unicode {
  Replacement = 0xfffd,
  FirstPair = 0x10000,
}

/** Aborts, naming the first bad byte, unless the bytes are UTF-8. */
export function decodeStrict(address: usize, size: usize): string {
  const position = findInvalidUtf8(address, size);
  if (position >= 0) {
    throw new Error(
      `invalid UTF-8: byte 0x${load<u8>(address + position).toString(16)} at position ${position}`,
    );
  }
  return decodeLossy(address, size);
}

export function tryDecode(address: usize, size: usize): string | null {
  return findInvalidUtf8(address, size) < 0 ? decodeLossy(address, size) : null;
}

/** Puts U+FFFD in place of ill-formed bytes, exactly where TextDecoder does. */
export function decodeLossy(address: usize, size: usize): string {
  const text = __new(countUnits(address, size) << 1, idof<string>());
  // SAFETY: this loop writes the units that countUnits counted.
  let target = text;
  for (let index: usize = 0; index < size; target += 2) {
    const length = sequenceLength(address + index, size - index);
    let point = length < 0 ? <u32>Unicode.Replacement : codePointAt(address + index, length);
    if (point >= <u32>Unicode.FirstPair) {
      point -= Unicode.FirstPair;
      store<u16>(target, 0xd800 | (point >> 10));
      target += 2;
      point = 0xdc00 | (point & 0x3ff);
    }
    store<u16>(target, point);
    index += <usize>abs(length);
  }
  return changetype<string>(text);
}

/** Of a well-formed character of `length` bytes. */
export function codePointAt(address: usize, length: i32): u32 {
  let point = <u32>load<u8>(address);
  if (length == 1) return point;
  point &= 0x7f >> length;
  for (let i = 1; i < length; i++) point = (point << 6) | (load<u8>(address + <usize>i) & 0x3f);
  return point;
}

function countUnits(address: usize, size: usize): usize {
  let units: usize = 0;
  for (let index: usize = 0; index < size;) {
    const length = sequenceLength(address + index, size - index);
    units += length == 4 ? 2 : 1;
    index += <usize>abs(length);
  }
  return units;
}

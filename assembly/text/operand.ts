// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// A text argument: either a `string`, which is encoded as it is read, or a value that has bytes.
// `T` says which at compile time. The value travels as a `usize`, which keeps the collector's
// shadow stack out of these loops; the public method that was given it keeps it alive.

import { encodeUtf8, encodedSize, isSurrogate, pointAt, utf8Length } from "./utf8-encode";

/** How text is compared. */
export const enum Case {
  Exact,
  /** A to Z count as a to z. */
  IgnoreAscii,
}

/** How bytes sort against a text that they do not start with. */
export const enum Mismatch {
  Before = -1,
  After = -2,
}

const enum Fnv {
  Basis = 0x811c9dc5,
  Prime = 0x01000193,
}

@inline
export function startOf<T>(text: usize): usize {
  if (isString<T>()) {
    ERROR("a string is UTF-16 and cannot be borrowed: copy it with Str.from or StrBuf.push");
    return 0;
  } else if (isDefined(changetype<T>(0).textLength)) return text;
  else return changetype<T>(text).address;
}

@inline
export function byteLengthOf<T>(text: usize): usize {
  if (isString<T>()) return utf8Length(changetype<string>(text));
  else if (isDefined(changetype<T>(0).textLength)) return <usize>changetype<T>(text).textLength;
  else if (isDefined(changetype<T>(0).byteLength)) return changetype<T>(text).byteLength;
  else return <usize>changetype<T>(text).length;
}

/** The first byte, or -1 if there is none. */
@inline
export function firstByteOf<T>(text: usize): i32 {
  if (isString<T>()) {
    if (unitCount(text) == 0) return -1;
    const unit = <u32>load<u16>(text);
    return unit < 0x80 ? unit : pack(pointAt(text, 0, unitCount(text))) & 0xff;
  } else return byteLengthOf<T>(text) == 0 ? -1 : <i32>load<u8>(startOf<T>(text));
}

/** Whether it is one byte, as most separators are. */
@inline
export function isOneByte<T>(text: usize): bool {
  if (isString<T>()) return unitCount(text) == 1 && load<u16>(text) < 0x80;
  else return byteLengthOf<T>(text) == 1;
}

/** The room that `copyText` needs. A lone surrogate aborts, since it has no UTF-8. */
export function storedSizeOf<T>(text: usize): usize {
  if (isString<T>()) {
    for (let i = 0, length = unitCount(text); i < length; i++) {
      const point = pointAt(text, i, length);
      if (isSurrogate(point)) refuseSurrogate(i);
      if (point > 0xffff) i++;
    }
  }
  return byteLengthOf<T>(text);
}

/** SAFETY: the caller has made room for `storedSizeOf(text)` bytes at `target`. */
@inline
export function copyText<T>(text: usize, target: usize): void {
  if (isString<T>()) encodeUtf8(changetype<string>(text), target);
  else memory.copy(target, startOf<T>(text), byteLengthOf<T>(text));
}

/** The size of `text` if the `size` bytes at `start` begin with it, or else a `Mismatch`. */
@inline
export function matchStart<T>(start: usize, size: usize, text: usize, mode: Case): isize {
  if (isString<T>()) return matchUnits(start, size, text, mode);
  else return matchBytes(start, size, startOf<T>(text), byteLengthOf<T>(text), mode);
}

/** 32-bit FNV-1a of the bytes. */
export function hashOf<T>(text: usize, mode: Case): u32 {
  let hash = <u32>Fnv.Basis;
  if (isString<T>()) {
    for (let i = 0, length = unitCount(text); i < length; i++) {
      const point = pointAt(text, i, length);
      if (point > 0xffff) i++;
      let bytes = pack(point);
      do hash = (hash ^ fold(bytes & 0xff, mode)) * Fnv.Prime;
      while ((bytes >>= 8));
    }
  } else {
    const end = startOf<T>(text) + byteLengthOf<T>(text);
    for (let at = startOf<T>(text); at != end; at++)
      hash = (hash ^ fold(load<u8>(at), mode)) * Fnv.Prime;
  }
  return hash;
}

function matchBytes(start: usize, size: usize, other: usize, otherSize: usize, mode: Case): isize {
  const shared = min(size, otherSize);
  let index: usize = 0;
  while (shared - index >= 8 && load<u64>(start + index) == load<u64>(other + index)) index += 8;
  for (; index < shared; index++) {
    const own = fold(load<u8>(start + index), mode);
    const wanted = fold(load<u8>(other + index), mode);
    if (own != wanted) return own < wanted ? Mismatch.Before : Mismatch.After;
  }
  return size < otherSize ? <isize>Mismatch.Before : <isize>otherSize;
}

function matchUnits(start: usize, size: usize, units: usize, mode: Case): isize {
  let index: usize = 0;
  for (let i = 0, length = unitCount(units); i < length; i++) {
    let bytes = <u32>load<u16>(units + ((<usize>i) << 1));
    if (bytes >= 0x80) {
      const point = pointAt(units, i, length);
      if (point > 0xffff) i++;
      bytes = pack(point);
    }
    do {
      if (index == size) return Mismatch.Before;
      const own = fold(load<u8>(start + index++), mode);
      const wanted = fold(bytes & 0xff, mode);
      if (own != wanted) return own < wanted ? Mismatch.Before : Mismatch.After;
    } while ((bytes >>= 8));
  }
  return <isize>index;
}

/** A character's UTF-8 with its first byte lowest. No later byte is 0, so shifting finds the end. */
function pack(point: u32): u32 {
  if (point < 0x80) return point;
  const size = <u32>encodedSize(point);
  let bytes: u32 = 0;
  let rest = point;
  for (let i: u32 = 1; i < size; i++, rest >>= 6) bytes = (bytes | 0x80 | (rest & 0x3f)) << 8;
  return bytes | ((0xf00 >> size) & 0xff) | rest;
}

@inline
function fold(byte: u32, mode: Case): u32 {
  return mode == Case.IgnoreAscii && byte - 0x41 < 26 ? byte | 0x20 : byte;
}

@inline
function unitCount(text: usize): i32 {
  return changetype<string>(text).length;
}

function refuseSurrogate(position: i32): void {
  throw new Error(`cannot encode as UTF-8: lone surrogate at position ${position}`);
}

// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// Well-formed UTF-8, from table 3-7 of the Unicode standard. Later bytes are all 80..BF.
//
//   first    second       first    second
//   00..7F                ED       80..9F   (no surrogates)
//   C2..DF   80..BF       F0       90..BF   (not overlong)
//   E0       A0..BF       F1..F3   80..BF
//   E1..EF   80..BF       F4       80..8F   (at most U+10FFFF)

import { HIGH_BITS } from "./scan";

/** A byte's role depends on at most this many bytes before it. */
@inline
const LOOK_BACK: usize = 3;
/** How many bytes are checked between two looks for errors and for ASCII. */
@inline
const RUN_SIZE: usize = 256;

/** Where the first ill-formed sequence starts, or -1 if all `size` bytes are UTF-8. */
@unsafe
export function findInvalidUtf8(address: usize, size: usize): isize {
  let index: usize = 0;
  let maySkip = ASC_FEATURE_SIMD;
  while (index < size) {
    if (ASC_FEATURE_SIMD) {
      if (maySkip && index >= LOOK_BACK) {
        index = skipValidBlocks(address, index, size);
        maySkip = false;
        continue;
      }
    } else if (size - index >= 16) {
      const word = load<u32>(address + index);
      // ASCII, C2..DF and the plain leads of three bytes. As branches, they need not wait for a length.
      if ((word & 0x80808080) == 0 && isAsciiPair(address + index)) {
        index += 16;
        continue;
      }
      if ((word & 0x80) == 0) {
        index += 1;
        continue;
      }
      if ((word & 0xc0e0) == 0x80c0 && (word & 0x1e) != 0) {
        index += 2;
        continue;
      }
      if ((word & 0xc0c0f0) == 0x8080e0 && (word & 0x0f) != 0 && (word & 0x0f) != 0x0d) {
        index += 3;
        continue;
      }
    }
    const length = sequenceLength(address + index, size - index);
    if (length < 0) return <isize>index;
    index += <usize>length;
  }
  return -1;
}

/**
 * The length of the character at `address`. If it is ill-formed, the result is negative: the
 * number of bytes that one U+FFFD replaces. `available` is at least 1.
 */
@inline
@unsafe
export function sequenceLength(address: usize, available: usize): i32 {
  const lead = <u32>load<u8>(address);
  return lead < 0x80 ? 1 : multiByteLength(lead, address, available);
}

@inline
export function isContinuation(byte: u8): bool {
  return (byte & 0xc0) == 0x80;
}

function multiByteLength(lead: u32, address: usize, available: usize): i32 {
  if (lead < 0xc2 || lead > 0xf4) return -1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let low: u8 = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  let high: u8 = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  for (let i = 1; i < length; i++) {
    if (<usize>i == available) return -i;
    const byte = load<u8>(address + <usize>i);
    if (byte < low || byte > high) return -i;
    low = 0x80;
    high = 0xbf;
  }
  return length;
}

/** Whether two words are all ASCII. */
@inline
function isAsciiPair(at: usize): bool {
  return ((load<u64>(at) | load<u64>(at, 8)) & HIGH_BITS) == 0;
}

/**
 * From the start of a character, passes over valid blocks of 16 bytes, and stops before a run of
 * them that has an error. Returns the start of a character.
 *
 * What can be wrong with a pair of bytes is decided by three nibbles: both of the first and the
 * high one of the second. Each nibble selects the faults that it allows, one bit each, and a fault
 * is real when all three allow it (Keiser and Lemire, "Validating UTF-8 in less than one
 * instruction per byte").
 */
function skipValidBlocks(address: usize, start: usize, size: usize): usize {
  // Loaded, these stay in registers. As constants they would be built again for each block.
  const byFirstHigh = v128.load(BY_FIRST_HIGH);
  const byFirstLow = v128.load(BY_FIRST_LOW);
  const bySecondHigh = v128.load(BY_SECOND_HIGH);
  const nibble = v128.load8_splat(memory.data<u8>([0x0f]));
  const belowThree = v128.load8_splat(memory.data<u8>([0xe0 - 0x80]));
  const belowFour = v128.load8_splat(memory.data<u8>([0xf0 - 0x80]));
  const twice = v128.load8_splat(memory.data<u8>([<u8>Fault.Twice]));

  let index = start;
  while (size - index >= 16) {
    while (size - index >= 64 && isAsciiRun(address + index)) index += 64;
    const run = min(size - index, RUN_SIZE) & ~15;
    let errors = i8x16.splat(0);
    for (let at = address + index - LOOK_BACK, end = at + run; at != end; at += 16) {
      const first = v128.load(at, 2);
      const second = v128.load(at, 3);
      const faults = v128.and(
        v128.and(
          i8x16.swizzle(byFirstHigh, v128.and(i16x8.shr_u(first, 4), nibble)),
          i8x16.swizzle(byFirstLow, v128.and(first, nibble)),
        ),
        i8x16.swizzle(bySecondHigh, v128.and(i16x8.shr_u(second, 4), nibble)),
      );
      // Two continuations in a row are right exactly in the third and fourth byte of a character.
      const isThird = i8x16.sub_sat_u(v128.load(at, 1), belowThree);
      const isFourth = i8x16.sub_sat_u(v128.load(at), belowFour);
      errors = v128.or(errors, v128.xor(faults, v128.and(v128.or(isThird, isFourth), twice)));
    }
    if (v128.any_true(errors)) break;
    index += run;
  }

  // The last character that was passed may be unfinished, so it is looked at again.
  while (index > start) {
    if (!isContinuation(load<u8>(address + --index))) break;
  }
  return index;
}

/** Whether 64 bytes and the one before them are ASCII, so that no character is left unfinished. */
@inline
function isAsciiRun(at: usize): bool {
  const low = v128.or(v128.or(v128.load(at - 1), v128.load(at)), v128.load(at, 16));
  return i8x16.bitmask(v128.or(low, v128.or(v128.load(at, 32), v128.load(at, 48)))) == 0;
}

const enum Fault {
  /** A lead byte, then no continuation. */
  Cut = 1 << 0,
  /** ASCII, then a continuation. */
  Stray = 1 << 1,
  /** C0 or C1, then a continuation. */
  Long2 = 1 << 2,
  /** E0, then 80..9F. */
  Long3 = 1 << 3,
  /** ED, then A0..BF. */
  Surrogate = 1 << 4,
  /** F0 or F5..FF, then 80..8F. */
  Low4 = 1 << 5,
  /** F4..FF, then 90..BF. */
  High4 = 1 << 6,
  /** A continuation, then another. */
  Twice = 1 << 7,

  AnyLow = Cut | Stray | Twice,
  PastF4 = AnyLow | Low4 | High4,
  AnyContinuation = Stray | Long2 | Twice,
}

// prettier-ignore
@inline
const BY_FIRST_HIGH = memory.data<u8>([
  /* 0..7 */ <u8>Fault.Stray, <u8>Fault.Stray, <u8>Fault.Stray, <u8>Fault.Stray,
             <u8>Fault.Stray, <u8>Fault.Stray, <u8>Fault.Stray, <u8>Fault.Stray,
  /* 8..B */ <u8>Fault.Twice, <u8>Fault.Twice, <u8>Fault.Twice, <u8>Fault.Twice,
  /* C */    <u8>(Fault.Cut | Fault.Long2),
  /* D */    <u8>Fault.Cut,
  /* E */    <u8>(Fault.Cut | Fault.Long3 | Fault.Surrogate),
  /* F */    <u8>(Fault.Cut | Fault.Low4 | Fault.High4),
], 16);

// prettier-ignore
@inline
const BY_FIRST_LOW = memory.data<u8>([
  /* 0 */    <u8>(Fault.AnyLow | Fault.Long2 | Fault.Long3 | Fault.Low4),
  /* 1 */    <u8>(Fault.AnyLow | Fault.Long2),
  /* 2..3 */ <u8>Fault.AnyLow, <u8>Fault.AnyLow,
  /* 4 */    <u8>(Fault.AnyLow | Fault.High4),
  /* 5..C */ <u8>Fault.PastF4, <u8>Fault.PastF4, <u8>Fault.PastF4, <u8>Fault.PastF4,
             <u8>Fault.PastF4, <u8>Fault.PastF4, <u8>Fault.PastF4, <u8>Fault.PastF4,
  /* D */    <u8>(Fault.PastF4 | Fault.Surrogate),
  /* E..F */ <u8>Fault.PastF4, <u8>Fault.PastF4,
], 16);

// prettier-ignore
@inline
const BY_SECOND_HIGH = memory.data<u8>([
  /* 0..7 */ <u8>Fault.Cut, <u8>Fault.Cut, <u8>Fault.Cut, <u8>Fault.Cut,
             <u8>Fault.Cut, <u8>Fault.Cut, <u8>Fault.Cut, <u8>Fault.Cut,
  /* 8 */    <u8>(Fault.AnyContinuation | Fault.Long3 | Fault.Low4),
  /* 9 */    <u8>(Fault.AnyContinuation | Fault.Long3 | Fault.High4),
  /* A..B */ <u8>(Fault.AnyContinuation | Fault.Surrogate | Fault.High4),
             <u8>(Fault.AnyContinuation | Fault.Surrogate | Fault.High4),
  /* C..F */ <u8>Fault.Cut, <u8>Fault.Cut, <u8>Fault.Cut, <u8>Fault.Cut,
], 16);

// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// Well-formed UTF-8, from table 3-7 of the Unicode standard. Later bytes are all 80..BF.
//
//   first    second       first    second
//   00..7F                ED       80..9F   (no surrogates)
//   C2..DF   80..BF       F0       90..BF   (not overlong)
//   E0       A0..BF       F1..F3   80..BF
//   E1..EF   80..BF       F4       80..8F   (at most U+10FFFF)

/** A byte's role depends on at most this many bytes before it. */
@inline
const LOOK_BACK: usize = 3;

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

/** From the start of a character, passes over valid blocks. Returns the start of a character. */
function skipValidBlocks(address: usize, start: usize, size: usize): usize {
  let index = start;
  // Runs of 64 are tried first. Each loop stops before a run that has an error in it.
  while (size - index >= 64) {
    const at = address + index;
    if (!isAsciiRun(at)) {
      const low = v128.or(errorsIn(at), errorsIn(at + 16));
      if (v128.any_true(v128.or(low, v128.or(errorsIn(at + 32), errorsIn(at + 48))))) break;
    }
    index += 64;
  }
  while (size - index >= 16 && !v128.any_true(errorsIn(address + index))) index += 16;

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

/**
 * Non-zero in each of 16 lanes where the byte cannot follow the three before it.
 *
 * What can be wrong with a pair of bytes is decided by three nibbles: both of the first and the
 * high one of the second. Each nibble selects the faults that it allows, one bit each, and a fault
 * is real when all three allow it (Keiser and Lemire, "Validating UTF-8 in less than one
 * instruction per byte").
 */
@inline
function errorsIn(at: usize): v128 {
  const previous = v128.load(at - 1);
  const nibble = i8x16.splat(0x0f);
  const byFirstHigh = i8x16.swizzle(
    v128.load(BY_FIRST_HIGH),
    v128.and(i16x8.shr_u(previous, 4), nibble),
  );
  const byFirstLow = i8x16.swizzle(v128.load(BY_FIRST_LOW), v128.and(previous, nibble));
  const bySecondHigh = i8x16.swizzle(
    v128.load(BY_SECOND_HIGH),
    v128.and(i16x8.shr_u(v128.load(at), 4), nibble),
  );
  const faults = v128.and(v128.and(byFirstHigh, byFirstLow), bySecondHigh);

  // Two continuations in a row are right exactly in the third and fourth byte of a character.
  const isThird = i8x16.sub_sat_u(v128.load(at - 2), i8x16.splat(<i8>(0xe0 - 0x80)));
  const isFourth = i8x16.sub_sat_u(v128.load(at - 3), i8x16.splat(<i8>(0xf0 - 0x80)));
  return v128.xor(faults, v128.and(v128.or(isThird, isFourth), i8x16.splat(<i8>Fault.Twice)));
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

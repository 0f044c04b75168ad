// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// Searching memory for a byte: 16 or 64 at a time with SIMD, and 8 or 32 without.

/** One bit of each byte of a word. */
@inline
const LOW_BITS: u64 = 0x0101010101010101;
@inline
export const HIGH_BITS: u64 = 0x8080808080808080;

/** The length of the C string at `address`. That of a null pointer is 0. */
@unsafe
export function strlen(address: usize): usize {
  if (address == 0) return 0;
  const length = findNul(address, usize.MAX_VALUE);
  if (length == -1)
    throw new Error(
      `the C string at 0x${address.toString(16)} has no NUL before the end of memory`,
    );
  return <usize>length;
}

/** The index of the first NUL in at most `max` bytes, or -1. It stops at the end of memory. */
@unsafe
export function findNul(address: usize, max: usize): isize {
  const memoryEnd = (<u64>memory.size()) << 16;
  if (<u64>address >= memoryEnd) return -1;
  return findByte(address, <usize>min(<u64>max, memoryEnd - <u64>address), 0);
}

/** The index of the first `byte` among `size` bytes that exist, or -1. */
@unsafe
export function findByte(address: usize, size: usize, byte: u8): isize {
  let index: usize = 0;
  if (ASC_FEATURE_SIMD) {
    const wanted = i8x16.splat(byte);
    while (size - index >= 16) {
      const found = i8x16.bitmask(matches(address + index, wanted));
      if (found != 0) return <isize>(index + <usize>ctz(found));
      index += 16;
      while (size - index >= 64 && !anyOf64(address + index, wanted)) index += 64;
    }
  } else {
    const wanted = <u64>byte * LOW_BITS;
    while (size - index >= 8) {
      const found = wordMatches(address + index, wanted) & HIGH_BITS;
      if (found != 0) return <isize>(index + <usize>(ctz(found) >> 3));
      index += 8;
      while (size - index >= 32 && !anyOf32(address + index, wanted)) index += 32;
    }
  }
  for (; index < size; index++) {
    if (load<u8>(address + index) == byte) return <isize>index;
  }
  return -1;
}

@inline
function matches(address: usize, wanted: v128): v128 {
  return i8x16.eq(v128.load(address), wanted);
}

@inline
function anyOf64(address: usize, wanted: v128): bool {
  const low = v128.or(matches(address, wanted), matches(address + 16, wanted));
  const high = v128.or(matches(address + 32, wanted), matches(address + 48, wanted));
  return v128.any_true(v128.or(low, high));
}

/** The first high bit that is set marks the first match: taking 1 from a zero byte borrows. */
@inline
function wordMatches(address: usize, wanted: u64): u64 {
  const differences = load<u64>(address) ^ wanted;
  return (differences - LOW_BITS) & ~differences;
}

@inline
function anyOf32(address: usize, wanted: u64): bool {
  const low = wordMatches(address, wanted) | wordMatches(address + 8, wanted);
  const high = wordMatches(address + 16, wanted) | wordMatches(address + 24, wanted);
  return ((low | high) & HIGH_BITS) != 0;
}

// The checker's shadow memory: one bit for each byte of the checked memory, set if that byte must
// not be touched. It is a module of its own, so the bits are out of the checked program's reach.
//
//   checked   │ red zone │ block │ red zone │ free chunk │ red zone │ freed block │ …
//   shadow    │ 11111111 │ 00000 │ 11111111 │ 0000000000 │ 11111111 │ 11111111111 │ …
//
// The bit of `address` is bit `address & 7` of byte `BITS + (address >> 3)`. The bits reach only as
// far as anything has been poisoned. A module that reads them itself tests no limit, so then this
// one is given a memory with room for them all.

/** What comes before is for `frames.ts`. It is also in `host/check/frames/memory-map.ts`. */
export const BITS: u32 = 0x20_0000;

// SAFETY, for every load and store here: the index is below `limit`, and a word after that exists.
let limit: u32 = 0;

const WINDOW_SIZE: u32 = 57;

/** The bits of at least `WINDOW_SIZE` bytes from an address on. */
export function window(address: u32): u64 {
  const index = address >> 3;
  if (index >= limit) return 0;
  return load<u64>(index, BITS) >> (address & 7);
}

/** For a search through a string: an aligned word may run past the end, if it starts inside. */
export function probeWord(address: u32): u32 {
  return (<u32>window(address)) & (address & 3 ? 0b1111 : 0b1);
}

export function probeRange(address: u32, size: u32): bool {
  if (size <= WINDOW_SIZE) return (window(address) & (((<u64>1) << size) - 1)) != 0;
  return firstPoisoned(address, size) >= 0;
}

/** The offset of the first poisoned byte among `size`, or -1. */
export function firstPoisoned(address: u32, size: u32): f64 {
  const end = min(<u64>address + <u64>size, (<u64>limit) << 3);
  for (let at = <u64>address; at < end; at = (at & ~7) + 64) {
    const bits = load<u64>(<u32>(at >> 3), BITS) >> (at & 7);
    if (bits == 0) continue;
    const found = at + ctz(bits);
    return found < end ? <f64>(found - <u64>address) : -1;
  }
  return -1;
}

/** Poisons the `total` bytes at `base`, apart from the `size` bytes at `address`. */
export function guard(base: u32, total: u32, address: u32, size: u32): void {
  poison(base, address - base);
  unpoison(address, size);
  poison(address + size, base + total - address - size);
}

export function poison(address: u32, size: u32): void {
  const needed = <u32>((<u64>address + <u64>size + 7) >> 3);
  cover(needed);
  paint(address, size, u64.MAX_VALUE);
}

export function unpoison(address: u32, size: u32): void {
  const end = min(<u64>address + <u64>size, (<u64>limit) << 3);
  if (end > <u64>address) paint(address, <u32>(end - <u64>address), 0);
}

function paint(address: u32, size: u32, bits: u64): void {
  if (size == 0) return;
  const last = address + size - 1;
  const lastIndex = (last >> 6) << 3;
  let index = (address >> 6) << 3;
  let mask = u64.MAX_VALUE << (address & 63);
  for (; index < lastIndex; index += 8, mask = u64.MAX_VALUE) paintWord(index, mask, bits);
  paintWord(index, mask & (u64.MAX_VALUE >> (63 - (last & 63))), bits);
}

function paintWord(index: u32, mask: u64, bits: u64): void {
  store<u64>(index, (load<u64>(index, BITS) & ~mask) | (bits & mask), BITS);
}

export function cover(needed: u32): void {
  if (needed <= limit) return;
  const pages = <i32>((BITS + needed + sizeof<u64>() + 0xffff) >> 16);
  if (pages > memory.size() && memory.grow(pages - memory.size()) < 0) unreachable();
  limit = ((<u32>pages) << 16) - BITS - <u32>sizeof<u64>();
}

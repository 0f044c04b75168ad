/// <reference path="./runtime.d.ts" />

// What the tracker and @inArena need to know of the stock allocator's blocks. The collectors read
// the header right before each block, so the tracker puts the requested size at the block's end.
//
//   ┌────────┬───────────────────────┬───────┬────────────────┐
//   │ header │ requested bytes       │ slack │ requested size │
//   └────────┴───────────────────────┴───────┴────────────────┘
//            ^ address
//
// An over-aligned address lies inside such a block, behind a header of the tracker's own. A stock
// header holds a size of 12 modulo 16 and an offset is a multiple of 16, which tells them apart.
//
//   ┌────────┬─────┬───────┬────────┬─────────────────┬───────┬────────────────┐
//   │ header │ gap │ align │ offset │ requested bytes │ slack │ requested size │
//   └────────┴─────┴───────┴────────┴─────────────────┴───────┴────────────────┘
//            ^ base                 ^ address

import { DEFAULT_ALIGN, alignUp } from "./align";

// SAFETY, for every load and store here: the address is that of a live block drawn as above.
export class Tlsf {
  @inline static readonly WORD: usize = sizeof<usize>();
  @inline private static readonly HEADER_FLAGS: usize = 3;

  /** The bytes from a block's base to the next block's header. */
  @inline static sizeOf(base: usize): usize {
    return load<usize>(base - Tlsf.WORD) & ~Tlsf.HEADER_FLAGS;
  }

  /** Where the requested size is kept. */
  @inline static trailerOf(base: usize): usize {
    return base + Tlsf.sizeOf(base) - Tlsf.WORD;
  }

  /** Frees the part of a block that lies before `header`, which is written already. */
  static freeFront(base: usize, header: usize): void {
    const flags = load<usize>(base - Tlsf.WORD) & Tlsf.HEADER_FLAGS;
    store<usize>(base - Tlsf.WORD, (header - base) | flags);
    __tlsf_free(base);
  }

  /** Writes the header of a block in use that follows another one, and returns its base. */
  @inline static blockBetween(header: usize, nextHeader: usize): usize {
    store<usize>(header, nextHeader - header - Tlsf.WORD);
    return header + Tlsf.WORD;
  }

  /** A size that can be had without growing the memory. It is over half of the largest such. */
  static largestAvailable(): usize {
    // The root begins with a bit for each power of two from 128 that has a free block.
    const classes = changetype<usize>(__tlsf_ROOT) ? load<u32>(changetype<usize>(__tlsf_ROOT)) : 0;
    return classes > 1 ? ((<usize>128) << (31 - clz(classes))) - Tlsf.WORD : 0;
  }

  @inline static baseOf(address: usize): usize {
    const header = load<usize>(address - Tlsf.WORD);
    return (header & (DEFAULT_ALIGN - 1)) == 0 ? address - header : address;
  }

  /** What the stock allocator asserts of a block that it is given back. */
  @inline static isInUse(base: usize): bool {
    return base % DEFAULT_ALIGN == 0 && (load<usize>(base - Tlsf.WORD) & 1) == 0;
  }

  /** The aligned address in a block that has `align` bytes to spare. */
  static alignWithin(base: usize, align: usize): usize {
    const address = <usize>alignUp(<u64>base + 1, align);
    store<usize>(address - Tlsf.WORD, address - base);
    store<usize>(address - 2 * Tlsf.WORD, align);
    return address;
  }

  /** Of an address that `alignWithin` gave. */
  static alignmentOf(address: usize): usize {
    return load<usize>(address - 2 * Tlsf.WORD);
  }

  /** Makes sure that allocating `size` will succeed. The stock allocator traps when it cannot grow. */
  static reserve(size: usize): bool {
    if (changetype<usize>(__tlsf_ROOT) == 0) __tlsf_initialize();
    if (Tlsf.hasFreeBlock(size)) return true;
    if (ASC_LOW_MEMORY_LIMIT) return false;

    // A search rounds up to the next size class, which is at most a sixteenth larger.
    const needed = <i32>((size + (size >> 4) + 4 * DEFAULT_ALIGN + 0xffff) >> 16);
    let pages = max(memory.size(), needed);
    let before = memory.grow(pages);
    if (before < 0) before = memory.grow((pages = needed));
    if (before < 0) return false;
    // Only these pages: another thread may be growing the memory for its own use.
    __tlsf_addMemory(__tlsf_ROOT, (<usize>before) << 16, (<u64>(before + pages)) << 16);
    return Tlsf.hasFreeBlock(size);
  }

  private static hasFreeBlock(size: usize): bool {
    const payload = <usize>alignUp(<u64>(size + Tlsf.WORD), DEFAULT_ALIGN) - Tlsf.WORD;
    const header = changetype<usize>(__tlsf_searchBlock(__tlsf_ROOT, payload));
    return header != 0 && (load<usize>(header) & ~Tlsf.HEADER_FLAGS) >= payload;
  }
}

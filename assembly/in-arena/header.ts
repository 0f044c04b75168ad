// An object in the arena is called young. It has the header of any managed object, the stock
// allocator's word included, so it can become the collector's where it lies.
//
//            ┌────────────┬───────┬───────┬──────┬──────┬───────────┐
//   object   │ block size │ owner │ stamp │ id   │ size │ fields    │
//            ├────────────┼───────┼───────┼──────┼──────┼───────────┤
//   struct   │ block size │ 0     │ 0     │ size │ tag  │ fields    │
//            └────────────┴───────┴───────┴──────┴──────┴───────────┘
//            ^ 12 modulo 16                             ^ address
//
// The collector keeps two links where `owner` and `stamp` are. Those are even and a stamp is odd,
// which tells young objects from old ones.

/** The low bits of `owner`. The rest is the chunk, or once the object is kept, the next kept one. */
export const enum Mark {
  /** The colour of a pinned object, which the collector leaves alone. */
  Young = 3,
  /** It outlives the arena. */
  Kept = 4,
  Pinned = 8,
  All = 15,
}

@unmanaged
export class Header {
  blockInfo: usize;
  owner: usize;
  /** That of the scope that allocated it. */
  stamp: usize;
  id: u32;
  size: u32;

  @inline static readonly SIZE: usize = 20;

  @inline static of(address: usize): Header {
    return changetype<Header>(address - Header.SIZE);
  }

  /** What the stock allocator would take for `size` bytes, with the tracker's word if there is one. */
  @inline static strideFor(size: usize): u64 {
    const trailer = isDefined(LINMEM_TRACKING) ? 4 : 0;
    return (<u64>size + <u64>(Header.SIZE + trailer + 15)) & ~15;
  }

  @inline get address(): usize {
    return changetype<usize>(this) + Header.SIZE;
  }

  /** The address at which the stock allocator would have returned this block. */
  @inline get block(): usize {
    return changetype<usize>(this) + sizeof<usize>();
  }

  /** The distance to the next header. */
  @inline get stride(): usize {
    return (this.blockInfo & ~3) + sizeof<usize>();
  }

  @inline get isYoung(): bool {
    return (this.stamp & 1) != 0;
  }

  /** Of a header in a chunk. */
  @inline get isStruct(): bool {
    return this.owner == 0;
  }

  @inline has(mark: Mark): bool {
    return (this.owner & mark) != 0;
  }
}

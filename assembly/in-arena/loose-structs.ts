// The structs of a call that has fallen back to the collector. Each is a heap block, on a ring that
// is freed when the call returns.
//
//   ┌──────────┬──────┬──────┬─────┬────────┐
//   │ previous │ next │ size │ tag │ fields │
//   └──────────┴──────┴──────┴─────┴────────┘
//   ^ block                        ^ address

/** The word before a struct. Before a plain heap block, that word is 0, 12 or 14 modulo 16. */
export const enum Tag {
  InChunk = 4,
  Loose = 8,
}

/** What `Loose.ring` is when it is not an address. */
export const enum Ring {
  /** No call has fallen back. */
  None,
  Empty,
}

@unmanaged
export class Loose {
  previous: Loose;
  next: Loose;
  size: usize;
  tag: usize;

  @inline static readonly SIZE: usize = 16;

  /** A member with no struct, which holds the ring together. */
  @lazy static ring: usize = Ring.None;

  /** A struct in a chunk has its `size` and `tag` in the same places. */
  @inline static of(address: usize): Loose {
    return changetype<Loose>(address - Loose.SIZE);
  }

  /** Of any block. Written as an allocator reads its header, which the checker allows. */
  @inline static tagOf(address: usize): usize {
    return load<usize>(address - sizeof<usize>()) & 15;
  }

  static alloc(size: usize): usize {
    const struct = changetype<Loose>(__alloc(Loose.SIZE + size));
    struct.size = size;
    struct.join();
    return changetype<usize>(struct) + Loose.SIZE;
  }

  static contains(address: usize): bool {
    if (Loose.ring <= <usize>Ring.Empty) return false;
    const ring = changetype<Loose>(Loose.ring);
    for (let struct = ring.next; struct != ring; struct = struct.next) {
      if (address - (changetype<usize>(struct) + Loose.SIZE) <= struct.size) return true;
    }
    return false;
  }

  static freeAll(): void {
    const ring = changetype<Loose>(Loose.ring);
    Loose.ring = Ring.None;
    if (changetype<usize>(ring) <= <usize>Ring.Empty) return;
    while (ring.next != ring) ring.next.free();
    __tlsf_free(changetype<usize>(ring));
  }

  join(): void {
    if (Loose.ring <= <usize>Ring.Empty) {
      const made = changetype<Loose>(__tlsf_alloc(Loose.SIZE));
      made.previous = made.next = made;
      Loose.ring = changetype<usize>(made);
    }
    const ring = changetype<Loose>(Loose.ring);
    this.tag = Tag.Loose;
    this.previous = ring;
    this.next = ring.next;
    ring.next.previous = this;
    ring.next = this;
  }

  free(): void {
    this.previous.next = this.next;
    this.next.previous = this.previous;
    __heap_free(changetype<usize>(this));
  }
}

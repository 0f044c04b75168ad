// What an allocation reads and writes. Everything is @lazy, so that a module without the decorator
// holds none of it.
//
//   ┌───────────────────┬──────────────┬─────────────────────┐
//   │ allocated         │ zeroes       │ stale bytes         │   the current chunk
//   └───────────────────┴──────────────┴─────────────────────┘
//                       ^ cursor       ^ clean

export class Space {
  @lazy static cursor: usize = 0;
  @lazy static clean: usize = 0;
  /** `clean` while a scope is open and otherwise 0, so that one comparison tests for both. */
  @lazy static end: usize = 0;
  /** The current chunk, as young objects record it. */
  @lazy static owner: usize = 0;
  /** The position at which the innermost scope began, made odd. 0 while none is open. */
  @lazy static stamp: usize = 0;
  /** What turns an address in the current chunk into a position. */
  @lazy static bias: usize = 0;
  /** The position past which the collector takes over. A literal, so that no start code resets it. */
  @lazy static limit: usize = 0x100_0000;

  /** The bytes that are allocated, in all chunks. */
  @inline static get position(): usize {
    return Space.cursor + Space.bias;
  }

  @inline static get isOpen(): bool {
    return Space.stamp != 0;
  }

  /** The next allocation takes the slow path, which is the one that looks at the limit. */
  static setLimit(bytes: usize): void {
    Space.limit = bytes;
    Space.clean = Space.cursor;
    Space.end = 0;
  }
}

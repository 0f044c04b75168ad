// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// Tells the checker what an arena does. Every event goes to one function that changes nothing. The
// checker takes its place, and may answer an allocation with another address.
// host/check/allocators/arenas.ts has the same numbers.

/** An optimised build has none of this, unless it asks with `--use LINMEM_CHECK_ARENAS=1`. */
@inline
export const IS_OBSERVED: bool = isDefined(LINMEM_CHECK_ARENAS)
  ? LINMEM_CHECK_ARENAS != 0
  : ASC_OPTIMIZE_LEVEL == 0 && ASC_SHRINK_LEVEL == 0;

export const enum Event {
  OpenOnHeap,
  OpenOver,
  Take,
  /** Asks for the arena's own address of one that the program was given. */
  Locate,
  Resize,
  Rewind,
  Reset,
  Dispose,
  /** No event: the checker knows the function by this number. */
  Mark = 0x6c6d_6131,
}

@unmanaged
class Figures {
  /** The arena's `used` after the event. */
  used: usize;
  size: usize;
  align: usize;
  /** How far the allocation could grow in place. */
  room: usize;
}

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only the checker reads the figures
function observe(event: Event, arena: usize, address: usize, figures: usize): usize {
  return event == Event.Mark ? 0 : address;
}

/** A call through the table is one that no optimiser inlines. */
@lazy let observer = observe;

/** Returns the address to go on with. */
export function tell(
  event: Event,
  arena: usize,
  used: usize = 0,
  address: usize = 0,
  size: usize = 0,
  align: usize = 1,
  room: usize = 0,
): usize {
  const figures = changetype<Figures>(memory.data(offsetof<Figures>(), sizeof<usize>()));
  figures.used = used;
  figures.size = size;
  figures.align = align;
  figures.room = room;
  return call_indirect<usize>(observer.index, event, arena, address, changetype<usize>(figures));
}

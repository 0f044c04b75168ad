// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The arena's memory: a stack of blocks from the stock allocator. A chunk's record is at its end,
// so that what is left behind the last object to escape is a chunk still.
//
//   ┌──────────────┬───────────────────────────┬──────────────┬────────┐
//   │ block header │ objects                   │ free         │ record │
//   └──────────────┴───────────────────────────┴──────────────┴────────┘
//                  ^ start                     ^ top          ^ end

import { MAX_BLOCK_SIZE } from "../alloc/align";
import { Tlsf } from "../alloc/tlsf";
import { discard } from "./discard";
import { Mark } from "./header";
import { Space } from "./space";

@inline const SMALLEST_WANTED: usize = 32 << 10;
/** No chunk is larger unless one object needs it, and no larger one is held between calls. */
@inline const LARGEST_WANTED: usize = 1 << 20;
/** Memory is zeroed this far ahead at most, so that it is still in the cache when it is used. */
@inline const LONGEST_ZEROING: usize = 4096;
@inline const SHORTEST_ZEROING: usize = 1024;

@unmanaged
export class Chunk {
  previous: Chunk | null;
  start: usize;
  /** Not kept up while this is the current chunk. */
  top: usize;
  /** The bytes that are allocated in the chunks before it. */
  position: usize;
  /** The bounds of its kept objects. There are none while `keptEnd` is 0. */
  keptStart: usize;
  keptEnd: usize;

  /** Each end has room for a block of its own, which it becomes when its neighbour escapes. */
  @inline static readonly LEAD: usize = 16;
  @inline static readonly TAIL: usize = 48;
  /** A smaller hole in the heap is not worth a chunk. */
  @inline static readonly SMALLEST: usize = 508;

  @lazy static current: Chunk | null = null;
  @lazy static spare: Chunk | null = null;

  /** Makes a chunk of a block that is in use. */
  static over(block: usize): Chunk {
    const header = block - Tlsf.WORD;
    const chunk = changetype<Chunk>(block + Tlsf.sizeOf(block) - Chunk.TAIL + Tlsf.WORD);
    chunk.start = header + Chunk.LEAD;
    return chunk;
  }

  @inline get block(): usize {
    return this.start - Chunk.LEAD + Tlsf.WORD;
  }

  @inline get end(): usize {
    return changetype<usize>(this) - Tlsf.WORD;
  }

  @inline get capacity(): usize {
    return this.end - this.start;
  }
}

/** Sees to it that `stride` zeroed bytes lie at the cursor. False at the limit, or with no memory. */
export function makeRoom(stride: u64): bool {
  const position = Space.position;
  if (<u64>position + stride > <u64>Space.limit) return false;
  let chunk = Chunk.current;
  if (!chunk || stride > <u64>(chunk.end - Space.cursor)) {
    chunk = obtain(stride, position);
    if (!chunk) return false;
    push(chunk, position);
  }

  const ahead = min(min(max(position, SHORTEST_ZEROING), LONGEST_ZEROING), Space.limit - position);
  const clean = Space.cursor + min(max(<usize>stride, ahead), chunk.end - Space.cursor);
  if (clean > Space.clean) {
    memory.fill(Space.clean, 0, clean - Space.clean);
    Space.clean = clean;
  }
  Space.end = Space.clean;
  return true;
}

/** Takes back what was allocated since `position`. None of it is kept. */
export function rewind(position: usize): void {
  let chunk = Chunk.current;
  while (chunk && chunk.previous && chunk.position >= position) chunk = pop(chunk);
  const to = position - Space.bias;
  discard(to, Space.cursor);
  moveBack(to, Space.cursor, Space.clean);
}

/** Whether taking back everything leaves a chunk that is fit to be held until the next call. */
@inline
export function isOneSmallChunk(): bool {
  const chunk = Chunk.current;
  return !chunk || (!chunk.previous && chunk.capacity <= LARGEST_WANTED);
}

/** Keeps the larger of an empty chunk and the spare, and frees the other. */
export function retire(chunk: Chunk): void {
  const spare = Chunk.spare;
  const isBetter = chunk.capacity <= LARGEST_WANTED && (!spare || chunk.capacity > spare.capacity);
  if (isBetter) Chunk.spare = chunk;
  const surplus = isBetter ? spare : chunk;
  if (surplus) __tlsf_free(surplus.block);
}

/** Begins again with the spare, once every chunk in use has been given up. */
export function restart(): void {
  const last = Chunk.current;
  const spare = Chunk.spare;
  const cursor = Space.cursor;
  const clean = Space.clean;
  Chunk.current = Chunk.spare = null;
  Space.cursor = Space.clean = Space.bias = 0;
  if (!spare) return;
  push(spare, 0);
  if (spare == last && spare.start <= clean) moveBack(spare.start, max(cursor, spare.start), clean);
}

export function isInChunk(address: usize): bool {
  let chunk = Chunk.current;
  while (chunk && (address < chunk.start || address > chunk.end)) chunk = chunk.previous;
  return chunk != null;
}

/** A few bytes are zeroed at once, which spares the next allocation its slow path. */
@inline
function moveBack(to: usize, cursor: usize, clean: usize): void {
  const isFew = !isDefined(LINMEM_ARENA_DEBUG) && cursor - to <= LONGEST_ZEROING;
  if (isFew && cursor != to) memory.fill(to, 0, cursor - to);
  Space.clean = isFew ? clean : to;
  Space.cursor = to;
}

/**
 * A hole in the heap is taken even if it is smaller than is wanted. Escaped objects cut the heap
 * into such holes, and the memory would otherwise grow around them.
 */
function obtain(stride: u64, position: usize): Chunk | null {
  const spare = Chunk.spare;
  if (spare && <u64>spare.capacity >= stride) {
    Chunk.spare = null;
    return spare;
  }
  if (stride > <u64>(MAX_BLOCK_SIZE >> 1)) return null;
  const needed = max(<usize>stride + Chunk.LEAD + Chunk.TAIL, Chunk.SMALLEST);
  const wanted = max(needed, min(max(position, SMALLEST_WANTED), LARGEST_WANTED));
  const hole = Tlsf.largestAvailable();
  if (hole < needed && !Tlsf.reserve(wanted)) return null;
  return Chunk.over(__tlsf_alloc(hole < needed ? wanted : min(hole, wanted)));
}

function push(chunk: Chunk, position: usize): void {
  const previous = Chunk.current;
  if (previous) previous.top = Space.cursor;
  chunk.previous = previous;
  chunk.position = position;
  chunk.keptStart = usize.MAX_VALUE;
  chunk.keptEnd = 0;
  resume(chunk, chunk.start);
}

/** Returns the chunk that is current now. */
function pop(chunk: Chunk): Chunk {
  const previous = changetype<Chunk>(chunk.previous);
  discard(chunk.start, Space.cursor);
  retire(chunk);
  resume(previous, previous.top);
  return previous;
}

function resume(chunk: Chunk, cursor: usize): void {
  Chunk.current = chunk;
  Space.owner = changetype<usize>(chunk) | Mark.Young;
  Space.bias = chunk.position - chunk.start;
  Space.cursor = Space.clean = cursor;
}

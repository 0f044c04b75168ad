// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The objects that outlive the arena. None moves: a chunk is cut up around them, into a heap block
// for each and a free block for each gap.

import { Tlsf } from "../alloc/tlsf";
import { Chunk, restart, retire } from "./chunks";
import { adopt, enlarge } from "./collector";
import { discard } from "./discard";
import { Figures } from "./figures";
import { Header, Mark } from "./header";
import { Loose } from "./loose-structs";
import { Space } from "./space";

/** Why `__visit` is called. */
export const enum Visit {
  Collector,
  /** A kept object holds this one. */
  Member,
  /** A global holds it as the outermost scope ends. */
  Global,
  /** A global holds it as a nested scope ends. */
  GlobalForNow,
}

export class Survivors {
  /** The latest of the kept objects whose members have not been looked at, or 0. */
  @lazy static pending: usize = 0;
  /** The highest stamp of an object that something older than its scope holds. */
  @lazy static heldStamp: usize = 0;
  /** The block of the object that was adopted last, until it is freed. */
  @lazy static latest: usize = 0;
}

/** Stops the nested scopes that a young object is in from taking it back. */
@inline
export function hold(header: Header): void {
  Survivors.heldStamp = max(Survivors.heldStamp, header.stamp);
}

/** Makes a young object that is not kept yet outlive the arena, with all that it holds by then. */
@inline
export function keep(header: Header): void {
  const chunk = changetype<Chunk>(header.owner & ~Mark.All);
  const at = changetype<usize>(header);
  if (at < chunk.keptStart) chunk.keptStart = at;
  if (at >= chunk.keptEnd) chunk.keptEnd = at + header.stride;
  header.owner = Survivors.pending | Mark.Young | Mark.Kept;
  Survivors.pending = header.address;
}

/** Keeps what the kept objects hold. The list is in their headers, so this takes no memory. */
export function keepMembers(): void {
  let count: u64 = 0;
  let bytes: u64 = 0;
  for (let object = Survivors.pending; object; object = Survivors.pending) {
    const header = Header.of(object);
    Survivors.pending = header.owner & ~Mark.All;
    count++;
    bytes += header.size;
    if (header.id > idof<string>()) __visit_members(object, Visit.Member);
  }
  Figures.escapedObjects += count;
  Figures.escapedBytes += bytes;
}

/** Empties the arena. The kept objects go to the collector, or with `everything`, all of them. */
export function dissolve(everything: bool): void {
  let chunk = Chunk.current;
  if (chunk) chunk.top = Space.cursor;
  while (chunk) {
    const previous = chunk.previous;
    if (everything && chunk.top != chunk.start) {
      cut(chunk, chunk.start, chunk.top, true);
    } else if (chunk.keptEnd) {
      cut(chunk, chunk.keptStart, chunk.keptEnd, false);
    } else {
      discard(chunk.start, chunk.top);
      retire(chunk);
    }
    chunk = previous;
  }
  Survivors.pending = 0;
  restart();
}

/** The first object from `from` and the last before `to` survive. */
function cut(chunk: Chunk, from: usize, to: usize, everything: bool): void {
  const blockEnd = chunk.end + Chunk.TAIL;
  discard(chunk.start, from);
  discard(to, chunk.top);
  if (from != chunk.start || !giveLeadToLatest(chunk)) Tlsf.freeFront(chunk.block, from);

  let gap = from;
  for (let at = from; at < to;) {
    const header = changetype<Header>(at);
    const next = at + header.stride;
    if (everything || header.has(Mark.Kept)) {
      if (gap != at) {
        discard(gap, at);
        __tlsf_free(Tlsf.blockBetween(gap, at));
      }
      if (header.isStruct) {
        Loose.of(header.address).join();
      } else {
        adopt(header);
        Survivors.latest = header.block;
      }
      gap = next;
    }
    at = next;
  }

  const rest = Tlsf.blockBetween(to, blockEnd);
  if (blockEnd - to > Chunk.SMALLEST) retire(Chunk.over(rest));
  else __tlsf_free(rest);
}

/**
 * When calls do nothing but return an object, only a chunk's lead lies between one result and the
 * next. It costs less to add that to the first than to free it.
 */
@inline
function giveLeadToLatest(chunk: Chunk): bool {
  const latest = Survivors.latest;
  // The tracker's word would have to move.
  if (isDefined(LINMEM_TRACKING) || !latest) return false;
  if (latest + Tlsf.sizeOf(latest) + Tlsf.WORD != chunk.block) return false;
  enlarge(changetype<Header>(latest - Tlsf.WORD), Chunk.LEAD);
  return true;
}

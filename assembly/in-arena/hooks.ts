// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The functions that the transform puts in place of the runtime's, in a module that has @inArena.
// Outside a decorated call, each costs a comparison more than the stock one.

import { Counters } from "../alloc/counters";
import "../alloc/renew";
import { Tlsf } from "../alloc/tlsf";
import { makeRoom } from "./chunks";
import { Cause, noteEscape } from "./escapes";
import "./exports";
import { Header, Mark } from "./header";
import { Loose, Ring, Tag } from "./loose-structs";
import { fallBack } from "./scope";
import { Space } from "./space";
import { Survivors, Visit, hold, keep } from "./survivors";

/** Inlined in constructors, where the size is a constant. */
@inline
export function newInstance(size: usize, id: i32): usize {
  return fits(size) ? placeObject(size, id) : newObjectSlowly(size, id);
}

export function newObject(size: usize, id: i32): usize {
  return newInstance(size, id);
}

/** `new` of a `@reprC` class. */
@inline
export function newStruct(size: usize): usize {
  return fits(size) ? placeStruct(size) : newStructSlowly(size);
}

export function link(parent: usize, child: usize, expectMultiple: bool): void {
  if (!child) return;
  const stamp = Header.of(child).stamp;
  if (!(stamp & 1)) __itcms_link(parent, child, expectMultiple);
  else if (stamp != Header.of(parent).stamp) linkAcrossScopes(parent, child);
}

export function visit(object: usize, cookie: i32): void {
  if (cookie == Visit.Collector) {
    __itcms_visit(object, cookie);
    return;
  }
  const header = Header.of(object);
  if (!object || !header.isYoung) return;
  if (cookie == Visit.GlobalForNow) {
    hold(header);
  } else if (!header.has(Mark.Kept)) {
    if (cookie == Visit.Global) noteEscape(Cause.Global, object, 0);
    keep(header);
  }
}

export function pin(object: usize): usize {
  const header = Header.of(object);
  if (!object || !header.isYoung) return __itcms_pin(object);
  if (header.has(Mark.Pinned)) throw new Error("Object already pinned");
  escape(header, Cause.Pinned, 0);
  header.owner |= Mark.Pinned;
  return object;
}

export function unpin(object: usize): void {
  const header = Header.of(object);
  if (!object || !header.isYoung) __itcms_unpin(object);
  else if (header.has(Mark.Pinned)) header.owner &= ~Mark.Pinned;
  else throw new Error("Object is not pinned");
}

export function collect(): void {
  fallBack(Cause.Collected);
  __itcms_collect();
}

/** A struct in a chunk may be freed like any other, and stays until the arena is taken back. */
export function free(address: usize): void {
  if (address < __heap_base) return;
  if (address == Survivors.latest) Survivors.latest = 0;
  const tag = Loose.tagOf(address);
  if (tag == Tag.Loose) Loose.of(address).free();
  else if (tag != Tag.InChunk) __heap_free(address);
}

export function realloc(address: usize, size: usize): usize {
  const tag: usize = address < __heap_base ? 0 : Loose.tagOf(address);
  if (tag != Tag.InChunk && tag != Tag.Loose) return __heap_realloc(address, size);
  const moved = __alloc(size);
  memory.copy(moved, address, min(Loose.of(address).size, size));
  free(address);
  return moved;
}

@inline
function fits(size: usize): bool {
  return <u64>Space.cursor + Header.strideFor(size) <= <u64>Space.end && isAdmitted(size);
}

/** False where the tracker has a say: near its budget, before a chosen failure, or while paused. */
@inline
function isAdmitted(size: usize): bool {
  if (!isDefined(LINMEM_TRACKING)) return true;
  else return Counters.liveBytes + Header.strideFor(size) < Counters.ceiling;
}

/** `counted` is the size that the tracker would have seen without the arena. */
@inline
function place(size: usize, counted: usize): Header {
  const header = changetype<Header>(Space.cursor);
  const stride = <usize>Header.strideFor(size);
  Space.cursor = changetype<usize>(header) + stride;
  header.blockInfo = stride - Tlsf.WORD;
  if (isDefined(LINMEM_TRACKING)) {
    store<usize>(Tlsf.trailerOf(header.block), counted);
    Counters.add(counted);
    Counters.allocCount++;
  }
  return header;
}

@inline
function placeObject(size: usize, id: i32): usize {
  const header = place(size, size + Header.SIZE - Tlsf.WORD);
  header.owner = Space.owner;
  header.stamp = Space.stamp;
  header.id = id;
  header.size = <u32>size;
  return header.address;
}

@inline
function placeStruct(size: usize): usize {
  const address = place(size, size).address;
  Loose.of(address).size = size;
  Loose.of(address).tag = Tag.InChunk;
  return address;
}

function newObjectSlowly(size: usize, id: i32): usize {
  return Space.isOpen && findRoom(size) ? placeObject(size, id) : __itcms_new(size, id);
}

function newStructSlowly(size: usize): usize {
  if (Space.isOpen && findRoom(size)) return placeStruct(size);
  return Loose.ring == Ring.None ? __alloc(size) : Loose.alloc(size);
}

function findRoom(size: usize): bool {
  if (isDefined(LINMEM_TRACKING)) {
    // What the tracker allocates for itself is not counted, and lets the collector take no step.
    if (Counters.paused) return false;
  }
  const isAllowed = isAdmitted(size);
  if (isAllowed && makeRoom(Header.strideFor(size))) return true;
  fallBack(isAllowed ? Cause.Full : Cause.Tracker);
  return false;
}

function linkAcrossScopes(parent: usize, child: usize): void {
  const holder = Header.of(parent);
  const header = Header.of(child);
  if (!holder.isYoung) escape(header, Cause.Stored, parent);
  else if (holder.stamp < Space.stamp && holder.stamp < header.stamp) hold(header);
}

@inline
function escape(header: Header, cause: Cause, holder: usize): void {
  hold(header);
  if (!header.has(Mark.Kept)) {
    noteEscape(cause, header.address, holder);
    keep(header);
  }
}

// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The beginning and end of a decorated call, which the transform puts around its body. The
// outermost one owns the arena. A nested one takes back its own part if nothing in it escaped, and
// otherwise leaves that part to the scope around it.
//
// `enter` gives a ticket for `leave`, so that no stack of scopes is needed:
//
//   ┌─────────────────────────┬──────────────────────────────────────────┐
//   │ epoch − stack pointer   │ the stamp of the scope around, or Around │
//   └─────────────────────────┴──────────────────────────────────────────┘
//
// No function here has a managed local, so none moves the stack pointer.

import { isInChunk, isOneSmallChunk, rewind } from "./chunks";
import { catchUp } from "./collector";
import { Cause, forgetGlobals, noteEscape } from "./escapes";
import { Figures } from "./figures";
import { Header, Mark } from "./header";
import { Loose, Ring } from "./loose-structs";
import { Space } from "./space";
import { Survivors, Visit, dissolve, keep, keepMembers } from "./survivors";

/** What is around a scope that owns the arena. Stamps are odd. */
const enum Around {
  Nothing = 0,
  FallenBack = 2,
}

/** Who has yet to look at the globals since one was written. */
const enum Unseen {
  ByNested = 1,
  ByOutermost = 2,
}

class Scopes {
  /** Counts the times that the collector took over, which ends every open scope. */
  @lazy static epoch: u32 = 0;
  @lazy static unseen: i32 = 0;
}

export function enter(): u64 {
  let around = Space.stamp;
  if (around) {
    Space.stamp = Space.position | 1;
  } else {
    around = Loose.ring == Ring.None ? Around.Nothing : Around.FallenBack;
    open();
  }
  return ((<u64>moment()) << 32) | (<u64>around);
}

/** `result` is a managed object, or 0. */
export function leave(ticket: u64, result: usize): void {
  const around = <usize>ticket;
  if (!isCurrent(ticket)) {
    fallBack(Cause.Interrupted);
    if (around == Around.Nothing) Loose.freeAll();
  } else if (around & 1) {
    closeNested(around, result);
  } else {
    close(result);
  }
}

/** Returns the struct, or a copy of it that outlives the call as one from `new` would. */
export function leaveWithStruct(ticket: u64, struct: usize, size: usize): usize {
  const around = <usize>ticket;
  if (around & 1) {
    if (isCurrent(ticket)) Space.stamp = around;
    else fallBack(Cause.Interrupted);
    return struct;
  }
  let result = struct;
  const isOutermost = around == Around.Nothing;
  if (isInChunk(struct) || (isOutermost && Loose.contains(struct))) {
    result = isOutermost ? __alloc(size) : Loose.alloc(size);
    memory.copy(result, struct, size);
  }
  leave(ticket, 0);
  return result;
}

/** Follows every store to a managed global. Only what one holds in the end has escaped. */
@inline
export function noteGlobalStore(): void {
  Scopes.unseen = Unseen.ByNested | Unseen.ByOutermost;
}

/** Gives every object to the collector, which allocates for the open scopes from here on. */
export function fallBack(cause: Cause): void {
  if (!Space.isOpen) return;
  Space.stamp = Space.end = 0;
  Scopes.epoch++;
  Figures.fallbacks++;
  noteEscape(cause, 0, 0);
  if (Loose.ring == Ring.None) Loose.ring = Ring.Empty;
  dissolve(true);
}

@inline
function moment(): u32 {
  return Scopes.epoch - <u32>__stack_pointer;
}

/** False after a fallback, and if a trap that the host caught has left frames on the stack. */
@inline
function isCurrent(ticket: u64): bool {
  return <u32>(ticket >> 32) == moment();
}

@inline
function open(): void {
  catchUp();
  forgetGlobals();
  Figures.calls++;
  Scopes.unseen = 0;
  Survivors.heldStamp = 0;
  Space.stamp = 1;
  Space.end = Space.clean;
}

@inline
function close(result: usize): void {
  if (result && Header.of(result).isYoung && !Header.of(result).has(Mark.Kept)) {
    noteEscape(Cause.Returned, result, 0);
    keep(Header.of(result));
  }
  if (Scopes.unseen) __visit_globals(Visit.Global);
  Space.stamp = Space.end = 0;
  if (Survivors.pending) {
    Figures.escapingCalls++;
    keepMembers();
    dissolve(false);
  } else if (isOneSmallChunk()) {
    rewind(0);
  } else {
    dissolve(false);
  }
}

@inline
function closeNested(around: usize, result: usize): void {
  const stamp = Space.stamp;
  Space.stamp = around;
  if (result && Header.of(result).isYoung && Header.of(result).stamp >= stamp) return;
  if (Scopes.unseen & Unseen.ByNested) {
    Scopes.unseen = Unseen.ByOutermost;
    __visit_globals(Visit.GlobalForNow);
  }
  if (Survivors.heldStamp >= stamp) return;
  rewind(stamp - 1);
  Space.end = Space.clean;
}

/// <reference path="../alloc/runtime.d.ts" />

// What the arena needs to know of the incremental collector. That takes no step while a scope is
// open, since it steps only when it allocates.

import { Header, Mark } from "./header";

const enum State {
  Idle,
  Mark,
}

/** Makes a young object the collector's, as if that had allocated it. */
export function adopt(header: Header): void {
  const isPinned = header.has(Mark.Pinned);
  const isKept = header.has(Mark.Kept);
  changetype<__itcms_Object>(header).linkTo(__itcms_fromSpace, __itcms_white);
  __itcms_total += header.stride;
  if (isPinned) __itcms_pin(header.address);
  // What holds it may have been scanned already.
  else if (isKept && __itcms_state == State.Mark) __itcms_visit(header.address, 0);
}

/** Adds the bytes that follow an adopted object to its block. */
export function enlarge(header: Header, bytes: usize): void {
  header.blockInfo += bytes;
  __itcms_total += bytes;
}

/**
 * Gives the collector the turns that adopted objects have earned it. This is done as a call begins,
 * because as one ends its result is held by nothing that the collector sees.
 */
export function catchUp(): void {
  if (__itcms_total < __itcms_threshold) return;
  let turns = (__itcms_total - __itcms_threshold) / __itcms_GRANULARITY;
  do __itcms_interrupt();
  while (turns-- != 0 && __itcms_state != State.Idle);
}

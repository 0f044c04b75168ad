// What is still to do for objects that die with the arena. In a plain release build, nothing.

import { Counters } from "../alloc/counters";
import { Tlsf } from "../alloc/tlsf";
import { Header } from "./header";

/** What a debug build overwrites dead objects with. As an address, it is out of bounds. */
const enum Dead {
  Byte = 0xdd,
}

/** `from` and `to` are the bounds of a run of headers in one chunk. */
export function discard(from: usize, to: usize): void {
  if (isDefined(LINMEM_TRACKING) || isDefined(__finalize)) {
    for (let at = from; at < to; at += changetype<Header>(at).stride)
      forget(changetype<Header>(at));
  }
  if (isDefined(LINMEM_ARENA_DEBUG)) {
    if (from < to) memory.fill(from, <u8>Dead.Byte, to - from);
  }
}

function forget(header: Header): void {
  if (isDefined(__finalize)) {
    if (!header.isStruct) __finalize(header.address);
  }
  if (isDefined(LINMEM_TRACKING)) {
    Counters.liveBytes -= <u64>load<usize>(Tlsf.trailerOf(header.block));
    Counters.freeCount++;
  }
}

// The frames of the checked stack that a pointer may be to, outermost first, and their red zones.
// A frame that a trap or an exception left stays here until the stack pointer is seen above it.
//
//   a frame    │ outer │ low │ base │ top │ layout │ unused … │
//   a layout   │ size │ zone below │ granules │ objects │ (offset, bits) … │ (start, end) … │
//
// The host writes the layouts. An `alloca` is a frame that has none.

import { BITS, cover } from "./bits";

const ZONE_ABOVE: u32 = 32;
const FRAME_SIZE: u32 = 32;
/** The frames are from the first of these up to the second. */
const FRAMES: u32 = FRAME_SIZE;
const FRAMES_END: u32 = 0x4_0000;
const PAIR: u32 = 8;
const LAYOUT_HEAD: u32 = 16;
/** A start of 0 in the low half, and in the high half the last offset that there can be. */
const UNBOUNDED: u64 = 0xffff_ffff_0000_0000;

// SAFETY, for all of this file: a frame is below `next`, and a layout is one that the host wrote.
@unmanaged
class Frame {
  /** Where the stack pointer was before it, and where it is while this is the innermost. */
  outer: u32;
  low: u32;
  base: u32;
  top: u32;
  layout: Layout;
}

@unmanaged
class Layout {
  size: u32;
  zoneBelow: u32;
  granules: u32;
  objects: u32;
}

let next: u32 = FRAMES;
let stackLow: u32 = 0;
let stackTop: u32 = 0;
/** How many more frames may have red zones. */
let allowance: u32 = 0;
let statics: u32 = 0;
let staticCount: u32 = 0;

export function setStack(low: u32, top: u32, zonedFrames: u32): void {
  cover((top >> 3) + 1);
  stackLow = low;
  stackTop = top;
  allowance = zonedFrames;
}

export function setStatics(address: u32, count: u32): void {
  statics = address;
  staticCount = count;
}

export function frameCount(): u32 {
  return (next - FRAMES) / FRAME_SIZE;
}

/** Drops the frames that are below the stack pointer. One on another stack says nothing of them. */
export function sync(pointer: u32): u32 {
  if (pointer >= stackLow && pointer <= stackTop)
    while (next > FRAMES && innermost().low < pointer) drop();
  return pointer;
}

/** Returns what the function is to take for the stack pointer. */
export function enter(pointer: u32, layout: Layout): u32 {
  sync(pointer);
  if (!hasRoom(pointer) || changetype<i32>(layout) < 0) return pointer;
  if (pointer - stackLow < layout.size + ZONE_ABOVE + layout.zoneBelow) return pointer;
  const isZoned = allowance > 0 && (pointer & 15) == 0;
  const top = isZoned ? pointer - ZONE_ABOVE : pointer;
  const frame = push(pointer, top, top - layout.size, layout);
  if (!isZoned) return pointer;
  allowance--;
  frame.low -= layout.zoneBelow;
  paint(frame, 0xffff);
  return top;
}

/** Returns what the stack pointer is to be set to, in a function that has entered a frame. */
export function move(to: u32): u32 {
  if (to < stackLow || to > stackTop) return to;
  while (next > FRAMES) {
    const frame = innermost();
    if (to == frame.base) return frame.low;
    if (to < frame.base) {
      if (frame.low < frame.base) store<u16>(frame.low >> 3, 0, BITS);
      frame.low = frame.base;
      break;
    }
    drop();
    if (to == frame.top && changetype<u32>(frame.layout)) return frame.outer;
  }
  return to;
}

/** For an `alloca` of `size` bytes, or of all down to `to` if that is 0. Returns its bounds. */
export function carve(to: u32, size: u32): u64 {
  sync(to);
  if (next == FRAMES || !hasRoom(to)) return UNBOUNDED;
  const outer = innermost().low;
  if (outer <= to) return UNBOUNDED;
  const top = size && size < outer - to ? to + size : outer;
  push(outer, top, to, changetype<Layout>(0));
  return pack(to, top);
}

/** The object that a pointer is in. Where two touch, it may be the end of one, so it is of both. */
export function boundsOf(pointer: u32): u64 {
  if (pointer < stackLow || pointer > stackTop) return staticBounds(pointer);
  const frame = frameAt(pointer);
  if (changetype<u32>(frame) == 0) return UNBOUNDED;
  const above = objectAt(frame, pointer);
  if (above && <u32>above < pointer) return pack(<u32>above, <u32>(above >> 32));
  const before = pointer > frame.base ? frame : frameAt(pointer - 1);
  const below = changetype<u32>(before) ? objectAt(before, pointer - 1) : 0;
  if (!(above | below)) return UNBOUNDED;
  return pack(<u32>(below ? below : above), <u32>((above ? above : below) >> 32));
}

function staticBounds(pointer: u32): u64 {
  const found = pairAt(statics, staticCount, pointer);
  if (!found) return UNBOUNDED;
  return pack(<u32>found == pointer ? 0 : <u32>found, <u32>(found >> 32));
}

/** With its red zone above, or an `alloca`'s spare bytes. Null if there is none. */
function frameAt(address: u32): Frame {
  let low = FRAMES;
  for (let high = next; low < high;) {
    const middle = ((low + high) >> 1) & -FRAME_SIZE;
    if (changetype<Frame>(middle).base > address) low = middle + FRAME_SIZE;
    else high = middle;
  }
  return changetype<Frame>(low < next && address < changetype<Frame>(low).outer ? low : 0);
}

/** Its start and its end, or 0. */
function objectAt(frame: Frame, address: u32): u64 {
  const layout = frame.layout;
  const start = <u64>frame.base;
  if (changetype<u32>(layout) == 0)
    return address < frame.top ? start | ((<u64>frame.top) << 32) : 0;
  const objects = changetype<u32>(layout) + LAYOUT_HEAD + PAIR * layout.granules;
  const found = pairAt(objects, layout.objects, address - frame.base);
  return found ? found + (start | (start << 32)) : 0;
}

/** Among sorted pairs of a start and an end, the one that holds a value, or 0. */
function pairAt(pairs: u32, count: u32, value: u32): u64 {
  for (let low: u32 = 0, high = count; low < high;) {
    const middle = (low + high) >> 1;
    const pair = load<u64>(pairs + PAIR * middle);
    if (value < <u32>pair) high = middle;
    else if (value >= <u32>(pair >> 32)) low = middle + 1;
    else return pair;
  }
  return 0;
}

function pack(start: u32, end: u32): u64 {
  return (<u64>start) | ((<u64>(end - start - 1)) << 32);
}

function hasRoom(pointer: u32): bool {
  return pointer >= stackLow && pointer <= stackTop && next < FRAMES_END;
}

function innermost(): Frame {
  return changetype<Frame>(next - FRAME_SIZE);
}

function push(outer: u32, top: u32, base: u32, layout: Layout): Frame {
  const frame = changetype<Frame>(next);
  next += FRAME_SIZE;
  frame.outer = outer;
  frame.top = top;
  frame.low = frame.base = base;
  frame.layout = layout;
  return frame;
}

function drop(): void {
  const frame = innermost();
  next -= FRAME_SIZE;
  if (changetype<u32>(frame.layout) == 0 || frame.top == frame.outer) return;
  allowance++;
  paint(frame, 0);
}

function paint(frame: Frame, mask: u32): void {
  const start = frame.base;
  let granule = changetype<u32>(frame.layout) + LAYOUT_HEAD;
  for (const end = granule + PAIR * frame.layout.granules; granule < end; granule += PAIR)
    store<u16>((start + load<u32>(granule)) >> 3, load<u32>(granule, 4) & mask, BITS);
}

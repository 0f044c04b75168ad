// The entry of the built-in module: the shapes, and the library behind C-style functions.

import { Arena } from "../alloc/arena";
import { Tracker } from "../alloc/tracker";
import { transmute } from "../repr/transmute";
import { CStr, CString } from "../text/c-string";
import { strlen } from "../text/scan";
import { findInvalidUtf8 } from "../text/utf8-validate";

export * from "../exports";
export {
  color_luminance,
  complex_magnitude,
  point_distance,
  rect_area,
  rect_perimeter,
} from "../shapes/index";

export function aligned_alloc(align: usize, size: usize): usize {
  return Tracker.tryAlloc(size, align);
}

export function realloc(address: usize, size: usize): usize {
  return heap.realloc(address, size);
}

/** A negative budget lifts it. */
export function tracker_set_budget(bytes: f64): void {
  Tracker.setBudget(bytes < 0 ? u64.MAX_VALUE : <u64>bytes);
}

export function tracker_fail_nth(n: u32): void {
  Tracker.failNth(n);
}

/** The arena is pinned, so the collector leaves it alone until `arena_dispose`. */
export function arena_new(firstChunkSize: usize, limit: usize): usize {
  return __pin(changetype<usize>(Arena.growing(firstChunkSize, limit)));
}

export function arena_alloc(arena: Arena, size: usize, align: usize): usize {
  return arena.tryAllocBytes(size, align);
}

export function arena_used(arena: Arena): usize {
  return arena.used;
}

export function arena_remaining(arena: Arena): usize {
  return arena.remaining;
}

export function arena_reset(arena: Arena): void {
  arena.reset();
}

export function arena_dispose(arena: Arena): void {
  arena.dispose();
  __unpin(changetype<usize>(arena));
}

export function f32_to_bits(value: f32): u32 {
  return transmute<f32, u32>(value);
}

export function f32_from_bits(bits: u32): f32 {
  return transmute<u32, f32>(bits);
}

export function cstring_length(text: CStr): usize {
  return strlen(text.address);
}

/** The position of the first byte that is not UTF-8, or -1. */
export function cstring_find_invalid(text: CStr): isize {
  return findInvalidUtf8(text.address, strlen(text.address));
}

/** A new C string for the caller to `free`. */
export function cstring_from_string(text: string): CString {
  return CString.from(text);
}

export function cstring_to_string(text: CStr): string {
  return text.toString();
}

/** A static C string, which nobody frees. */
export function greeting(): CStr {
  return CStr.at(memory.data<u8>([0x68, 0x65, 0x6c, 0x6c, 0x6f, 0])); // "hello"
}

import type { WasmMemory } from "../webassembly.js";

/** The exports of the built-in module. Every struct, arena and string parameter is an address. */
export interface SandboxExports {
  readonly memory: WasmMemory;

  rect_area(rect: number): number;
  rect_perimeter(rect: number): number;
  point_distance(from: number, to: number): number;
  color_luminance(color: number): number;
  complex_magnitude(number: number): number;

  /** 0 if the block is refused. */
  malloc(size: number): number;
  aligned_alloc(align: number, size: number): number;
  realloc(address: number, size: number): number;
  free(address: number): void;
  /** Refuses what would take the live bytes over `bytes`. A negative budget lifts it. */
  tracker_set_budget(bytes: number): void;
  /** Refuses the `n`th allocation from now, once. */
  tracker_fail_nth(n: number): void;

  /** A fixed arena if both sizes are the same, and otherwise a growing one. */
  arena_new(firstChunkSize: number, limit: number): number;
  /** 0 if the bytes do not fit. */
  arena_alloc(arena: number, size: number, align: number): number;
  arena_used(arena: number): number;
  arena_remaining(arena: number): number;
  arena_reset(arena: number): void;
  arena_dispose(arena: number): void;

  f32_to_bits(value: number): number;
  f32_from_bits(bits: number): number;

  cstring_length(text: number): number;
  /** The position of the first byte that is not UTF-8, or -1. */
  cstring_find_invalid(text: number): number;
  /** From a managed string to a C string, for the caller to `free`. */
  cstring_from_string(text: number): number;
  /** From a C string to a managed string. */
  cstring_to_string(text: number): number;
  /** A static C string, which nobody frees. */
  greeting(): number;

  /** Makes a managed string, which lives until the next collection unless it is pinned. */
  __newString(text: string): number;
  __getString(address: number): string;
  __pin(address: number): number;
  __unpin(address: number): void;
  __collect(): void;
}

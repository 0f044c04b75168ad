// A case is faulty when `bad` is 1, and corrected when it is 0. See cases.js for the marks.

import { Arena, Fill, Rect, Vec } from "linmem/assembly";

export function read_after_reset_and_reuse(bad: i32): i32 {
  const arena = new Arena(256);
  const old = arena.allocBytes(8); // allocated
  arena.reset(); // freed
  const fresh = arena.allocBytes(8);
  const value = load<i32>(bad ? old : fresh); // finds use-after-free: read of 4 at 0 in 8
  arena.dispose();
  return value;
}

export function write_after_rewind(bad: i32): i32 {
  const arena = Arena.growing(16);
  const kept = arena.alloc<Rect>();
  const mark = arena.mark();
  const scratch = arena.alloc<Rect>(); // allocated
  arena.rewind(mark); // freed
  arena.alloc<Rect>();
  store<u8>(changetype<usize>(bad ? scratch : kept), 1); // finds use-after-free: write of 1 at 0 in 32
  arena.dispose();
  return 0;
}

export function read_after_dispose(bad: i32): i32 {
  const arena = new Arena(256);
  const address = arena.tryAllocBytes(8); // allocated
  if (bad) arena.dispose(); // freed
  const value = load<i32>(address); // finds use-after-free: read of 4 at 0 in 8
  arena.dispose();
  return value;
}

export function overflow_into_the_next(bad: i32): i32 {
  const arena = new Arena(10);
  const first = arena.allocBytes(5); // allocated
  arena.allocBytes(5);
  store<u8>(first + 4 + bad, 1); // finds heap-overflow: write of 1 at 5 in 5
  arena.dispose();
  return 0;
}

export function underflow_into_the_last(bad: i32): i32 {
  const arena = new Arena(64);
  arena.allocBytes(5);
  const second = arena.allocBytes(5); // allocated
  const value = load<u8>(second - bad); // finds heap-overflow: read of 1 at -1 in 5
  arena.dispose();
  return value;
}

export function overflow_after_growing_over_freed_ones(bad: i32): i32 {
  const arena = new Arena(512);
  const address = arena.allocBytes(4); // allocated
  const mark = arena.mark();
  for (let i = 0; i < 20; i++) arena.allocBytes(3);
  arena.rewind(mark);
  assert(arena.tryResize(address, 4, 500));
  arena.allocBytes(12);
  memory.fill(address, 1, 500 + bad); // finds heap-overflow: write of 501 at 0 in 500
  arena.dispose();
  return 0;
}

export function use_after_many_resets(bad: i32): i32 {
  const arena = new Arena(2048);
  let old: usize = 0;
  for (let i = 0; i < 10_000; i++) {
    old = arena.allocBytes(1000); // allocated
    arena.reset(); // freed
  }
  const fresh = arena.allocBytes(1000);
  const value = load<u8>(bad ? old : fresh); // finds use-after-free: read of 1 at 0 in 1000
  arena.dispose();
  return value;
}

/** As if the collector had freed it, which does not free its memory. */
function forget(arena: Arena): void {
  const address = changetype<usize>(arena);
  memory.fill(address, 0, load<u32>(address - 4));
}

export function never_disposed(bad: i32): i32 {
  const arena = new Arena(200); // finds leak: 200 bytes
  arena.allocBytes(8);
  if (!bad) arena.dispose();
  forget(arena);
  return 0;
}

export let lasting: usize = 0;

export function memory_held_only_through_an_allocation(): i32 {
  const arena = new Arena(200);
  lasting = arena.allocBytes(8);
  store<usize>(arena.allocBytes(4, 4), heap.alloc(10));
  forget(arena);
  return 0;
}

export function a_fixed_arena_holds_as_much(): i32 {
  const arena = new Arena(1000);
  let taken = 0;
  while (arena.tryAllocBytes(3, 2)) taken++;
  const figures = taken * 10_000 + <i32>(arena.used + arena.remaining + arena.highWater);
  arena.dispose();
  return figures;
}

export function unfilled_bytes_are_what_was_there(): i32 {
  const arena = new Arena(64);
  store<i32>(arena.allocBytes(8, 4), 1234, 4);
  arena.reset();
  arena.allocBytes(4, 4, Fill.None);
  const value = load<i32>(arena.allocBytes(4, 4, Fill.None));
  arena.dispose();
  return value;
}

export function bytes_that_were_lent_stay_in_place(): i32 {
  const buffer = memory.data(64, 16);
  const arena = Arena.over(buffer, 64);
  store<i32>(arena.allocBytes(4), 77);
  arena.reset();
  return load<i32>(buffer);
}

export function vectors_grow_in_turn(): i32 {
  const arena = Arena.growing(64);
  const odd = Vec.inArena<i32>(arena);
  const all = Vec.inArena<i32>(arena);
  for (let i = 0; i < 300; i++) {
    all.push(i);
    if (i > 100 && i & 1) odd.push(i);
  }
  const figures = all[299] + odd[50] + <i32>arena.used;
  arena.dispose();
  return figures;
}

let seed: u32 = 1;

function below(limit: u32): u32 {
  seed = seed * 1664525 + 1013904223;
  return (seed >> 8) % limit;
}

/** Each allocation that is live is written and read whole, and every answer goes into the result. */
export function random_use_gives_the_same_figures(): i32 {
  const addresses: usize[] = [];
  const sizes: usize[] = [];
  const marks: usize[] = [];
  let hash: usize = 0;
  for (let round = 0; round < 4; round++) {
    const arena = round & 1 ? Arena.growing(32, 3000) : new Arena(700);
    for (let step = 0; step < 1500; step++) {
      const choice = below(20);
      const last = addresses.length - 1;
      if (choice < 10 || last < 0) {
        const mark = arena.mark();
        const size = <usize>below(90);
        const align = (<usize>1) << below(5);
        const address = arena.tryAllocBytes(size, align);
        if (!address) continue;
        assert(address % align == 0);
        addresses.push(address);
        sizes.push(size);
        marks.push(mark);
      } else if (choice < 16) {
        const size = <usize>below(300);
        if (arena.tryResize(addresses[last], sizes[last], size)) sizes[last] = size;
      } else {
        const kept = choice == 19 ? 0 : <i32>below(last + 1);
        if (kept == 0) arena.reset(below(2) == 0);
        else arena.rewind(marks[kept]);
        addresses.length = sizes.length = marks.length = kept;
      }
      hash = hash * 31 + arena.used + arena.remaining;
      for (let i = 0; i < addresses.length; i++) {
        if (sizes[i]) hash += load<u8>(addresses[i]) + load<u8>(addresses[i] + sizes[i] - 1);
        memory.fill(addresses[i], <u8>(step + i), sizes[i]);
      }
    }
    addresses.length = sizes.length = marks.length = 0;
    arena.dispose();
  }
  return <i32>hash;
}

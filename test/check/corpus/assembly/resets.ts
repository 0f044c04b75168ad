// For the stub runtime. See cases.js for the marks.

import { Arena } from "linmem/assembly";

export function read_after_heap_reset_and_reuse(bad: i32): i32 {
  const old = heap.alloc(12); // allocated
  heap.reset(); // freed
  const fresh = heap.alloc(12);
  store<i32>(fresh, 5);
  const value = load<i32>(bad ? old : fresh); // finds use-after-free: read of 4 at 0 in 12
  heap.reset();
  return value;
}

export function object_after_heap_reset(bad: i32): i32 {
  const old = new StaticArray<i32>(3); // allocated
  heap.reset(); // freed
  const fresh = new StaticArray<i32>(3);
  return unchecked((bad ? old : fresh)[1]); // finds use-after-free
}

export function heap_resets_without_end(): i32 {
  let sum = 0;
  for (let i = 0; i < 3000; i++) {
    const arena = new Arena(4000);
    const address = arena.allocBytes(100);
    store<i32>(address, i);
    sum += load<i32>(address) + new StaticArray<u8>(20_000).length + i.toString().length;
    heap.reset();
  }
  assert(memory.size() <= 512);
  return sum;
}

// Each function allocates `count` points, in whichever thread calls it, and returns that number.

import { SharedArena } from "linmem/assembly";

@reprC
class Point {
  x: f64;
  y: f64;
}

const BATCH = 64;

export function reserve(size: usize): usize {
  const address = heap.alloc(size);
  memory.fill(address, 0, size);
  return address;
}

export function reset(address: usize, size: usize): void {
  SharedArena.over(address, size).reset();
}

export function oneByOne(address: usize, size: usize, count: i32): i32 {
  const arena = SharedArena.over(address, size);
  for (let i = 0; i < count; i++) arena.alloc<Point>().x = i;
  return count;
}

export function inSlices(address: usize, size: usize, count: i32): i32 {
  const arena = SharedArena.over(address, size);
  for (let made = 0; made < count; made += BATCH) {
    const points = arena.allocSlice<Point>(BATCH);
    for (let i = 0; i < BATCH; i++) points[i].x = i;
  }
  return count;
}

export function onHeap(_address: usize, _size: usize, count: i32): i32 {
  for (let i = 0; i < count; i++) {
    const point = new Point();
    point.x = i;
    heap.free(changetype<usize>(point));
  }
  return count;
}

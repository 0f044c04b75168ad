// Each frame makes a list of points, walks it, and drops it. A point is reachable only through the
// list, so the optimiser can neither skip an allocation nor keep a point in registers.

import { Arena, sizeOf } from "linmem/assembly";

class ManagedPoint {
  x: f64 = 0;
  y: f64 = 0;
  next: ManagedPoint | null = null;
}

@reprC
class ArenaPoint {
  x: f64;
  y: f64;
  next: ArenaPoint | null;
}

export function withCollector(frames: i32, count: i32): f64 {
  let sum: f64 = 0;
  for (let frame = 0; frame < frames; frame++) {
    let head: ManagedPoint | null = null;
    for (let index = 0; index < count; index++) {
      const point = new ManagedPoint();
      point.x = index;
      point.y = frame;
      point.next = head;
      head = point;
    }
    while (head) {
      sum += head.x * head.y;
      head = head.next;
    }
  }
  return sum;
}

export function withArena(frames: i32, count: i32): f64 {
  const arena = new Arena(<usize>count * sizeOf<ArenaPoint>());
  let sum: f64 = 0;
  for (let frame = 0; frame < frames; frame++) {
    let head: ArenaPoint | null = null;
    for (let index = 0; index < count; index++) {
      const point = arena.alloc<ArenaPoint>();
      point.x = index;
      point.y = frame;
      point.next = head;
      head = point;
    }
    while (head) {
      sum += head.x * head.y;
      head = head.next;
    }
    arena.reset();
  }
  arena.dispose();
  return sum;
}

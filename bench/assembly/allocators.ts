// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The shared workloads, with a floor to measure against and a workload that suits no arena.

import { ArenaPoint, ManagedPoint, ManualPoint, Objects } from "../../assembly/workloads/objects";
import { nextRandom } from "../../assembly/workloads/frames";
import { sizeOf, zeroValue } from "../../assembly/repr/layout";

export * from "../../assembly/workloads/index";
export { resetStub } from "./stub";

const CACHE_SIZE = 1024;

let floorBlock: usize = 0;

/** The list of points with no allocator: each address is worked out, and nothing is zeroed. */
export function floor_points(count: i32, frame: i32): f64 {
  return pointsInBlock(count, frame, false);
}

/** The same, with each point zeroed first, as an arena's is. */
export function zeroedFloor_points(count: i32, frame: i32): f64 {
  return pointsInBlock(count, frame, true);
}

@inline
function pointsInBlock(count: i32, frame: i32, isZeroed: bool): f64 {
  if (!floorBlock) floorBlock = heap.alloc(<usize>count * sizeOf<ArenaPoint>());
  const block = floorBlock;
  let head: ArenaPoint | null = null;
  for (let index = 0; index < count; index++) {
    const point = changetype<ArenaPoint>(block + <usize>index * sizeOf<ArenaPoint>());
    if (isZeroed) zeroValue<ArenaPoint>(changetype<usize>(point));
    point.x = index;
    point.y = frame;
    point.next = head;
    head = point;
  }
  let sum: f64 = 0;
  while (head) {
    sum += head.x * head.y;
    head = head.next;
  }
  return sum;
}

const arenaCache = new StaticArray<ArenaPoint | null>(CACHE_SIZE);
const managedCache = new StaticArray<ManagedPoint | null>(CACHE_SIZE);
const manualCache = new StaticArray<ManualPoint | null>(CACHE_SIZE);

/** Each new point evicts a random one. Some always live on, so an arena can never be reset. */
function churn<Point>(cache: StaticArray<Point | null>, count: i32, frame: i32): f64 {
  let sum: f64 = 0;
  let random = <u32>frame;
  for (let index = 0; index < count; index++) {
    random = nextRandom(random);
    const slot = <i32>(random >> 16) % CACHE_SIZE;
    const evicted = cache[slot];
    if (evicted) {
      sum += evicted.x;
      Objects.drop<Point>(evicted);
    }
    const point = Objects.make<Point>();
    point.x = index;
    cache[slot] = point;
  }
  return sum;
}

export function arena_cache(count: i32, frame: i32): f64 {
  return churn<ArenaPoint>(arenaCache, count, frame);
}

export function managed_cache(count: i32, frame: i32): f64 {
  return churn<ManagedPoint>(managedCache, count, frame);
}

export function manual_cache(count: i32, frame: i32): f64 {
  return churn<ManualPoint>(manualCache, count, frame);
}

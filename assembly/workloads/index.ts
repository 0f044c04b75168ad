// The module that races allocators, in the inspector and in the benchmarks. Each function is one
// frame. A contender has an instance to itself, so that its memory's size is its own peak.

import { ArenaNode, ArenaPacket, ArenaPoint, arena } from "./objects";
import { ManagedNode, ManagedPacket, ManagedPoint } from "./objects";
import { ManualNode, ManualPacket, ManualPoint } from "./objects";
import { packets, points, tree } from "./frames";

export { retainTree } from "./long-lived";

export function arena_points(count: i32, frame: i32): f64 {
  return afterReset(points<ArenaPoint>(count, frame));
}

export function arena_tree(count: i32): f64 {
  return afterReset(tree<ArenaNode>(count));
}

export function arena_packets(count: i32, frame: i32): f64 {
  return afterReset(packets<ArenaPacket>(count, frame));
}

export function managed_points(count: i32, frame: i32): f64 {
  return points<ManagedPoint>(count, frame);
}

export function managed_tree(count: i32): f64 {
  return tree<ManagedNode>(count);
}

export function managed_packets(count: i32, frame: i32): f64 {
  return packets<ManagedPacket>(count, frame);
}

export function manual_points(count: i32, frame: i32): f64 {
  return points<ManualPoint>(count, frame);
}

export function manual_tree(count: i32): f64 {
  return tree<ManualNode>(count);
}

export function manual_packets(count: i32, frame: i32): f64 {
  return packets<ManualPacket>(count, frame);
}

function afterReset(checksum: f64): f64 {
  arena.reset();
  return checksum;
}

// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// The collector's workloads, with the decorator. They are a module of their own, so that the other
// contenders run on the stock runtime.

import "../in-arena/hooks";
import { packets, points, tree } from "./frames";
import { ManagedNode, ManagedPacket, ManagedPoint } from "./objects";

export { retainTree } from "./long-lived";

@inArena
export function inArena_points(count: i32, frame: i32): f64 {
  return points<ManagedPoint>(count, frame);
}

@inArena
export function inArena_tree(count: i32): f64 {
  return tree<ManagedNode>(count);
}

@inArena
export function inArena_packets(count: i32, frame: i32): f64 {
  return packets<ManagedPacket>(count, frame);
}

import { plant } from "./frames";
import { ManagedNode } from "./objects";

const longLived = new Array<ManagedNode>();

/** Keeps a managed tree alive from now on, which the collector must walk in every cycle. */
export function retainTree(depth: i32): void {
  longLived.push(plant<ManagedNode>(depth));
}

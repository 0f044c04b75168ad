// What each block alone keeps alive: itself, and the blocks that it dominates.

import type { BlockList } from "../block-list.js";
import { STATIC } from "../model.js";
import { dominatorsOf, type Digraph } from "./dominators.js";
import { isSure, type Graph } from "./graph.js";
import { Fate, NO_EDGE, type Paths } from "./paths.js";
import type { Advance } from "./progress.js";

/** By node. A static variable counts what it holds, and not itself. */
export interface Retained {
  readonly bytes: Float64Array;
  readonly counts: Uint32Array;
}

export function retainedBy(
  blocks: BlockList,
  graph: Graph,
  paths: Paths,
  advance: Advance,
): Retained {
  const root = blocks.length;
  const { order, dominators } = dominatorsOf(holding(graph, paths), root, advance);
  const { size, kind } = blocks.columns;
  const isStatic = blocks.catalogue.kinds.map(({ allocator }) => allocator === STATIC);
  const [bytes, counts] = [new Float64Array(root + 1), new Uint32Array(root + 1)];
  for (let place = order.length - 1; place > 0; place--) {
    const node = order[place]!;
    const dominator = order[dominators[place]!]!;
    if (!isStatic[kind[node]!]) {
      bytes[node]! += size[node]!;
      counts[node]!++;
    }
    bytes[dominator]! += bytes[node]!;
    counts[dominator]! += counts[node]!;
  }
  return { bytes, counts };
}

/** The edges that keep something alive. One from a lost block to a held one does not. */
function holding(graph: Graph, { fates, edges }: Paths): Digraph {
  const root = fates.length - 1;
  const starts = new Uint32Array(root + 2);
  const targets = new Uint32Array(graph.targets.length + root);
  let length = 0;
  for (let node = 0; node <= root; node++) {
    for (let edge = graph.starts[node]!; edge < graph.starts[node + 1]!; edge++) {
      const target = graph.targets[edge]!;
      const holds = isSure(graph.kinds[edge]!) && fates[target] === fates[node];
      if (holds || edges[target] === edge) targets[length++] = target;
    }
    starts[node + 1] = length;
  }
  for (let node = 0; node < root; node++)
    if (fates[node] === Fate.lost && edges[node] === NO_EDGE) targets[length++] = node;
  starts[root + 1] = length;
  return { starts, targets: targets.subarray(0, length) };
}

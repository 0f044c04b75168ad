// Lengauer and Tarjan's algorithm, with path compression. A node dominates another if every path
// from the root to the other goes through it. Nothing here recurses: a list may be a million deep.

import { PROGRESS_MASK, type Advance } from "./progress.js";

export interface Digraph {
  /** A node's edges run from its start to the next node's. */
  readonly starts: Uint32Array;
  readonly targets: Uint32Array;
}

export interface DominatorTree {
  /** The nodes that the root leads to, each after those that dominate it. */
  readonly order: Uint32Array;
  /** For each place in that order but the first, the place of its nearest dominator. */
  readonly dominators: Uint32Array;
}

const NONE = -1;

export function dominatorsOf(graph: Digraph, root: number, advance: Advance): DominatorTree {
  const { order, places, parents } = depthFirst(graph, root);
  const { length } = order;
  const incoming = reversed(graph, order, places);
  const semis = Uint32Array.from(order, (_, place) => place);
  const forest = new Forest(semis);
  const dominators = new Uint32Array(length);
  // For each node, a linked list of those whose semidominator it is.
  const firsts = new Int32Array(length).fill(NONE);
  const nexts = new Int32Array(length);

  for (let node = length - 1; node > 0; node--) {
    if ((node & PROGRESS_MASK) === 0) advance(1 - node / length);
    for (let edge = incoming.starts[node]!; edge < incoming.starts[node + 1]!; edge++)
      semis[node] = Math.min(semis[node]!, semis[forest.least(incoming.targets[edge]!)]!);
    nexts[node] = firsts[semis[node]!]!;
    firsts[semis[node]!] = node;
    const parent = parents[node]!;
    forest.link(node, parent);
    for (let each = firsts[parent]!; each !== NONE; each = nexts[each]!) {
      const least = forest.least(each);
      dominators[each] = semis[least]! < semis[each]! ? least : parent;
    }
    firsts[parent] = NONE;
  }
  for (let node = 1; node < length; node++)
    if (dominators[node] !== semis[node]) dominators[node] = dominators[dominators[node]!]!;
  return { order, dominators };
}

/** Numbers the nodes as they are first met. `parents` is by those numbers, and holds them. */
function depthFirst(
  { starts, targets }: Digraph,
  root: number,
): { order: Uint32Array; places: Int32Array; parents: Uint32Array } {
  const count = starts.length - 1;
  const [order, parents] = [new Uint32Array(count), new Uint32Array(count)];
  const places = new Int32Array(count).fill(NONE);
  const nextEdges = starts.slice();
  [order[0], places[root]] = [root, 0];
  let length = 1;
  for (let node = root; ;) {
    if (nextEdges[node]! < starts[node + 1]!) {
      const target = targets[nextEdges[node]!++]!;
      if (places[target] !== NONE) continue;
      parents[length] = places[node]!;
      order[length] = target;
      places[target] = length++;
      node = target;
    } else if (node === root) return { order: order.subarray(0, length), places, parents };
    else node = order[parents[places[node]!]!]!;
  }
}

/** The edges turned round, between places in the order. */
function reversed({ starts, targets }: Digraph, order: Uint32Array, places: Int32Array): Digraph {
  const ends = new Uint32Array(order.length + 1);
  for (const node of order)
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++)
      ends[places[targets[edge]!]!]!++;
  for (let place = 1; place < ends.length; place++) ends[place]! += ends[place - 1]!;
  const sources = new Uint32Array(ends[order.length]!);
  order.forEach((node, place) => {
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++)
      sources[--ends[places[targets[edge]!]!]!] = place;
  });
  return { starts: ends, targets: sources };
}

/** The part of the depth-first tree that has been dealt with. */
class Forest {
  readonly #ancestors: Int32Array;
  readonly #labels: Uint32Array;
  readonly #trail: Uint32Array;

  constructor(private readonly semis: Uint32Array) {
    this.#ancestors = new Int32Array(semis.length).fill(NONE);
    this.#labels = semis.slice();
    this.#trail = new Uint32Array(semis.length);
  }

  link(node: number, parent: number): void {
    this.#ancestors[node] = parent;
  }

  /** Of the nodes from this one up to the top of its tree, the one with the least semidominator. */
  least(node: number): number {
    const ancestors = this.#ancestors;
    const labels = this.#labels;
    if (ancestors[node] === NONE) return node;
    let depth = 0;
    for (let each = node; ancestors[ancestors[each]!] !== NONE; each = ancestors[each]!)
      this.#trail[depth++] = each;
    while (depth > 0) {
      const each = this.#trail[--depth]!;
      const above = ancestors[each]!;
      if (this.semis[labels[above]!]! < this.semis[labels[each]!]!) labels[each] = labels[above]!;
      ancestors[each] = ancestors[above]!;
    }
    return labels[node]!;
  }
}

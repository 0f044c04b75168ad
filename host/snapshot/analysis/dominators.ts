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
  const incoming = reversed(graph, places, length);
  const semis = new Uint32Array(length);
  const forest = new Forest(length);
  const dominators = new Uint32Array(length);
  // For each node, a linked list of those whose semidominator it is.
  const firsts = new Int32Array(length).fill(NONE);
  const nexts = new Int32Array(length);

  for (let node = length - 1; node > 0; node--) {
    if ((node & PROGRESS_MASK) === 0) advance(1 - node / length);
    let semi = node;
    for (let edge = incoming.starts[node]!; edge < incoming.starts[node + 1]!; edge++) {
      const source = incoming.targets[edge]!;
      semi = Math.min(semi, source <= node ? source : forest.leastSemi(source));
    }
    semis[node] = semi;
    nexts[node] = firsts[semi]!;
    firsts[semi] = node;
    const parent = parents[node]!;
    forest.link(node, parent, semi);
    for (let each = firsts[parent]!; each !== NONE; each = nexts[each]!) {
      dominators[each] = forest.leastSemi(each) < parent ? forest.labelOf(each) : parent;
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
function reversed({ starts, targets }: Digraph, places: Int32Array, length: number): Digraph {
  const placed = new Int32Array(targets.length).fill(NONE);
  const ends = new Uint32Array(length + 1);
  for (let node = 0; node < places.length; node++) {
    if (places[node] === NONE) continue;
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++)
      ends[(placed[edge] = places[targets[edge]!]!)]!++;
  }
  for (let place = 1; place <= length; place++) ends[place]! += ends[place - 1]!;
  const sources = new Uint32Array(ends[length]!);
  for (let node = 0; node < places.length; node++) {
    if (places[node] === NONE) continue;
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++)
      sources[--ends[placed[edge]!]!] = places[node]!;
  }
  return { starts: ends, targets: sources };
}

const ANCESTOR = 0;
const LABEL = 1;
const SEMI = 2;
const ROW = 4;

/**
 * The part of the depth-first tree that has been dealt with. A node's label is the one with the least
 * semidominator on the way to its ancestor. They share a row, and so one miss of the cache.
 */
class Forest {
  readonly #rows: Int32Array;
  readonly #trail: Uint32Array;
  /** The nodes from this one on are in the forest. */
  #first: number;

  constructor(length: number) {
    this.#rows = new Int32Array(ROW * length);
    this.#trail = new Uint32Array(length);
    this.#first = length;
  }

  /** The nodes come from the last to the first. */
  link(node: number, parent: number, semi: number): void {
    this.#rows[ROW * node + ANCESTOR] = parent;
    this.#rows[ROW * node + LABEL] = this.#first = node;
    this.#rows[ROW * node + SEMI] = semi;
  }

  /** Among the nodes from this one up to the top of its tree. `labelOf` then says whose it is. */
  leastSemi(node: number): number {
    const rows = this.#rows;
    let depth = 0;
    for (
      let each = node;
      rows[ROW * each + ANCESTOR]! >= this.#first;
      each = rows[ROW * each + ANCESTOR]!
    )
      this.#trail[depth++] = each;
    while (depth > 0) {
      const row = ROW * this.#trail[--depth]!;
      const above = ROW * rows[row + ANCESTOR]!;
      rows[row + ANCESTOR] = rows[above + ANCESTOR]!;
      if (rows[above + SEMI]! >= rows[row + SEMI]!) continue;
      rows[row + LABEL] = rows[above + LABEL]!;
      rows[row + SEMI] = rows[above + SEMI]!;
    }
    return rows[ROW * node + SEMI]!;
  }

  labelOf(node: number): number {
    return this.#rows[ROW * node + LABEL]!;
  }
}

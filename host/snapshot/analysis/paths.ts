// The shortest path to each block: from a root, or else from the head of a lost structure. A
// doubtful pointer is followed only to a block that no sure one leads to.

import { Edge, isSure, type Graph } from "./graph.js";

/** A freed block has `none`. */
export const Fate = { none: 0, held: 1, doubtful: 2, lost: 3 } as const;
/** In place of the edge to a node that heads a lost structure. */
export const NO_EDGE = -1;

/** By node. The root is the parent of each head. */
export interface Paths {
  readonly fates: Uint8Array;
  readonly parents: Uint32Array;
  readonly edges: Int32Array;
}

/**
 * @param isFreed By node.
 * @param preferred The nodes to take as heads, where a structure is a ring and any would do.
 */
export function pathsIn(
  graph: Graph,
  isFreed: ArrayLike<number>,
  preferred: readonly number[],
): Paths {
  const root = graph.starts.length - 2;
  const search = new Search(graph);
  // The variables go first, so that of two equal paths it is the named one that is kept.
  for (let edge = graph.starts[root]!; graph.kinds[edge] === Edge.variable; edge++)
    search.reach(graph.targets[edge]!, root, edge);
  search.reach(root, root, NO_EDGE);
  search.spreadSurely();
  // That a block needs no pointer is said only where it has none.
  for (let edge = graph.starts[root]!; edge < graph.starts[root + 1]!; edge++) {
    if (graph.kinds[edge] !== Edge.kept) continue;
    search.reach(graph.targets[edge]!, root, edge);
    search.spreadSurely();
  }
  search.spread();

  const { paths } = search;
  const isLost = (node: number): boolean => paths.fates[node] === Fate.none && !isFreed[node];
  search.fate = Fate.lost;
  for (const head of candidateHeads(graph, isLost, preferred).reverse()) {
    search.reach(head, root, NO_EDGE);
    search.spread();
  }
  return paths;
}

/** Breadth first. */
class Search {
  readonly paths: Paths;
  fate: number = Fate.held;
  readonly #queue: Uint32Array;
  #length = 0;
  /** How many of the queue have had their sure edges followed, and how many their doubtful ones. */
  #sure = 0;
  #doubted = 0;

  constructor(private readonly graph: Graph) {
    const count = graph.starts.length - 1;
    this.#queue = new Uint32Array(count);
    this.paths = {
      fates: new Uint8Array(count),
      parents: new Uint32Array(count),
      edges: new Int32Array(count).fill(NO_EDGE),
    };
  }

  reach(node: number, parent: number, edge: number): void {
    const { fates, parents, edges } = this.paths;
    if (fates[node] !== Fate.none) return;
    fates[node] = this.fate;
    parents[node] = parent;
    edges[node] = edge;
    this.#queue[this.#length++] = node;
  }

  spreadSurely(): void {
    while (this.#sure < this.#length) this.#follow(this.#queue[this.#sure++]!, false);
  }

  spread(): void {
    while (this.#doubted < this.#length) {
      this.spreadSurely();
      if (this.fate === Fate.held) this.fate = Fate.doubtful;
      this.#follow(this.#queue[this.#doubted++]!, true);
    }
  }

  #follow(node: number, isDoubtful: boolean): void {
    const { starts, targets, kinds } = this.graph;
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++)
      if (isDoubtful ? kinds[edge] === Edge.doubtful : isSure(kinds[edge]!))
        this.reach(targets[edge]!, node, edge);
  }
}

/**
 * Lost nodes that between them lead to all the others. None leads to a later one, so taken from the
 * last, each that has not yet been reached is a true head.
 */
function candidateHeads(
  { starts, targets }: Graph,
  isLost: (node: number) => boolean,
  preferred: readonly number[],
): number[] {
  const count = starts.length - 2;
  const isSeen = new Uint8Array(count);
  const candidates: number[] = [];
  const pending: number[] = [];
  const meet = (node: number): boolean => {
    if (isSeen[node] || !isLost(node)) return false;
    isSeen[node] = 1;
    pending.push(node);
    return true;
  };
  const tryHead = (head: number): void => {
    if (meet(head)) candidates.push(head);
    for (let node; (node = pending.pop()) !== undefined;)
      for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) meet(targets[edge]!);
  };
  for (const node of preferred) tryHead(node);
  for (let node = 0; node < count; node++) tryHead(node);
  return candidates;
}

// The shortest paths as one tree. A linked list would be as deep as it is long, so its nodes are
// put side by side under the first.

import type { BlockList } from "../block-list.js";
import { Fate } from "./paths.js";
import type { Survey } from "./survey.js";

type Tops = Readonly<Record<"held" | "lost", readonly number[]>>;

export class Tree {
  #tops: Tops | undefined;

  constructor(
    private readonly blocks: BlockList,
    private readonly survey: Survey,
  ) {}

  /** What the roots hold directly, and what no root does. A variable that holds nothing is left out. */
  tops(): Tops {
    if (this.#tops) return this.#tops;
    const { paths, retained } = this.survey;
    const root = this.blocks.length;
    const [held, lost]: [number[], number[]] = [[], []];
    for (let node = 0; node < root; node++) {
      if (paths.fates[node] === Fate.none || paths.parents[node] !== root) continue;
      if (paths.fates[node] === Fate.lost) lost.push(node);
      else if (retained.counts[node]! > 0 || this.hasAnyBelow(node)) held.push(node);
    }
    return (this.#tops = { held: this.#mostFirst(held), lost: this.#mostFirst(lost) });
  }

  below(node: number): number[] {
    const next = this.#nextInList(node);
    const nodes = this.#mostFirst(this.#childrenOf(node).filter((child) => child !== next));
    if (this.#isLater(node)) return nodes;
    for (let each = next; each !== undefined; each = this.#nextInList(each)) nodes.push(each);
    return nodes;
  }

  hasAnyBelow(node: number): boolean {
    const isPassedOn = this.#isLater(node) && this.#nextInList(node) !== undefined;
    return this.#childrenOf(node, 2).length > (isPassedOn ? 1 : 0);
  }

  #childrenOf(node: number, limit = Infinity, accepts?: (child: number) => boolean): number[] {
    const { graph, paths } = this.survey;
    const children: number[] = [];
    for (let edge = graph.starts[node]!; edge < graph.starts[node + 1]!; edge++) {
      const child = graph.targets[edge]!;
      if (paths.edges[child] !== edge || accepts?.(child) === false) continue;
      if (children.push(child) === limit) break;
    }
    return children;
  }

  /** Its only child that is like it: of its type, or if it has none, of its size. */
  #nextInList(node: number): number | undefined {
    const alike = this.#childrenOf(node, 2, (child) => this.#areAlike(node, child));
    return alike.length === 1 ? alike[0] : undefined;
  }

  #isLater(node: number): boolean {
    const parent = this.survey.paths.parents[node]!;
    return (
      parent < this.blocks.length &&
      this.#areAlike(parent, node) &&
      this.#nextInList(parent) === node
    );
  }

  #areAlike(one: number, other: number): boolean {
    const { columns, catalogue } = this.blocks;
    const [first, second] = [
      catalogue.kinds[columns.kind[one]!]!,
      catalogue.kinds[columns.kind[other]!]!,
    ];
    if (first.name !== undefined || first.type !== second.type) return false;
    return first.type !== undefined || columns.size[one] === columns.size[other];
  }

  #mostFirst(nodes: number[]): number[] {
    const { bytes } = this.survey.retained;
    return nodes.sort((a, b) => bytes[b]! - bytes[a]!);
  }
}

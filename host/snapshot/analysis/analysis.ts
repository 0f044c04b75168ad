// The questions that can be put to a surveyed heap. Each takes at most one pass over its arrays.

import { hex } from "../../phrases.js";
import { lastAtMost } from "../../sorted.js";
import { checkSnapshot, type BlockList, type SnapshotBlock } from "../block-list.js";
import type { Snapshot } from "../model.js";
import { Edge } from "./graph.js";
import type { AnalysisOptions, Branches, HoldStatus, PathStep } from "./model.js";
import type { Referrer, Retention } from "./model.js";
import { PointerNames } from "./names.js";
import { Fate, NO_EDGE } from "./paths.js";
import { surveyOf, type Survey } from "./survey.js";
import { Tree } from "./tree.js";
import { withKinds } from "./typed-kinds.js";

const MAX_REFERRERS = 100;
const DEFAULT_BRANCHES = 100;

/**
 * Works out the types of a snapshot's blocks, and what keeps each alive.
 * @example formatPath(analyseHeap(snapshot).retentionOf(address).path); // "head → next → name"
 */
export function analyseHeap(snapshot: Snapshot, options: AnalysisOptions = {}): HeapAnalysis {
  checkSnapshot(snapshot);
  return new HeapAnalysis(snapshot, surveyOf(snapshot, options.onProgress));
}

export class HeapAnalysis {
  /** The same snapshot, with the inferred types in its blocks and its history. */
  readonly snapshot: Snapshot;
  readonly #survey: Survey;
  readonly #names: PointerNames;
  readonly #tree: Tree;

  /** @internal */
  constructor(snapshot: Snapshot, survey: Survey) {
    this.snapshot = withKinds(snapshot, survey.kinds);
    this.#survey = survey;
    this.#names = new PointerNames(this.snapshot, survey.graph);
    this.#tree = new Tree(this.snapshot.blocks, survey);
  }

  get blocks(): BlockList {
    return this.snapshot.blocks;
  }

  /** Of the block that holds an address. Undefined if there is none, or it has been freed. */
  retentionOf(address: number): Retention | undefined {
    const node = this.#nodeAt(address);
    if (node === undefined) return undefined;
    return { ...this.#summaryOf(node), path: this.#pathTo(node), ...this.#referrersOf(node) };
  }

  /** The variables that hold blocks, and the blocks that other roots hold. The most bytes first. */
  roots(limit = DEFAULT_BRANCHES): Branches {
    return this.#branches(this.#tree.tops().held, limit);
  }

  /** The head of each structure that no root leads to. The most bytes first. */
  lost(limit = DEFAULT_BRANCHES): Branches {
    return this.#branches(this.#tree.tops().lost, limit);
  }

  /** The blocks whose shortest path ends with a pointer in this one. A linked list comes flat. */
  branchesOf(address: number, limit = DEFAULT_BRANCHES): Branches {
    const node = this.#nodeAt(address);
    return this.#branches(node === undefined ? [] : this.#tree.below(node), limit);
  }

  #nodeAt(address: number): number | undefined {
    const block = this.blocks.around(address);
    return block && !block.freedAt ? lastAtMost(this.blocks.columns.address, address) : undefined;
  }

  #summaryOf(node: number): Pick<Retention, "status" | "retainedBytes" | "retainedBlocks"> {
    const { bytes, counts } = this.#survey.retained;
    const status = this.#statusOf(node);
    return { status, retainedBytes: bytes[node]!, retainedBlocks: counts[node]! };
  }

  #statusOf(node: number): HoldStatus {
    const fate = this.#survey.paths.fates[node];
    if (fate !== Fate.lost) return fate === Fate.held ? "held" : "doubtful";
    if (this.snapshot.source === "heap") return "host";
    return this.blocks.at(node)!.header ? "garbage" : "lost";
  }

  /** Empty where no pointer leads to it. */
  #nameTo(node: number): string {
    const { graph, paths } = this.#survey;
    const edge = paths.edges[node]!;
    if (edge === NO_EDGE || graph.kinds[edge] === Edge.variable) return "";
    return this.#names.of(edge, paths.parents[node]!);
  }

  #pathTo(last: number): PathStep[] {
    const { blocks } = this;
    const { parents, edges } = this.#survey.paths;
    const steps: { name: string; repeats: number; address: number }[] = [];
    for (let node = last; node !== blocks.length; node = parents[node]!) {
      const address = blocks.columns.address[node]!;
      const name = edges[node] === NO_EDGE ? describe(blocks.at(node)!) : this.#nameTo(node);
      const later = steps.at(-1);
      if (later?.name === name) later.repeats++;
      else if (name) steps.push({ name, repeats: 1, address });
    }
    return steps.reverse();
  }

  #referrersOf(node: number): Pick<Retention, "referrers" | "referrerCount"> {
    const { starts, targets, slots, kinds } = this.#survey.graph;
    const referrers: Referrer[] = [];
    let referrerCount = 0;
    for (let edge = -1; (edge = targets.indexOf(node, edge + 1)) >= 0;) {
      const kind = kinds[edge]!;
      if (kind === Edge.variable || ++referrerCount > MAX_REFERRERS) continue;
      const source = lastAtMost(starts, edge);
      const block = this.blocks.at(source);
      referrers.push({
        name: this.#names.of(edge, source),
        ...(kind <= Edge.doubtful && { address: slots[edge]! }),
        ...(block && { block }),
        doubtful: kind === Edge.doubtful,
      });
    }
    return { referrers, referrerCount };
  }

  #branches(nodes: readonly number[], limit: number): Branches {
    const branches = nodes.slice(0, limit).map((node) => ({
      name: this.#nameTo(node),
      block: this.blocks.at(node)!,
      ...this.#summaryOf(node),
      hasBranches: this.#tree.hasAnyBelow(node),
    }));
    return { branches, count: nodes.length };
  }
}

function describe({ type, allocator, size, address }: SnapshotBlock): string {
  return `${type ?? `${allocator}(${size})`} at ${hex(address)}`;
}

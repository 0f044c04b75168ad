// What an analysis tells. All of it is plain data.

import type { SnapshotBlock } from "../block-list.js";

/**
 * - `held`: pointers lead to it from a root.
 * - `doubtful`: only with a word that may be no pointer.
 * - `lost`: nothing in the memory leads to it. JavaScript may still have its address.
 * - `garbage`: the same, of an object that a collector will free.
 * - `host`: the same, of a block that JavaScript allocated through a heap, and so owns.
 */
export type HoldStatus = "held" | "doubtful" | "lost" | "garbage" | "host";

/** One pointer on a path, or several in a row that have the same name. */
export interface PathStep {
  /** A root, a field, or the block that heads a lost structure. */
  readonly name: string;
  readonly repeats: number;
  /** Of the block that it leads to. */
  readonly address: number;
}

export interface Referrer {
  readonly name: string;
  /** Where the pointer is. Absent for a root that is not in the memory. */
  readonly address?: number;
  /** The block or static variable that it is in. */
  readonly block?: SnapshotBlock;
  /** It may be no pointer. */
  readonly doubtful: boolean;
}

export interface Retention {
  readonly status: HoldStatus;
  /** The shortest from a root, or else from the head of its structure. Empty for a variable. */
  readonly path: readonly PathStep[];
  /** The first hundred of `referrerCount`. */
  readonly referrers: readonly Referrer[];
  readonly referrerCount: number;
  /** What nothing would lead to without it, itself included. */
  readonly retainedBytes: number;
  readonly retainedBlocks: number;
}

/** A block in the tree of shortest paths. */
export interface Branch extends Pick<Retention, "status" | "retainedBytes" | "retainedBlocks"> {
  /** What points to it. Empty for a variable, and for the head of a lost structure. */
  readonly name: string;
  readonly block: SnapshotBlock;
  readonly hasBranches: boolean;
}

export interface Branches {
  /** The first of `count`. */
  readonly branches: readonly Branch[];
  readonly count: number;
}

export interface AnalysisOptions {
  /** Called now and then with the part that is done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
}

// A snapshot: one memory at one moment, with what is known about its bytes.

import type { Finding } from "../check/model.js";
import type { Layout } from "../layout/model.js";
import type { BlockList } from "./block-list.js";

/** The `allocator` of a static variable. */
export const STATIC = "static";

/** A part of the memory with one use. Blocks may lie inside it. */
export interface MemoryRegion {
  readonly kind: "static" | "stack" | "arena";
  readonly address: number;
  readonly size: number;
  /** The stack pointer, or where an arena's next allocation goes. */
  readonly cursor?: number;
}

/** What points into the heap from outside it. Only a checker knows. */
export interface SnapshotRoots {
  /** The addresses of the words in no allocated block that may be pointers to one, in order. */
  readonly words: readonly number[];
  readonly globals: readonly { readonly name: string; readonly value: number }[];
  /** The addresses of the objects that a collector must leave. */
  readonly pinned: readonly number[];
  /** The addresses of the blocks that need no pointer: an arena's, and those of start-up code. */
  readonly kept: readonly number[];
}

/** Some lines of a source file. */
export interface SourceExcerpt {
  /** As the frames of a stack name it. */
  readonly file: string;
  /** The number of the first line, from 1. */
  readonly line: number;
  readonly lines: readonly string[];
}

export interface Snapshot {
  readonly name: string;
  /** What it was taken of. Only a checker looks for findings. */
  readonly source: "heap" | "checker" | "module";
  readonly memory: Uint8Array;
  readonly regions: readonly MemoryRegion[];
  /** In order of address. None overlaps another. */
  readonly blocks: BlockList;
  /** The latest allocations and frees, oldest first. A free is a block with `freedAt`. */
  readonly history: BlockList;
  readonly types: readonly Layout[];
  readonly findings: readonly Finding[];
  readonly roots?: SnapshotRoots;
  /** The lines round the frames of the findings, where a source map held them. */
  readonly sources?: readonly SourceExcerpt[];
  /** What the snapshot lacks, such as a kind of finding that was not looked for. */
  readonly notes: readonly string[];
}

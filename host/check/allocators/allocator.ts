// What the checker knows of an allocator. Each one's file finds it in a module and describes it so.

import type { Body } from "../decode/body.js";
import type { Program } from "../decode/program.js";
import type { Gap } from "../model.js";
import { FREEING, type Role } from "../roles.js";
import type { Quirks } from "../toolchains/quirks.js";

/** The checked memory, a word at a time. A word outside it reads as 0. */
export interface WordMemory {
  word(address: number): number;
  setWord(address: number, value: number): void;
}

/**
 * How an allocator with boundary tags marks its chunks. A chunk goes by the address that its user
 * gets, and its stride is the distance from there to the next one's.
 *
 *   ┌─────┬──────────────────┬─────┬───────
 *   │ tag │ usable           │ tag │ usable
 *   └─────┴──────────────────┴─────┴───────
 *         ^ address                ^ address + stride
 */
export interface ChunkFormat {
  /** The bytes of a stride that are tags. */
  readonly overhead: number;
  /** The allocator may lengthen a chunk that is in use, to align the one after it. */
  readonly stretchesChunks?: boolean;
  /** The stride that the allocator gives a request of this size. */
  strideFor(size: number): number;
  strideAt(memory: WordMemory, address: number): number;
  isInUse(memory: WordMemory, address: number): boolean;
  /**
   * Writes the tags of a chunk that is in use.
   * @param isFirst It starts where an older chunk did, and keeps what that knew of its neighbour.
   */
  write(memory: WordMemory, address: number, stride: number, isFirst: boolean): void;
  /** Does to a chunk what is done before the function that frees is called. */
  prepareToFree?(memory: WordMemory, address: number): void;
  /** Whether it is a free chunk that the allocator itself passes to the function that frees. */
  isSpare?(memory: WordMemory, address: number): boolean;
  /** What the instruction does to a tag, if it is the allocator's code. */
  tagUse(body: Body, at: number, writes: boolean): TagUse | undefined;
}

/**
 * Reading a chunk's `size` is how resizing or cutting it starts, and makes all of it usable. `surgery`
 * is what only follows that. `flags` may come at any time.
 */
export type TagUse = "size" | "surgery" | "flags";

/** A way into the allocator, which the rewritten module reports to the runtime. */
export interface Member {
  /** The function that it is, or that it was inlined into. */
  readonly index: number;
  readonly role: Role;
  /**
   * - `core`: the allocator's innermost function. The checker may call it for its own ends.
   * - `mixed`: a function that returns what the allocator inlined in it gives, and does more.
   * - `inlined`: not a function, but taps inside one.
   * - `named`: a function above the core, whose name gives its role.
   * - `guessed`: the same, by its shape. It may be the program's own, so it is only watched.
   * - `served`: a function of an allocator whose chunks are not known.
   */
  readonly kind: "core" | "mixed" | "inlined" | "named" | "guessed" | "served";
  /** Of the first two kinds: which argument is the size or the address, if one is. */
  readonly subject?: number;
  /** Which argument is the alignment, if one is. */
  readonly alignment?: number;
  /** How far before a chunk's address the pointer is that it takes or gives. */
  readonly bias?: number;
  /** Of a `named` one: it is the allocator's own code, so nothing else knows of its result yet. */
  readonly isOwnCode?: boolean;
}

/** Code to put before the instruction at `at`. A function has two slots for its taps to share. */
export type Tap = { readonly index: number; readonly at: number } & (
  | { readonly kind: "keep"; readonly slot: "size" | "address"; readonly from: Operand }
  /** Calls the member's hook with the two slots. */
  | { readonly kind: "tell"; readonly member: Member }
  /** The same, and also passes it the top of the stack, which its result replaces. */
  | { readonly kind: "filter"; readonly member: Member }
);

export type Operand = "stack" | { readonly local: number } | { readonly global: number };

/** Instructions of one function that are the allocator's, from `start` to `end`. */
export interface Span {
  readonly index: number;
  readonly start: number;
  readonly end: number;
}

export interface Parts {
  readonly members: readonly Member[];
  readonly taps?: readonly Tap[];
  /** These get no probes. */
  readonly spans?: readonly Span[];
}

export interface Allocator extends Parts {
  readonly name: string;
  /** Absent if its members are `served`. */
  readonly format?: ChunkFormat;
  /** It only bumps a cursor, so a gap after each block can be its red zone. */
  readonly bumps?: boolean;
  /** Programs reach it through functions that are told each block's size. */
  readonly hasSizedLayer?: boolean;
  /** Every way to its core leads through a `named` member. */
  readonly isSealed?: boolean;
  /** The user named it, and may be wrong. */
  readonly isGiven?: boolean;
  readonly gaps?: readonly Gap[];
  readonly notes?: readonly string[];
}

export type Recogniser = (program: Program, quirks: Quirks) => Allocator | undefined;

/** Whether the checker may take chunks for itself. It must be able to give them back, if any ever is. */
export function mayGuard({ members, gaps = [] }: Allocator): boolean {
  const hasInlinedFree = members.some(
    ({ role, kind }) => kind === "inlined" && FREEING.includes(role),
  );
  return !hasInlinedFree && gaps.length === 0;
}

/** Whether the checker can both allocate chunks and free them. */
export function servesChecker(allocator: Allocator): boolean {
  const core = allocator.members.filter(({ kind }) => kind === "core");
  const frees = core.map(({ role }) => FREEING.includes(role));
  return !!allocator.format && mayGuard(allocator) && frees.includes(true) && frees.includes(false);
}

export function joinParts(parts: readonly Parts[]): Required<Parts> {
  return {
    members: parts.flatMap(({ members }) => members),
    taps: parts.flatMap(({ taps = [] }) => taps),
    spans: parts.flatMap(({ spans = [] }) => spans),
  };
}

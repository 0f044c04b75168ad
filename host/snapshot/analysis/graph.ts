// What points to what. The nodes are the blocks, by their positions, and then one root.
//
//   starts   │ 0 │ 2 │ 2 │ 3 │ …      a node's edges run from its start to the next node's
//   targets  │ 1 │ 2 │ 0 │ …          and for each edge: the node that it leads to,
//   slots    │   │   │   │ …          the address of the pointer, and how sure it is

import { STATIC, type Snapshot } from "../model.js";
import { BATCH, type Locator } from "./locator.js";
import { PROGRESS_MASK, type Advance } from "./progress.js";
import { WORD, type SlotVisitor, type Slots } from "./slots.js";

/**
 * A `doubtful` edge is a word that points into the middle of a block, or is declared as a number.
 * The slot of a `global` is its position among the roots. Those after it have none.
 */
export const Edge = {
  pointer: 0,
  doubtful: 1,
  global: 2,
  variable: 3,
  pinned: 4,
  kept: 5,
} as const;
export type Edge = (typeof Edge)[keyof typeof Edge];

/** What a program may add to a pointer that it keeps as a number, in the bits that alignment spares. */
const MAX_TAG = 7;

export interface Graph {
  readonly starts: Uint32Array;
  readonly targets: Uint32Array;
  readonly slots: Uint32Array;
  readonly kinds: Uint8Array;
}

/** Whether an edge holds its block even if another does too. */
export function isSure(kind: number): boolean {
  return kind !== Edge.doubtful && kind !== Edge.kept;
}

export function graphOf(
  snapshot: Snapshot,
  locator: Locator,
  slots: Slots,
  advance: Advance,
): Graph {
  return new GraphBuilder(snapshot, locator, slots).build(advance);
}

class GraphBuilder implements SlotVisitor {
  #targets = new Uint32Array(1024);
  #slots = new Uint32Array(1024);
  #kinds = new Uint8Array(1024);
  #length = 0;
  /** For each kind of block. */
  readonly #isStatic: readonly boolean[];
  readonly #headers: readonly number[];
  /** The words outside the heap that may be pointers, if the snapshot says. */
  readonly #rootWords: ReadonlySet<number> | undefined;
  #source = 0;
  #isOutside = false;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly locator: Locator,
    private readonly slots: Slots,
  ) {
    const { kinds } = snapshot.blocks.catalogue;
    this.#isStatic = kinds.map(({ allocator }) => allocator === STATIC);
    this.#headers = kinds.map(({ header }) => header ?? 0);
    this.#rootWords = snapshot.roots && new Set(snapshot.roots.words);
  }

  build(advance: Advance): Graph {
    const { columns, catalogue, length } = this.snapshot.blocks;
    const starts = new Uint32Array(length + 2);
    for (let index = 0; index < length; index++) {
      if ((index & PROGRESS_MASK) === 0) advance(index / length);
      if (index % BATCH === 0)
        for (let each = index; each < Math.min(index + BATCH, length); each++)
          this.locator.prefetch(this.slots.view, each);
      const kind = columns.kind[index]!;
      this.#source = index;
      this.#isOutside = this.#isStatic[kind]!;
      if (!columns.freedAt[index])
        this.slots.visit(
          columns.address[index]!,
          columns.size[index]!,
          catalogue.kinds[kind]!,
          this,
        );
      starts[index + 1] = this.#length;
    }
    [this.#source, this.#isOutside] = [length, true];
    this.#addRoots();
    const end = (starts[length + 1] = this.#length);
    const [targets, slots] = [this.#targets.slice(0, end), this.#slots.slice(0, end)];
    return { starts, targets, slots, kinds: this.#kinds.slice(0, end) };
  }

  pointer(address: number): void {
    const value = this.slots.view.getUint32(address, true);
    const target = this.#targetOf(value);
    if (target >= 0 && this.#counts(address)) this.#add(target, address, Edge.pointer);
  }

  words(start: number, end: number, isData: boolean): void {
    const { view } = this.slots;
    for (let address = Math.ceil(start / WORD) * WORD; address + WORD <= end; address += WORD) {
      const value = view.getUint32(address, true);
      const target = this.#targetOf(value);
      if (target < 0 || !this.#counts(address)) continue;
      const isExact = this.#isExact(target, value);
      const isTagged = value - this.locator.startOf(target) <= MAX_TAG;
      if (isExact || isTagged || !isData || this.#isOutside)
        this.#add(target, address, isExact && !isData ? Edge.pointer : Edge.doubtful);
    }
  }

  #addRoots(): void {
    const { blocks, roots, regions, memory } = this.snapshot;
    blocks.columns.kind.forEach((kind, index) => {
      if (this.#isStatic[kind]) this.#add(index, 0, Edge.variable);
    });
    roots?.globals.forEach(({ value }, position) => {
      const target = this.#targetOf(value);
      if (target >= 0) this.#add(target, position, Edge.global);
    });
    for (const name of ["pinned", "kept"] as const)
      for (const address of roots?.[name] ?? []) {
        const target = this.locator.indexOf(address);
        if (target >= 0 && !this.locator.isFreed(target)) this.#add(target, 0, Edge[name]);
      }

    const addWord = (address: number): void => {
      const owner = this.locator.indexOf(address);
      const isOwned = owner >= 0 && address < this.locator.endOf(owner);
      if (!isOwned && address + WORD <= memory.length) this.words(address, address + WORD, false);
    };
    if (roots) return roots.words.forEach(addWord);
    for (const { kind, address, size, cursor = address } of regions) {
      if (kind === "arena") continue;
      for (let at = Math.ceil(cursor / WORD) * WORD; at < address + size; at += WORD) addWord(at);
    }
  }

  /** The live block that a pointer keeps, or -1. A collector's is held only by its own address. */
  #targetOf(value: number): number {
    const target = value === 0 ? -1 : this.locator.indexOf(value);
    if (target < 0 || target === this.#source) return -1;
    const kind = this.locator.kindOf(target);
    if (this.locator.isFreed(target) || this.#isStatic[kind]) return -1;
    return this.#headers[kind] === 0 || this.#isExact(target, value) ? target : -1;
  }

  #isExact(target: number, value: number): boolean {
    return value === this.locator.startOf(target) + this.#headers[this.locator.kindOf(target)]!;
  }

  /** The checker has ruled out constants and the allocator's own links. It lists aligned words. */
  #counts(address: number): boolean {
    return !this.#isOutside || address % WORD !== 0 || (this.#rootWords?.has(address) ?? true);
  }

  #add(target: number, slot: number, kind: Edge): void {
    if (this.#length === this.#targets.length) {
      this.#targets = doubled(this.#targets, Uint32Array);
      this.#slots = doubled(this.#slots, Uint32Array);
      this.#kinds = doubled(this.#kinds, Uint8Array);
    }
    this.#targets[this.#length] = target;
    this.#slots[this.#length] = slot;
    this.#kinds[this.#length++] = kind;
  }
}

function doubled<T extends Uint8Array | Uint32Array>(old: T, Type: new (length: number) => T): T {
  const larger = new Type(2 * old.length);
  larger.set(old);
  return larger;
}

// Blocks as five columns of numbers, so that a million of them are five arrays and not a million
// objects. What many blocks have in common is kept once, in a catalogue.

import type { CodeFrame } from "../check/model.js";
import { SnapshotError } from "../errors.js";
import type { Block } from "../heap/block.js";
import type { Layout } from "../layout/model.js";
import { show } from "../phrases.js";
import { lastAtMost } from "../sorted.js";

export const INFERENCES = ["site", "pointer"] as const;

export interface SnapshotBlock extends Block {
  /** Of a static variable. */
  readonly name?: string;
  /** The type of its value, or of each of its elements. */
  readonly layout?: Layout;
  /** What its type was worked out from. Absent if the type is certain. */
  readonly inferred?: (typeof INFERENCES)[number];
  /** Of a collector's object: how many bytes come before its value, to which its pointers point. */
  readonly header?: number;
  readonly site?: readonly CodeFrame[];
  /** Present if it was freed. Empty if it is not known where. */
  readonly freedAt?: readonly CodeFrame[];
}

export const COLUMN_NAMES = ["address", "size", "kind", "site", "freedAt"] as const;
/** `kind` is a position in the catalogue. `site` and `freedAt` are one more than that, or 0. */
export type Columns = Readonly<Record<(typeof COLUMN_NAMES)[number], Uint32Array>>;

export type BlockKind = Pick<
  SnapshotBlock,
  "allocator" | "type" | "name" | "layout" | "inferred" | "header"
>;

export interface Catalogue {
  readonly kinds: readonly BlockKind[];
  readonly stacks: readonly (readonly CodeFrame[])[];
}

export class BlockList implements Iterable<SnapshotBlock> {
  /** @internal */
  readonly columns: Columns;
  /** @internal */
  readonly catalogue: Catalogue;

  /** @internal */
  constructor(columns: Columns, catalogue: Catalogue) {
    this.columns = columns;
    this.catalogue = catalogue;
  }

  get length(): number {
    return this.columns.address.length;
  }

  /** As an array's `at`: a negative index counts from the end. */
  at(index: number): SnapshotBlock | undefined {
    const { columns, catalogue } = this;
    const address = columns.address.at(index);
    if (address === undefined) return undefined;
    const site = catalogue.stacks[columns.site.at(index) - 1];
    const freedAt = catalogue.stacks[columns.freedAt.at(index) - 1];
    return {
      address,
      size: columns.size.at(index),
      ...catalogue.kinds[columns.kind.at(index)]!,
      ...(site && { site }),
      ...(freedAt && { freedAt }),
    };
  }

  /** The block that holds an address, in a list that is in order of address. */
  around(address: number): SnapshotBlock | undefined {
    const block = this.at(lastAtMost(this.columns.address, address));
    if (!block || address < block.address) return undefined;
    return address < block.address + Math.max(block.size, 1) ? block : undefined;
  }

  *[Symbol.iterator](): Iterator<SnapshotBlock> {
    for (let index = 0; index < this.length; index++) yield this.at(index)!;
  }
}

/** @internal */
export function checkSnapshot(snapshot: { readonly blocks?: unknown } | undefined): void {
  if (snapshot?.blocks instanceof BlockList) return;
  throw new SnapshotError("INVALID_OPTION", "expected a snapshot, such as takeSnapshot returns");
}

/** @internal */
export function checkBlocks(blocks: unknown): void {
  if (blocks instanceof BlockList) return;
  const message = `expected the blocks of a snapshot or of an analysis, not ${show(blocks)}`;
  throw new SnapshotError("INVALID_OPTION", message);
}

export function makeColumns(column: (index: number) => Uint32Array): Columns {
  return Object.fromEntries(COLUMN_NAMES.map((name, index) => [name, column(index)])) as Columns;
}

/** Makes lists that share one catalogue. */
export class Cataloguer implements Catalogue {
  readonly kinds: BlockKind[] = [];
  readonly stacks: (readonly CodeFrame[])[] = [];
  readonly #kinds = new Map<Layout | undefined, Map<string, number>>();
  /** By the array itself, which is quick, and by its contents. */
  readonly #stacks = new Map<readonly CodeFrame[] | string, number>();

  list(blocks: readonly SnapshotBlock[]): BlockList {
    const columns = makeColumns(() => new Uint32Array(blocks.length));
    blocks.forEach((block, index) => {
      columns.address[index] = block.address;
      columns.size[index] = block.size;
      columns.kind[index] = this.#kindOf(block);
      columns.site[index] = this.#stackOf(block.site);
      columns.freedAt[index] = this.#stackOf(block.freedAt);
    });
    return new BlockList(columns, this);
  }

  #kindOf({ allocator, type, name, layout, inferred, header }: BlockKind): number {
    const known = this.#kinds.get(layout) ?? this.#kinds.set(layout, new Map()).get(layout)!;
    const key = `${allocator}\0${type}\0${name}\0${inferred}\0${header}`;
    if (!known.has(key)) {
      const kind = {
        allocator,
        ...(type && { type }),
        ...(name && { name }),
        ...(inferred && { inferred }),
        ...(header && { header }),
      };
      known.set(key, this.kinds.push(layout ? { ...kind, layout } : kind) - 1);
    }
    return known.get(key)!;
  }

  #stackOf(stack: readonly CodeFrame[] | undefined): number {
    if (!stack) return 0;
    let number = this.#stacks.get(stack);
    if (number !== undefined) return number;
    const text = JSON.stringify(stack);
    number = this.#stacks.get(text) ?? this.stacks.push(stack);
    this.#stacks.set(text, number).set(stack, number);
    return number;
  }
}

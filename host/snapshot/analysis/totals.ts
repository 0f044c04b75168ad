// The live blocks in groups, by site or by type. Equal groups of two snapshots have the same key.

import type { CodeFrame } from "../../check/model.js";
import { checkBlocks, type BlockKind, type BlockList } from "../block-list.js";
import { forEachLive } from "../history.js";
import { siteKey, siteName, tellApart } from "./sites.js";

export interface Total {
  /** Of a type; or of a site, as `make_node list.c:12`. */
  readonly name: string;
  /** Of a site. Empty if it is not known, and then the blocks are grouped by type. */
  readonly stack?: readonly CodeFrame[];
  /** Of a type: whether it was inferred for any of the blocks. */
  readonly inferred?: boolean;
  readonly bytes: number;
  readonly count: number;
  /** Of the first block. */
  readonly address: number;
}

type Label = Pick<Total, "name" | "stack" | "inferred">;
export type Group = { -readonly [Key in keyof Total]: Total[Key] };

export interface Grouping {
  readonly groups: ReadonlyMap<string, Group>;
  /** The group of a live block. */
  readonly of: (index: number) => Group;
}

const UNTYPED = "(untyped)";

/** The most bytes first. Stacks that differ only in JavaScript's calls, or in recursion, are one. */
export function totalsBySite(blocks: BlockList): Total[] {
  return mostFirst(groupBySite(blocks));
}

/** The most bytes first. Arrays that differ only in their length are one type. */
export function totalsByType(blocks: BlockList): Total[] {
  return mostFirst(groupByType(blocks));
}

export function groupBySite(blocks: BlockList): Grouping {
  checkBlocks(blocks);
  const { site, kind } = blocks.columns;
  const { stacks, kinds } = blocks.catalogue;
  const alike = new Map<string, (readonly CodeFrame[])[]>();
  const grouping = group(
    blocks,
    (index) => (stacks[site[index]! - 1]?.length ? site[index]! : -1 - kind[index]!),
    (id) => {
      const stack = stacks[id - 1];
      if (stack) {
        const key = siteKey(stack);
        if (!alike.get(key)?.push(stack)) alike.set(key, [stack]);
        return [key, { name: "", stack }];
      }
      const { type, allocator } = kinds[-1 - id]!;
      const name = type ? `${type}, ${allocator}` : allocator;
      return [name, { name, stack: [] }];
    },
  );
  for (const [key, each] of alike) grouping.groups.get(key)!.name = siteName(each);
  tellApart([...grouping.groups.values()]);
  return grouping;
}

export function groupByType(blocks: BlockList): Grouping {
  checkBlocks(blocks);
  const { kinds } = blocks.catalogue;
  return group(
    blocks,
    (index) => blocks.columns.kind[index]!,
    (id) => [typeName(kinds[id]!), { name: typeName(kinds[id]!), inferred: !!kinds[id]!.inferred }],
  );
}

/** Blocks with the same number share a key and a label, so those are made once for each number. */
function group(
  blocks: BlockList,
  idOf: (index: number) => number,
  describe: (id: number) => [key: string, label: Label],
): Grouping {
  const { address, size } = blocks.columns;
  const groups = new Map<string, Group>();
  const byId = new Map<number, Group>();
  const of = (index: number): Group => {
    const id = idOf(index);
    let found = byId.get(id);
    if (found) return found;
    const [key, label] = describe(id);
    found = groups.get(key) ?? { ...label, bytes: 0, count: 0, address: address[index]! };
    if (label.inferred) found.inferred = true;
    groups.set(key, found);
    byId.set(id, found);
    return found;
  };
  forEachLive(blocks, (index) => {
    const found = of(index);
    found.bytes += size[index]!;
    found.count++;
  });
  return { groups, of };
}

function mostFirst({ groups }: Grouping): Total[] {
  return [...groups.values()].sort((a, b) => b.bytes - a.bytes);
}

function typeName({ type }: BlockKind): string {
  return type?.replace(/\[\d+\]$/, "[]") ?? UNTYPED;
}

// What grew between two moments.

import type { BlockList } from "../block-list.js";
import { forEachLive } from "../history.js";
import { groupBySite, groupByType, type Group, type Grouping, type Total } from "./totals.js";

export interface Amount {
  readonly bytes: number;
  readonly count: number;
}

/** `bytes` and `count` are the growth, and are negative where it shrank. */
export interface Change extends Amount {
  readonly before: Amount;
  readonly after: Amount;
}

export interface Growth extends Change, Pick<Total, "name" | "stack" | "inferred"> {
  /** Of one of its later blocks: a new one, if there is one. Absent if none is left. */
  readonly address?: number;
}

/** Each list has what grew and then what shrank, each with the largest first. */
export interface HeapDiff extends Change {
  readonly sites: readonly Growth[];
  readonly types: readonly Growth[];
}

const NOTHING: Amount = { bytes: 0, count: 0 };

/**
 * Compares the live blocks of two snapshots, or of two steps of one.
 * @example diffBlocks(analyseHeap(first).blocks, analyseHeap(second).blocks).sites[0];
 */
export function diffBlocks(before: BlockList, after: BlockList): HeapDiff {
  const types = [groupByType(before), groupByType(after)] as const;
  const fresh = freshIn(before, after);
  return {
    ...changeOf(sumOf(types[0]), sumOf(types[1])),
    sites: growthOf(groupBySite(before), groupBySite(after), after, fresh),
    types: growthOf(...types, after, fresh),
  };
}

function growthOf(before: Grouping, after: Grouping, blocks: BlockList, fresh: number[]): Growth[] {
  const examples = new Map<Group, number>();
  for (const index of fresh) examples.set(after.of(index), blocks.columns.address[index]!);
  const keys = new Set([...after.groups.keys(), ...before.groups.keys()]);
  return [...keys]
    .map((key): Growth => {
      const [was, is] = [before.groups.get(key), after.groups.get(key)];
      const { name, stack, inferred } = (is ?? was)!;
      return {
        name,
        ...(stack ? { stack } : { inferred }),
        ...changeOf(was ?? NOTHING, is ?? NOTHING),
        ...(is && { address: examples.get(is) ?? is.address }),
      };
    })
    .filter(({ bytes, count }) => bytes !== 0 || count !== 0)
    .sort(
      (a, b) => Number(b.bytes > 0) - Number(a.bytes > 0) || Math.abs(b.bytes) - Math.abs(a.bytes),
    );
}

/** The later blocks that were not there before. Both lists are in order of address. */
function freshIn({ columns: old }: BlockList, after: BlockList): number[] {
  const { address, size } = after.columns;
  const fresh: number[] = [];
  let at = 0;
  forEachLive(after, (index) => {
    while (at < old.address.length && old.address[at]! < address[index]!) at++;
    const isOld = old.address[at] === address[index] && old.size[at] === size[index];
    if (!isOld || old.freedAt[at]) fresh.push(index);
  });
  return fresh;
}

function sumOf({ groups }: Grouping): Amount {
  return [...groups.values()].reduce<Amount>(
    (sum, each) => ({ bytes: sum.bytes + each.bytes, count: sum.count + each.count }),
    NOTHING,
  );
}

function changeOf(before: Amount, after: Amount): Change {
  return {
    bytes: after.bytes - before.bytes,
    count: after.count - before.count,
    before: { bytes: before.bytes, count: before.count },
    after: { bytes: after.bytes, count: after.count },
  };
}

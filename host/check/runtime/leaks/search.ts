// Finds the blocks that nothing points to. It marks as a conservative collector does, in two rounds:
// first through pointers to the start of a block, and then through any word that could lead into one.
// What only the second round reaches is possibly lost, and what neither does is a leak.

import { count } from "../../../phrases.js";
import type { Quirks } from "../../toolchains/quirks.js";
import type { Fault } from "../findings.js";
import type { HeapBlock } from "../heap/block.js";
import type { Site } from "../sites.js";
import type { Watched } from "../watched.js";
import { groundOf } from "./ground.js";
import type { Pointers, Visit } from "./pointers.js";
import type { Roots } from "./roots.js";
import { StandIns } from "./stand-ins.js";

/** One fault for each site, the largest first. */
export interface Leaks {
  readonly lost: Fault[];
  readonly possiblyLost: Fault[];
}

export function findLeaks(watched: Watched, quirks: Quirks, roots: Roots): Leaks {
  const { live, collectors, among, pointers, outside, isKept } = groundOf(watched, quirks, roots);
  if (live.length === 0) return { lost: [], possiblyLost: [] };

  const reached = new Set<HeapBlock>();
  const doubtful = new Set<HeapBlock>();
  const sort: Visit = (block, isExact) => void (isExact ? reached : doubtful).add(block);
  for (const block of live) if (isKept(block)) reached.add(block);
  for (const anchor of roots.anchors) pointers.follow(anchor, (block) => reached.add(block));
  for (const value of roots.values) pointers.follow(value >>> 0, sort);
  for (const range of outside) pointers.inRange(range, sort);
  const standIns = new StandIns(live, pointers);
  for (const block of reached) {
    pointers.inBlock(block, sort);
    standIns.follow(block, sort);
  }

  const others = live.filter((block) => !reached.has(block));
  const rest = among(others);
  for (const block of reached) doubtful.delete(block);
  const doubt: Visit = (block) => void doubtful.add(block);
  if (doubtful.size < others.length)
    for (const range of [...outside, ...[...reached].map((block) => pointers.contentsOf(block))])
      rest.unalignedIn(range, doubt);
  for (const block of doubtful) {
    rest.inBlock(block, doubt);
    standIns.follow(block, doubt);
  }
  // An arena's allocations are lost with its memory, and count as a part of that.
  const own = others.filter(({ standsFor }) => standsFor === undefined);

  const faults = (blocks: HeapBlock[], wording: (block: HeapBlock) => string): Fault[] =>
    bySite(leadersOf(among(blocks), blocks), wording);
  return {
    lost: faults(
      own.filter((block) => !doubtful.has(block)),
      (block) =>
        collectors.get(block)
          ? "that the host or the program pinned, and never unpinned"
          : "that nothing points to",
    ),
    possiblyLost: faults(
      own.filter((block) => doubtful.has(block)),
      () => "that only an interior or doubtful pointer holds",
    ),
  };
}

/**
 * The blocks that no other of them holds, each with the bytes of those that it holds. Of blocks that
 * hold each other, the oldest leads: it is the one that the others were made for.
 */
function leadersOf(pointers: Pointers, blocks: readonly HeapBlock[]): Map<HeapBlock, number> {
  const leaders = new Map<HeapBlock, number>();
  const seen = new Set<HeapBlock>();
  for (const leader of blocks.toSorted((a, b) => a.id - b.id)) {
    if (seen.has(leader)) continue;
    seen.add(leader);
    let held = 0;
    const pending = [leader];
    const visit: Visit = (block) => {
      if (block === leader || (seen.has(block) && !leaders.has(block))) return;
      held += block.size + (leaders.get(block) ?? 0);
      if (!leaders.delete(block)) pending.push(block);
      seen.add(block);
    };
    for (let block; (block = pending.pop());) pointers.inBlock(block, visit);
    leaders.set(leader, held);
  }
  return leaders;
}

interface Group {
  readonly block: HeapBlock;
  blocks: number;
  size: number;
  held: number;
}

function bySite(
  leaders: ReadonlyMap<HeapBlock, number>,
  wording: (block: HeapBlock) => string,
): Fault[] {
  // Where the JavaScript callers were not traced, those of the same calls' other leaks stand in.
  const traced = new Map<Site, HeapBlock>();
  for (const block of leaders.keys()) if (block.site.bare) traced.set(block.site.bare, block);
  const groups = new Map<Site, Group>();
  for (const [leader, held] of leaders) {
    const block = traced.get(leader.site) ?? leader;
    const group = groups.get(block.site) ?? { block, blocks: 0, size: 0, held: 0 };
    group.blocks++;
    group.size += leader.size;
    group.held += held;
    groups.set(block.site, group);
  }
  return [...groups.values()]
    .sort((a, b) => b.size + b.held - (a.size + a.held))
    .map(({ block, blocks, size, held }) => {
      const more = held > 0 ? `, holding ${count(held, "more byte")}` : "";
      return {
        kind: "leak",
        message: `${count(size, "byte")} in ${count(blocks, "block")} ${wording(block)}${more}`,
        address: block.address,
        size,
        calls: block.site.calls,
        block,
        count: blocks,
        indirectBytes: held,
      };
    });
}

// Finds the blocks that nothing points to. It marks as a conservative collector does: any word that
// could be a pointer into a block is taken for one, so it can miss a leak but not invent one.

import { count } from "../../phrases.js";
import { lastAtMost } from "../../sorted.js";
import type { Fault } from "./findings.js";
import type { HeapBlock } from "./ledger.js";
import type { Site } from "./sites.js";
import type { Watched } from "./watched.js";

export type Range = readonly [start: number, end: number];

export interface Roots {
  /** The values of globals. */
  readonly values: readonly number[];
  /** What was used and is not any more, such as the stack below its pointer. */
  readonly dead: readonly Range[];
}

const WORD = 4;

/** One fault for each site, the largest first. */
export function findLeaks(watched: Watched, roots: Roots): Fault[] {
  const all = watched.ledger.inOrder();
  const live = all.filter(({ freedAt }) => !freedAt);
  if (live.length === 0) return [];
  const data = new DataView(watched.memory.buffer);
  const extents = all.map(({ base, total }): Range => [base, base + total]);
  const outside = complement([...extents, ...roots.dead], data.byteLength);

  const marker = new Marker(data, live);
  for (const block of live) if (block.site.isManaged || block.site.isLasting) marker.mark(block);
  for (const value of roots.values) marker.follow(value >>> 0);
  for (const range of outside) marker.scan(range);
  marker.drain();

  // A packed struct may hold a pointer at any offset. That search is slower, and rarely needed.
  if (marker.unmarked().length > 0) {
    const reached = live.filter((block) => marker.isMarked(block)).map(rangeOf);
    for (const range of [...outside, ...reached]) marker.scanUnaligned(range);
    marker.drain();
  }
  return bySite(directLeaks(data, marker.unmarked()));
}

class Marker {
  readonly #data: DataView;
  readonly #blocks: readonly HeapBlock[];
  readonly #marked = new Set<HeapBlock>();
  readonly #pending: HeapBlock[] = [];
  readonly #low: number;
  readonly #high: number;
  /** Called with each block that is pointed to, whether or not it was marked. */
  onPointer: ((block: HeapBlock) => void) | undefined;

  /** `blocks` are in order of address. */
  constructor(data: DataView, blocks: readonly HeapBlock[]) {
    this.#data = data;
    this.#blocks = blocks;
    this.#low = blocks[0]!.address;
    this.#high = rangeOf(blocks.at(-1)!)[1];
  }

  isMarked(block: HeapBlock): boolean {
    return this.#marked.has(block);
  }

  unmarked(): HeapBlock[] {
    return this.#blocks.filter((block) => !this.#marked.has(block));
  }

  mark(block: HeapBlock): void {
    this.onPointer?.(block);
    if (this.#marked.has(block)) return;
    this.#marked.add(block);
    this.#pending.push(block);
  }

  follow(value: number): void {
    const block = this.#blockAt(value);
    if (block) this.mark(block);
  }

  scan([start, end]: Range): void {
    for (let at = Math.ceil(start / WORD) * WORD; at + WORD <= end; at += WORD)
      this.follow(this.#data.getUint32(at, true));
  }

  /** Only a block's own address counts here, since there are four times the chances to be wrong. */
  scanUnaligned([start, end]: Range): void {
    for (let at = start; at + WORD <= end; at++) {
      const value = this.#data.getUint32(at, true);
      const block = this.#blockAt(value);
      if (block?.address === value) this.mark(block);
    }
  }

  drain(): void {
    for (let block; (block = this.#pending.pop());) this.scan(rangeOf(block));
  }

  /** A pointer just past a block's end still belongs to it. */
  #blockAt(value: number): HeapBlock | undefined {
    if (value < this.#low || value > this.#high) return undefined;
    const block = this.#blocks[lastAtMost(this.#blocks, value, ({ address }) => address)]!;
    return value <= block.address + block.size ? block : undefined;
  }
}

/** The lost blocks that no other lost block holds, each with the bytes of those that it holds. */
function directLeaks(data: DataView, lost: readonly HeapBlock[]): Map<HeapBlock, number> {
  const leaders = new Map<HeapBlock, number>();
  if (lost.length === 0) return leaders;
  const marker = new Marker(data, lost);
  for (const leader of lost) {
    if (marker.isMarked(leader)) continue;
    let held = 0;
    marker.onPointer = (block) => {
      if (block === leader || (marker.isMarked(block) && !leaders.has(block))) return;
      held += block.size + (leaders.get(block) ?? 0);
      leaders.delete(block);
    };
    marker.mark(leader);
    marker.drain();
    leaders.set(leader, held);
  }
  return leaders;
}

function bySite(leaders: ReadonlyMap<HeapBlock, number>): Fault[] {
  const groups = new Map<Site, { block: HeapBlock; blocks: number; size: number; held: number }>();
  for (const [block, held] of leaders) {
    const group = groups.get(block.site) ?? { block, blocks: 0, size: 0, held: 0 };
    group.blocks++;
    group.size += block.size;
    group.held += held;
    groups.set(block.site, group);
  }
  return [...groups.values()]
    .sort((a, b) => b.size + b.held - (a.size + a.held))
    .map(({ block, blocks, size, held }) => {
      const more = held > 0 ? `, holding ${count(held, "more byte")}` : "";
      return {
        kind: "leak",
        message: `${count(size, "byte")} in ${count(blocks, "block")} that nothing points to${more}`,
        address: block.address,
        size,
        calls: block.site.calls,
        block,
        count: blocks,
        indirectBytes: held,
      };
    });
}

function rangeOf({ address, size }: HeapBlock): Range {
  return [address, address + size];
}

/** The parts of `[0, end)` that none of the ranges covers. */
function complement(ranges: Range[], end: number): Range[] {
  const gaps: Range[] = [];
  let reached = 0;
  for (const [start, stop] of ranges.sort((a, b) => a[0] - b[0])) {
    if (start > reached) gaps.push([reached, start]);
    reached = Math.max(reached, stop);
  }
  return [...gaps, [reached, end]];
}

// Where the search for leaks starts, and the parts of memory that keep nothing alive.

import { lastAtMost } from "../../../sorted.js";

export type Range = readonly [start: number, end: number];

/** A module's data, as its file has it. */
export interface Constants {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface Roots {
  /** Whether every call has returned. */
  readonly isAtRest: boolean;
  /** The values of globals. */
  readonly values: readonly number[];
  /** Addresses that keep their block alive from anywhere in it, as that of a module's data does. */
  readonly anchors: readonly number[];
  /** What was used and is not any more, such as the stack below its pointer. */
  readonly dead: readonly Range[];
  readonly constants: readonly Constants[];
}

const WORD = 4;

/**
 * Makes a test of whether the word at an address can be a pointer to a block. One that is still as
 * the file had it cannot: it was there before any block was.
 */
export function liveWords(memory: Uint8Array, roots: Roots): (address: number) => boolean {
  const constants = roots.constants.toSorted((a, b) => a.address - b.address);
  const initialByte = (address: number): number | undefined => {
    const segment = constants[lastAtMost(constants, address, (each) => each.address)];
    return segment?.bytes[address - segment.address];
  };
  return (address) => {
    if (roots.dead.some(([start, end]) => address >= start && address < end)) return false;
    // An optimiser leaves the zeros out of a segment.
    for (let at = address; at < address + WORD; at++)
      if (memory[at] !== (initialByte(at) ?? 0)) return true;
    return false;
  };
}

/** The parts of `[0, end)` that none of the ranges covers. */
export function complement(ranges: Range[], end: number): Range[] {
  const gaps: Range[] = [];
  let reached = 0;
  for (const [start, stop] of ranges.sort((a, b) => a[0] - b[0])) {
    if (start > reached) gaps.push([reached, Math.min(start, end)]);
    reached = Math.max(reached, stop);
  }
  return [...gaps, [reached, end]];
}

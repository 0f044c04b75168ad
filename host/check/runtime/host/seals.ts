// JavaScript's writes pass no probe, so they are noticed by what they leave. The red zone next to a
// block is painted. A freed block keeps its bytes, which a faulty program may still read, and gets a
// checksum.

import { count, hex } from "../../../phrases.js";
import { describePosition } from "../heap/positions.js";
import { tidy } from "../tracer.js";
import type { Watched } from "../watched.js";
import type { Moment, SealedBlock } from "./sealed-block.js";
import { PAINT, Words } from "./words.js";

/** How much of a red zone is painted. An overflow starts at the block, however far it runs. */
export const PAINTED = 32;
/** This much of each end of a freed block is always in its checksum. */
const SUMMED_END = 64;
/** The middles draw on an allowance of bytes, so that freeing many large blocks stays cheap. */
const FULL_ALLOWANCE = 16 << 20;
const EARNED_BY_FREE = 64;

const NOTICED: Readonly<Record<Moment, string>> = {
  freed: "when the block was freed",
  measured: "when the block was resized or measured",
  evicted: "when the block left the quarantine",
  reported: "at the report",
};

/** Bytes that are not as they were left, from the first of them to the last. */
export interface Damage {
  start: number;
  end: number;
}

export class Seals {
  readonly words: Words;
  #allowance = FULL_ALLOWANCE;

  constructor(private readonly watched: Watched) {
    this.words = new Words(watched);
  }

  sealContents(block: SealedBlock): void {
    const middle = Math.max(0, block.room - 2 * SUMMED_END);
    this.#allowance = Math.min(this.#allowance + EARNED_BY_FREE, FULL_ALLOWANCE);
    const isWhole = middle <= this.#allowance;
    if (isWhole) this.#allowance -= middle;
    block.summed = isWhole ? block.room : SUMMED_END;
    block.sum = this.#sumOf(block);
  }

  /** Whether the block's own bytes and the paint after them are as they were left. */
  isIntact(block: SealedBlock): boolean {
    return (
      this.words.isPainted(paintStartOf(block), block.chunk + block.paintEnd) &&
      !this.hasChanged(block)
    );
  }

  /** Extends `damage` by the bytes from `start` to `end` that have lost their paint. */
  unpainted(start: number, end: number, damage?: Damage): Damage | undefined {
    const { bytes } = this.watched;
    for (let at = start; at < end; at++) if (bytes[at] !== PAINT) damage = including(damage, at);
    return damage;
  }

  /** Reports a block once. Without damage to its red zones, it is the checksum that has changed. */
  report(block: SealedBlock, damage: Damage | undefined, moment: Moment): void {
    const { findings, shadow, tracer } = this.watched;
    if (block.isExcused || !(damage ?? this.hasChanged(block))) return;
    const address = damage?.start ?? block.address;
    const size = damage ? damage.end - address : block.size;
    // Bytes that are no longer poisoned have been handed out again, by a way that no hook saw.
    if (shadow.firstPoisoned(address, 1) < 0) return;
    block.isExcused = true;
    const what = damage
      ? `${count(size, "byte")} at ${hex(address)}, ${describePosition(address, size, block)}`
      : `to a freed block of ${count(size, "byte")} at ${hex(address)}`;
    const isOwnCall = moment === "freed" || moment === "measured";
    findings.add({
      kind: block.freedAt ? "use-after-free" : "heap-overflow",
      message: `the host wrote ${what}; noticed ${NOTICED[moment]}`,
      address,
      size,
      access: "write",
      calls: isOwnCall ? tidy(tracer.capture()) : [],
      block,
    });
  }

  /** Whether a freed block no longer matches its checksum. */
  hasChanged(block: SealedBlock): boolean {
    return block.summed > 0 && this.#sumOf(block) !== block.sum;
  }

  #sumOf({ address, room, summed, header }: SealedBlock): number {
    const sum = this.words.sum(address + header, address + summed);
    return summed === room ? sum : this.words.sum(address + room - summed, address + room, sum);
  }
}

/** A block's room may have grown over its paint. */
export function paintStartOf({ chunk, paintStart, address, room }: SealedBlock): number {
  return Math.max(chunk + paintStart, address + room);
}

export function including(damage: Damage | undefined, address: number): Damage {
  const { start = address, end = address } = damage ?? {};
  return { start: Math.min(start, address), end: Math.max(end, address + 1) };
}

// How a function's blocks nest.

import { Reader } from "../../binary/reader.js";
import type { Body } from "./body.js";
import { closesBlock, isBranch, opensBlock } from "./opcodes.js";
import type { Outline } from "./outline.js";

/** A block, by its first instruction and its `end`. The function's own starts at -1. */
export interface Block {
  readonly start: number;
  readonly end: number;
}

export class Blocks {
  /** For each instruction, the start of the innermost block around it. */
  readonly #parents: Int32Array;
  readonly #ends = new Map<number, number>();

  constructor(readonly body: Body) {
    this.#parents = new Int32Array(body.length);
    let open = -1;
    body.codes.forEach((code, at) => {
      this.#parents[at] = open;
      if (opensBlock(code)) open = at;
      else if (closesBlock(code)) {
        this.#ends.set(open, at);
        open = this.#parents[open] ?? -1;
      }
    });
  }

  startingAt(start: number): Block {
    return { start, end: this.#ends.get(start) ?? this.body.length - 1 };
  }

  /** The block that holds an instruction, or the one `depth` further out. */
  around(at: number, depth = 0): Block {
    let start = this.#parents[at] ?? -1;
    for (; depth > 0 && start >= 0; depth--) start = this.#parents[start]!;
    return this.startingAt(start);
  }

  /** The smallest block that holds both instructions, and that no branch leaves. */
  closedAround(first: number, last: number): Block {
    let block = this.around(first);
    while (block.start >= 0 && (block.end < last || !this.isClosed(block)))
      block = this.around(block.start);
    return block;
  }

  isClosed({ start, end }: Block): boolean {
    const { codes, values } = this.body;
    for (let at = start + 1; at < end; at++)
      if (isBranch(codes[at]!) && this.around(at, values[at]).start < start) return false;
    return true;
  }
}

/** How many blocks out each label of a `br_table` is. The default comes last. */
export function labelsOf({ file }: Outline, { offsets }: Body, at: number): number[] {
  const reader = new Reader(file.bytes, "a branch table", offsets[at]! + 1, offsets[at + 1]);
  return [...reader.vector(() => reader.uleb()), reader.uleb()];
}

// What has happened on every path to the instruction at hand. Where paths meet, whatever was added
// after they parted is dropped.

import type { Body } from "./body.js";
import { Op, closesBlock, isBranch, opensBlock } from "./opcodes.js";

/** More items than any function has. */
const ALL = 2 ** 30 - 1;

export class Trail<T> {
  readonly items: T[] = [];
  /** The items before this one have been forgotten. */
  first = 0;
  /** For each open block, how many items there were at the first jump to its end. */
  readonly #shared: number[] = [];

  constructor(
    private readonly body: Body,
    private readonly onDrop?: (item: T) => void,
  ) {}

  push(item: T): void {
    this.items.push(item);
  }

  forgetAll(): void {
    for (; this.first < this.items.length; this.first++) this.onDrop?.(this.items[this.first]!);
  }

  /** A loop's body must not undo what is on the trail at its start, or else that is forgotten first. */
  step(at: number): void {
    const code = this.body.codes[at]!;
    const shared = this.#shared;
    if (opensBlock(code)) {
      // A handler may be reached from anywhere in its block, and may be any block further out.
      if (code === Op.tryTable) this.#jumpsUpTo(shared.length);
      shared.push(code === Op.block || code === Op.loop ? ALL : this.items.length);
    } else if (closesBlock(code)) this.#keep(shared.pop() ?? ALL);
    else if (code === Op.else || code === Op.catch || code === Op.catchAll)
      this.#keep(shared.at(-1) ?? 0);
    else if (code === Op.brTable) this.#jumpsUpTo(this.body.values[at]!);
    else if (isBranch(code)) this.#jumps(this.body.values[at]!);
  }

  #jumpsUpTo(depth: number): void {
    for (let each = Math.min(depth, this.#shared.length); each >= 0; each--) this.#jumps(each);
  }

  #jumps(depth: number): void {
    const block = this.#shared.length - 1 - depth;
    if (block >= 0) this.#shared[block] = Math.min(this.#shared[block]!, this.items.length);
  }

  #keep(count: number): void {
    const { items } = this;
    if (items.length <= count) return;
    // What takes the place of these was not there at an earlier jump further out.
    this.#shared.forEach((shared, block) => {
      if (shared !== ALL && shared > count) this.#shared[block] = count;
    });
    while (items.length > count) {
      const item = items.pop()!;
      if (items.length >= this.first) this.onDrop?.(item);
    }
    this.first = Math.min(this.first, items.length);
  }
}

// One value of a probed type, in memory that nothing else uses.
//
//   ┌──────┬───────┬───────────────────┬───────┐
//   │ slot │ guard │ the value         │ guard │
//   └──────┴───────┴───────────────────┴───────┘
//                  ^ base

import { ModuleError } from "../errors.js";
import { alignUp } from "../layout/limits.js";
import type { ProbedModule } from "./probed-module.js";
import { SLOT_SIZE, slotOf } from "./samples.js";

const PAGE_SIZE = 65536;
const GUARD_SIZE = 64;
const SLOT = SLOT_SIZE;

/** Bits counted from `base`. A stray write can put them before it. */
export interface BitSpan {
  readonly first: number;
  readonly count: number;
}

export class Specimen {
  readonly base: number;
  readonly #bytes: Uint8Array;

  /** `size` covers both sides' idea of the type, and any flexible elements. */
  constructor(
    private readonly module: ProbedModule,
    private readonly type: number,
    size: number,
    align: number,
  ) {
    this.base = alignUp(SLOT + SLOT_SIZE + GUARD_SIZE, align);
    const end = this.base + size + GUARD_SIZE;
    const { memory } = module;
    try {
      memory.grow(Math.max(Math.ceil((end - memory.buffer.byteLength) / PAGE_SIZE), 0));
    } catch {
      throw new ModuleError(
        "UNSUPPORTED",
        `the module's memory cannot grow to the ${end} bytes that probing takes`,
      );
    }
    this.#bytes = new Uint8Array(memory.buffer, 0, end);
  }

  put(leaf: number, slot: Uint8Array): void {
    this.#bytes.set(slot, SLOT);
    this.module.put(this.type, leaf, this.base, SLOT);
  }

  get(leaf: number): Uint8Array {
    this.#bytes.fill(0, SLOT, SLOT + SLOT_SIZE);
    this.module.get(this.type, leaf, this.base, SLOT);
    return this.#bytes.slice(SLOT, SLOT + SLOT_SIZE);
  }

  bytesAt(offset: number, size: number): Uint8Array {
    return this.#bytes.slice(this.base + offset, this.base + offset + size);
  }

  /** Where compiled code keeps a leaf: the bits that change when it is set to all ones. */
  locate(leaf: number, isBool: boolean): BitSpan {
    const everything = { first: 0, count: (this.#bytes.length - this.base - GUARD_SIZE) * 8 };
    const changed = this.changedBits(everything, 0, () =>
      this.put(leaf, slotOf(isBool ? 1n : 2n ** 128n - 1n)),
    );
    const first = changed[0] ?? NaN;
    return { first, count: (changed.at(-1) ?? NaN) + 1 - first };
  }

  /** Fills a span and the guards round it with `background`, and lists the bits that `write` flips. */
  changedBits({ first, count }: BitSpan, background: number, write: () => void): number[] {
    const start = this.base + Math.floor(first / 8) - GUARD_SIZE;
    const end = this.base + Math.ceil((first + count) / 8) + GUARD_SIZE;
    const bytes = this.#bytes.fill(background, start, end);
    write();
    const changed: number[] = [];
    for (let at = start; at < end; at++) {
      for (let flipped = bytes[at]! ^ background, bit = 0; flipped !== 0; flipped >>= 1, bit++) {
        if (flipped & 1) changed.push((at - this.base) * 8 + bit);
      }
    }
    return changed;
  }
}

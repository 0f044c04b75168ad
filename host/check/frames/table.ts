// A module's frames and static arrays, as the words that `assembly/shadow/frames.ts` reads.

import type { StaticArray } from "../../binary/dwarf/locals.js";
import { ZONE_BELOW, type FrameLayout } from "./layout.js";

const WORD = 4;

export class FrameTable {
  /** The static arrays come first, each as its start and its end. */
  readonly words: Int32Array;
  readonly #offsets = new Map<FrameLayout, number>();
  readonly #layouts = new Map<number, FrameLayout>();

  constructor(layouts: readonly FrameLayout[], statics: readonly StaticArray[]) {
    const words = statics.flatMap(({ address, size }) => [address, address + size]);
    for (const layout of layouts) {
      const { size, hasZoneBelow, poison, objects } = layout;
      this.#offsets.set(layout, WORD * words.length);
      this.#layouts.set(WORD * words.length, layout);
      words.push(size, hasZoneBelow ? ZONE_BELOW : 0, poison.size, objects.length);
      for (const granule of poison) words.push(...granule);
      for (const { start, end } of objects) words.push(start, end);
    }
    this.words = Int32Array.from(words);
  }

  offsetOf(layout: FrameLayout): number {
    return this.#offsets.get(layout)!;
  }

  layoutAt(offset: number): FrameLayout | undefined {
    return this.#layouts.get(offset);
  }
}

// Making room for one argument may grow the memory, which empties a typed array over it. So such an
// argument is noted by its place when the call starts, and made again when its turn comes.

import type { MemorySource } from "../memory/linear-memory.js";

type ViewClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => object;

class Anchor {
  readonly #memory: MemorySource;
  readonly #View: ViewClass;
  readonly #byteOffset: number;
  readonly #length: number;

  constructor(memory: MemorySource, view: ArrayBufferView & { length?: number }) {
    this.#memory = memory;
    // Not its own constructor, which for a Node.js Buffer is deprecated.
    const tag = (view as Uint8Array)[Symbol.toStringTag];
    this.#View = globalThis[tag];
    this.#byteOffset = view.byteOffset;
    this.#length = view.length ?? view.byteLength;
  }

  revive(): object {
    return new this.#View(this.#memory.buffer, this.#byteOffset, this.#length);
  }
}

export function anchored(memory: MemorySource, value: unknown): unknown {
  return ArrayBuffer.isView(value) && value.buffer === memory.buffer
    ? new Anchor(memory, value)
    : value;
}

export function revived(value: unknown): unknown {
  return value instanceof Anchor ? value.revive() : value;
}

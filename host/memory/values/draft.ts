// A value that has been proved to fit, and is not stored yet. So a refused one changes nothing. Its
// plain parts are encoded in a scratch buffer, and its runs are still where the caller has them.

import type { Layout } from "../../layout/model.js";
import { dataOf } from "../any-bytes.js";
import type { LinearMemory } from "../linear-memory.js";
import { borrowScratch, copyBytes, returnScratch, zeroBytes, type Scratch } from "../scratch.js";
import { SHORTEST_RUN, takeRuns, type Run } from "./runs.js";
import type { Codec } from "./scalar-codec.js";

interface Source {
  readonly offset: number;
  readonly size: number;
  /** An address if it is in the same memory, where growth would empty an array. */
  readonly from: Uint8Array | number;
}

const NO_SOURCES: readonly Source[] = [];

export class Draft {
  readonly #codec: Codec;
  readonly #size: number;
  readonly #memory: LinearMemory;
  readonly #isNew: boolean;
  readonly #sources: readonly Source[];
  /** The value without its runs, and that encoded. There is no scratch if it is all one run. */
  readonly #rest: unknown;
  readonly #scratch: Scratch | undefined;

  /**
   * Throws if the value does not fit.
   * @param old The address of the bytes that stand where the value gives none. Without it they are 0.
   */
  constructor(
    type: Layout,
    codec: Codec,
    value: unknown,
    size: number,
    memory: LinearMemory,
    old?: number,
  ) {
    this.#codec = codec;
    this.#size = size;
    this.#memory = memory;
    this.#isNew = old === undefined;
    this.#sources = NO_SOURCES;
    this.#rest = value;
    if (size >= SHORTEST_RUN) {
      const runs: Run[] = [];
      this.#rest = takeRuns(type, value, runs);
      this.#sources = runs.map((run) => sourceOf(run, memory)).sort((a, b) => a.offset - b.offset);
      if (runs.length === 1 && isEmpty(this.#rest)) return;
      // A getter in the value may have grown the memory.
      memory.refresh();
    }
    const scratch = (this.#scratch = borrowScratch(size));
    if (this.#sources.length === 0) fill(scratch, 0, size, memory, old);
    else this.#eachGap((start, size) => fill(scratch, start, size, memory, old));
    codec.store(scratch.data, 0, this.#rest, memory);
    // A getter in the value may have emptied an array that came before it.
    for (const { from } of this.#sources) if (typeof from !== "number") dataOf(from);
  }

  /** The caller has checked the bounds, and made the memory's arrays current. */
  storeAt(address: number): void {
    const memory = this.#memory;
    const scratch = this.#scratch;
    const hasRuns = this.#sources.length > 0;
    if (hasRuns) this.#storeRuns(address);
    if (!scratch) return this.#isNew ? this.#zeroGaps(address) : undefined;
    // On shared memory, copying back would undo other threads' writes to the fields left out.
    if (memory.isShared && !this.#isNew)
      this.#codec.store(memory.data, address, this.#rest, memory);
    else if (hasRuns) this.#copyGaps(scratch, address);
    else copyBytes(scratch, 0, memory, address, this.#size);
    returnScratch(scratch);
  }

  #zeroGaps(address: number): void {
    this.#eachGap((start, size) => zeroBytes(this.#memory, address + start, size));
  }

  #copyGaps(scratch: Scratch, address: number): void {
    this.#eachGap((start, size) => copyBytes(scratch, start, this.#memory, address + start, size));
  }

  #storeRuns(address: number): void {
    const { u8 } = this.#memory;
    const isOneOfSeveral = this.#sources.length > 1;
    const all = this.#sources.map(({ from, size }) => {
      if (typeof from !== "number") return from;
      const mayBeOverwritten =
        isOneOfSeveral && from < address + this.#size && address < from + size;
      return mayBeOverwritten ? u8.slice(from, from + size) : u8.subarray(from, from + size);
    });
    this.#sources.forEach(({ offset }, index) => u8.set(all[index]!, address + offset));
  }

  /** The parts of the value that lie between its runs. */
  #eachGap(visit: (start: number, size: number) => void): void {
    let start = 0;
    for (const { offset, size } of this.#sources) {
      visit(start, offset - start);
      start = offset + size;
    }
    visit(start, this.#size - start);
  }
}

function fill(
  scratch: Scratch,
  start: number,
  size: number,
  memory: LinearMemory,
  old?: number,
): void {
  if (old === undefined) zeroBytes(scratch, start, size);
  else copyBytes(memory, old + start, scratch, start, size);
}

function sourceOf({ offset, bytes }: Run, memory: LinearMemory): Source {
  const from = bytes.buffer === memory.source.buffer ? bytes.byteOffset : bytes;
  return { offset, size: bytes.length, from };
}

function isEmpty(rest: unknown): boolean {
  return Object.keys(rest as object).length === 0;
}

// Without multi-memory, code can read the shadow only by a call, which takes three times as long as
// a load. So a chunk of the checked heap holds a copy of it, for probes to read. The shadow itself
// still decides what is a fault: a program that scribbles on the copy cannot cause a false finding.

import { BITS } from "../frames/memory-map.js";
import type { Range } from "./leaks/roots.js";
import type { Shadow } from "./shadow.js";

const PER_BYTE = 8;
/** A window is read whole, even at the last address that is covered. */
const WINDOW_BYTES = 8;
const HEADROOM = 1.5;
/** The copy takes at most this part of the room that the heap has. Probes above it make the call. */
const LARGEST_SHARE = 1 / 16;
/** Below this, a loop is faster than `set`. */
const SHORT_COPY = 64;

/** The globals through which one instance finds the copy. */
export interface CopyReader {
  readonly address: WebAssembly.Global;
  readonly covers: WebAssembly.Global;
}

/** The allocator that the copy's chunk comes from. */
export interface CopyHome {
  /** Returns 0 if it has no room. */
  allocate(size: number): number;
  free(address: number): void;
}

export class ShadowCopy {
  readonly #readers: CopyReader[] = [];
  /** Absent while there is no copy in use. */
  #home: CopyHome | undefined;
  #address = 0;
  #size = 0;
  /** The end of the addresses that need no new copy, since they have one or cannot get one. */
  #settled = 0;
  #bits = new Uint8Array();

  constructor(
    private readonly original: Shadow,
    private readonly checkedBytes: () => Uint8Array,
  ) {}

  /** The shadow, with each change also made to the copy. */
  follow(): Shadow {
    const { guard, poison, unpoison } = this.original;
    return {
      ...this.original,
      guard: (base, total, address, size) => {
        guard(base, total, address, size);
        this.update(base, total);
      },
      poison: (address, size) => {
        poison(address, size);
        this.update(address, size);
      },
      unpoison: (address, size) => {
        unpoison(address, size);
        this.update(address, size);
      },
    };
  }

  /** Where it is in the checked memory. */
  get range(): Range {
    return [this.#address, this.#address + this.#size];
  }

  addReader(reader: CopyReader): void {
    this.#readers.push(reader);
    if (this.#home) this.#moveTo(this.#address, this.#size);
  }

  /**
   * Makes it reach an address, if it may.
   * @param room The most memory that the heap may have.
   */
  extendTo(end: number, home: CopyHome, room: number): void {
    if (end <= this.#settled || this.#readers.length === 0) return;
    this.#free();
    const wanted = Math.ceil((end * HEADROOM) / PER_BYTE);
    const covered = Math.min(wanted, Math.floor(room * LARGEST_SHARE));
    const size = covered + WINDOW_BYTES;
    const address = home.allocate(size);
    this.#settled = address !== 0 && covered === wanted ? covered * PER_BYTE : Infinity;
    if (address === 0) return;
    this.#home = home;
    this.#moveTo(address, size);
    this.checkedBytes().fill(0, address, address + size);
    this.update(0, size * PER_BYTE);
  }

  /** Returns its chunk for good, to a heap that is short of room. */
  giveBack(): void {
    this.#free();
    this.#settled = Infinity;
  }

  /** For when a faulty write may run on into it. Its chunk stays where it is, out of use. */
  distrust(): void {
    if (this.#home === undefined) return;
    this.#home = undefined;
    this.#settled = Infinity;
    for (const { covers } of this.#readers) covers.value = 0;
  }

  /** For when its chunk may be somebody else's by now. */
  abandon(): void {
    this.#home = undefined;
    this.#settled = 0;
    this.#moveTo(0, 0);
  }

  #free(): void {
    const [start, end] = this.range;
    const home = this.#home;
    if (!home) return;
    this.#home = undefined;
    this.#moveTo(0, 0);
    // Bits that were left there could pass for pointers.
    this.checkedBytes().fill(0, start, end);
    home.free(start);
  }

  #moveTo(address: number, size: number): void {
    [this.#address, this.#size] = [address, size];
    for (const reader of this.#readers) {
      reader.address.value = address;
      reader.covers.value = Math.max(0, size - WINDOW_BYTES) * PER_BYTE;
    }
  }

  /** For bits that the shadow has changed by itself. */
  update(address: number, size: number): void {
    if (!this.#home) return;
    // Growing the shadow empties the old array.
    if (this.#bits.length === 0) this.#bits = new Uint8Array(this.original.memory.buffer, BITS);
    const [from, to, at] = [this.#bits, this.checkedBytes(), this.#address];
    const start = address >>> 3;
    const end = Math.min(Math.ceil((address + size) / PER_BYTE), this.#size, from.length);
    if (end - start > SHORT_COPY) to.set(from.subarray(start, end), at + start);
    else for (let index = start; index < end; index++) to[at + index] = from[index]!;
  }
}

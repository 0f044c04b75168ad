import { BoundsError } from "../errors.js";
import { count, hex } from "../phrases.js";
import { accessCheckOf, type AccessCheck } from "./access-check.js";
import { outOfLine } from "./out-of-line.js";

/** An address as an export returns it: a number, or from a wasm64 module a bigint. */
export type Address = number | bigint;

/** Anything whose `buffer` is the memory as it is now, such as a `WebAssembly.Memory`. */
export interface MemorySource {
  readonly buffer: ArrayBufferLike;
}

/** False too for a typed array whose buffer is gone. */
export function isMemorySource(value: unknown): value is MemorySource {
  try {
    return !!new DataView((value as MemorySource).buffer);
  } catch {
    return false;
  }
}

/**
 * Cached typed arrays over one memory. Asking a `WebAssembly.Memory` for its buffer costs many
 * times an access, so it is asked only when the cache is too short. That one test covers all
 * growth: an ordinary buffer detaches, leaving length 0, and the arrays over a shared or resizable
 * one keep their length.
 */
export class LinearMemory {
  // Declared only, so that each property holds one kind of object from its first store.
  declare data: DataView;
  declare u8: Uint8Array;
  declare i8: Int8Array;
  declare u16: Uint16Array;
  declare i16: Int16Array;
  declare u32: Uint32Array;
  declare i32: Int32Array;
  declare u64: BigUint64Array;
  declare i64: BigInt64Array;
  declare f32: Float32Array;
  declare f64: Float64Array;
  declare isShared: boolean;
  /** Present if the memory checker watches this memory. */
  declare readonly check: AccessCheck | undefined;

  constructor(
    readonly source: MemorySource,
    /** The module's own search for a NUL, if it has one: the index, or -1. */
    readonly findNul?: (address: number, max: number) => number,
  ) {
    this.check = accessCheckOf(source);
    this.cache(source.buffer);
  }

  /** The size in bytes, as it is now. */
  refresh(): number {
    const { buffer } = this.source;
    // A resizable buffer stays the same object as it grows.
    if (buffer !== this.u8.buffer || buffer.byteLength > this.u8.length) this.cache(buffer);
    return this.u8.length;
  }

  /** Whether an address means the same in both, as when one memory is attached twice. */
  isSameAs(other: LinearMemory): boolean {
    return this === other || this.source.buffer === other.source.buffer;
  }

  /**
   * Checks that `size` bytes at `address` exist, and returns the address unsigned. Afterwards the
   * cached arrays reach them.
   */
  checkRange(address: Address, size: number): number {
    if (
      typeof address === "number" &&
      address >>> 0 === address &&
      address + size < this.u8.length
    ) {
      return address;
    }
    return +checkRangeAfresh(this, address, size);
  }

  private cache(buffer: ArrayBufferLike): void {
    const fit = (size: number): number => Math.floor(buffer.byteLength / size);
    const cached = {
      isShared: !(buffer instanceof ArrayBuffer),
      data: new DataView(buffer),
      u8: new Uint8Array(buffer, 0, fit(1)),
      i8: new Int8Array(buffer, 0, fit(1)),
      u16: new Uint16Array(buffer, 0, fit(2)),
      i16: new Int16Array(buffer, 0, fit(2)),
      u32: new Uint32Array(buffer, 0, fit(4)),
      i32: new Int32Array(buffer, 0, fit(4)),
      u64: new BigUint64Array(buffer, 0, fit(8)),
      i64: new BigInt64Array(buffer, 0, fit(8)),
      f32: new Float32Array(buffer, 0, fit(4)),
      f64: new Float64Array(buffer, 0, fit(8)),
    } satisfies Partial<LinearMemory>;
    // Not enumerable, or a tool that walks a slice's properties would walk all memory ten times.
    for (const [name, value] of Object.entries(cached))
      Object.defineProperty(this, name, { value, writable: true });
  }
}

const checkRangeAfresh = /* @__PURE__ */ outOfLine(
  (memory: LinearMemory, given: Address, size: number): number => {
    const address = toAddress(given);
    const memorySize = memory.refresh();
    const isAddress = Number.isSafeInteger(address) && address >= 0;
    if (isAddress && address + size <= memorySize) return address;
    const hint =
      typeof given === "object" && given !== null ? " (for a view's, use addressOf)" : "";
    const reason = isAddress ? "" : `that is not an address${hint}, and `;
    throw new BoundsError(
      "OUT_OF_BOUNDS",
      `cannot access ${count(size, "byte")} at ${hex(address)}: ${reason}the memory has ${count(memorySize, "byte")}`,
      { address, size, memorySize },
    );
  },
);

/** WebAssembly returns addresses from 2 GiB up as negative numbers, and wasm64 ones as bigints. */
export function toAddress(value: Address): number {
  if (typeof value === "bigint") return Number(value);
  return typeof value === "number" && (value | 0) === value ? value >>> 0 : value;
}

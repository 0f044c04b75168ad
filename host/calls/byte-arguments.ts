// A typed array or a buffer that is given for a pointer, and passed as the bytes that it holds.

import { ValueError } from "../errors.js";
import type { PointerLayout } from "../layout/model.js";
import { scalarBehind, u8 } from "../layout/scalars.js";
import { dataOf, isBytes, type Bytes } from "../memory/any-bytes.js";
import type { LinearMemory } from "../memory/linear-memory.js";
import { isNativeNumber, typedArrayFor } from "../memory/values/typed-arrays.js";
import { revived } from "./anchor.js";
import { lendNothing, refuseLostBuffer } from "./copy-back.js";
import type { Temporaries } from "./temporaries.js";
import { isWholeLength } from "./text-arguments.js";

/** Of what `void *` points to: enough for any number. */
const UNTYPED_ALIGN = 8;

/** Gives the address of the bytes, or undefined for a value that the pointer does not take as bytes. */
export type ByteLender = (value: unknown, extent: unknown) => number | undefined;

export function byteLender(
  temporaries: Temporaries,
  type: PointerLayout,
  label: string,
): ByteLender | undefined {
  if (type.to === "data" && !type.access) return undefined;
  const { to, target, access } = type;
  const element = target ?? u8;
  if (!isNativeNumber(element)) return undefined;
  const { lease, loans, heap } = temporaries;
  const isUntyped = to === "data" && !target;
  const align = isUntyped ? UNTYPED_ALIGN : element.size;
  const { size } = element;
  // The elements are copied as they are, since making a view of their bytes takes several times as long.
  const Native = typedArrayFor(element) as unknown as Uint8ArrayConstructor;
  const cellsName = scalarBehind(element)!.name as "u8";
  const cellsOf = (memory: LinearMemory): Uint8Array => memory[cellsName];

  /** The memory checker must not be blind to a read of the NUL, where the call gives the length. */
  function needsNul(length: number, extent: unknown): boolean {
    return to === "string" && !(temporaries.memory.check && isWholeLength(extent, length));
  }

  function lend(value: Uint8Array, extent: unknown): number {
    const earlier = access === "mut" && loans.find(value, overlap);
    if (earlier) return earlier.address + offsetWithin(earlier.value as Uint8Array, value, label);
    const { length } = value;
    if (length === 0 && target) return lendNothing(temporaries, type, target, label);
    const hasNul = needsNul(length, extent);
    const address = temporaries.push(element, length * size + Number(hasNul), align);
    const [cells, start] = [cellsOf(lease.open(address)), address / size];
    cells.set(value, start);
    if (hasNul) cells[start + length] = 0;
    if (access !== "mut") return address;
    const settle = (): void => {
      if (value.length < length) throw refuseLostBuffer(label);
      if (length > 0) value.set(cellsOf(lease.open(address)).subarray(start, start + length));
    };
    return loans.add({ value, address, settle });
  }

  function fits(value: Bytes): boolean {
    const { BYTES_PER_ELEMENT = 1, [Symbol.toStringTag]: tag } = value as Uint8Array;
    return isUntyped || (size === 1 ? BYTES_PER_ELEMENT === 1 : tag === Native.name);
  }

  return (given, extent) => {
    // One in the module's own memory comes as an anchor, and an empty one may have lost its buffer.
    if (given instanceof Native && given.length > 0) return lend(given, extent);
    const value = revived(given);
    if (typeof value !== "object" || !isBytes(value) || !fits(value)) return undefined;
    const { buffer, byteOffset, byteLength } = dataOf(value);
    if (buffer !== heap.memory.buffer)
      return lend(new Native(buffer as ArrayBuffer, byteOffset, byteLength / size), extent);
    temporaries.memory.check?.("pass", byteOffset, byteLength);
    return byteOffset;
  };
}

function overlap(a: object, b: ArrayBufferView): boolean {
  if (!ArrayBuffer.isView(a) || a.buffer !== b.buffer) return false;
  const end = Math.min(a.byteOffset + a.byteLength, b.byteOffset + b.byteLength);
  return Math.max(a.byteOffset, b.byteOffset) < end;
}

/** Two copies of the same bytes would undo each other's changes, so they must share one. */
function offsetWithin(outer: ArrayBufferView, inner: ArrayBufferView, label: string): number {
  const offset = inner.byteOffset - outer.byteOffset;
  if (offset >= 0 && offset + inner.byteLength <= outer.byteLength) return offset;
  throw new ValueError(
    "INVALID_VALUE",
    `${label} overlaps an earlier argument, and the function may write to both: put the bytes in the module's memory with heap.allocSlice`,
    { target: label },
  );
}

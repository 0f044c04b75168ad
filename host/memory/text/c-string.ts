// Finding and reading C strings in linear memory.

import { StringError, ValueError } from "../../errors.js";
import { isCount } from "../../layout/limits.js";
import { count, hex, show } from "../../phrases.js";
import type { Address, LinearMemory } from "../linear-memory.js";
import { bufferMethodsFor } from "./buffer-methods.js";
import { FEW, fewUnits } from "./utf8-loops.js";
import { decodeUtf8, type TextOptions } from "./utf8.js";

export interface CStringOptions extends TextOptions {
  /** Look for the NUL in at most this many bytes. */
  readonly maxBytes?: number;
}

/** A string that ends within this many bytes is found sooner by a loop than by a call. */
const SHORT = 96;

/** The bytes before the NUL. `address` has been checked. */
export function measureCString(memory: LinearMemory, address: number, maxBytes?: number): number {
  const length = searchForNul(memory, address, maxBytes);
  memory.check?.("read", address, length + 1);
  return length;
}

function searchForNul(memory: LinearMemory, address: number, maxBytes?: number): number {
  if (maxBytes !== undefined && !isCount(maxBytes)) {
    throw new ValueError("INVALID_VALUE", `maxBytes must be a whole number, not ${show(maxBytes)}`);
  }
  const max = maxBytes ?? Infinity;
  let length = findNul(memory, address, Math.min(max, memory.u8.length - address));
  if (length >= 0) return length;

  // Another thread may have grown the memory, and the string with it.
  const searched = Math.min(max, memory.refresh() - address);
  length = findNul(memory, address, searched);
  if (length >= 0) return length;
  const where =
    searched === max ? `in its first ${count(max, "byte")}` : "before the end of memory";
  throw new StringError("UNTERMINATED", `the C string at ${hex(address)} has no NUL ${where}`, {
    address,
    searched,
  });
}

export function readCString(
  memory: LinearMemory,
  given: Address,
  options?: CStringOptions,
): string | null {
  if (given === 0) return null;
  const address = memory.checkRange(given, 1);
  if (address === 0) return null;
  const isPlain = options?.maxBytes === undefined && memory.check === undefined;
  const short = isPlain ? shortAscii(memory.u8, address) : undefined;
  if (short !== undefined) return short;
  const length = measureCString(memory, address, options?.maxBytes);
  return decodeUtf8(memory.u8, address, address + length, options?.lossy ?? false);
}

/** The commonest kind of string, which is measured and checked in one pass. */
function shortAscii(bytes: Uint8Array, address: number): string | undefined {
  if (address + FEW >= bytes.length) return undefined;
  for (let length = 0; length <= FEW; length++) {
    const byte = bytes[address + length]!;
    if (byte === 0) return fewUnits(bytes, address, length);
    if (byte >= 0x80) break;
  }
  return undefined;
}

function findNul(memory: LinearMemory, address: number, max: number): number {
  const { u8, data } = memory;
  const near = findNulByWords(data, address, Math.min(max, SHORT));
  if (near >= 0 || max <= SHORT) return near;
  // In a checked module, that search would report what the caller is about to.
  if (memory.findNul && !memory.check) return memory.findNul(address, max);
  // Its search cannot be bounded.
  const buffer = address + max === u8.length ? bufferMethodsFor(u8) : undefined;
  if (!buffer) return findNulByWords(data, address, max);
  const found = buffer.indexOf(u8, 0, address);
  return found < 0 ? found : found - address;
}

function findNulByWords(data: DataView, address: number, max: number): number {
  let index = 0;
  while (index + 4 <= max && !hasZeroByte(data.getInt32(address + index, true))) index += 4;
  for (; index < max; index++) if (data.getUint8(address + index) === 0) return index;
  return -1;
}

/** Taking 1 from each byte sets a top bit that was clear only where there was a zero to borrow from. */
function hasZeroByte(word: number): boolean {
  return ((word - 0x01010101) & ~word & 0x80808080) !== 0;
}

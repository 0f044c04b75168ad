// How an address is worded beside a block.

import { count, hex } from "../../../phrases.js";
import type { HeapBlock } from "./block.js";

/** Where the `size` bytes at `address` lie. */
export function describePosition(address: number, size: number, block: HeapBlock): string {
  const end = block.address + block.size;
  const bytes = (amount: number): string => count(amount, "byte");
  const which = `a ${block.freedAt ? "freed " : ""}block of ${bytes(block.size)} at ${hex(block.address)}`;
  if (address < block.address) return `${bytes(block.address - address)} before ${which}`;
  if (address >= end) return `${bytes(address - end)} after ${which}`;
  if (address + size > end) return `which ends ${bytes(address + size - end)} after ${which}`;
  return `${bytes(address - block.address)} into ${which}`;
}

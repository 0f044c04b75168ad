// The bytes that a call of the C library goes through.

import type { LibraryCall, Span } from "../../frames/library.js";

/** How many there are from the span's pointer on. */
export function sizeOfSpan(
  bytes: Uint8Array,
  { unit }: LibraryCall,
  { extent }: Span,
  pointer: number,
  limit: number,
  source: number,
): number {
  const lengthAt = (address: number, most: number): number => {
    let [at, length] = [address, 0];
    for (; length < most && at + unit <= bytes.length; at += unit, length++)
      if (!bytes[at] && (unit === 1 || !(bytes[at + 1]! | bytes[at + 2]! | bytes[at + 3]!))) break;
    return length;
  };
  switch (extent) {
    case "count":
      return unit * limit;
    case "before":
    case "after":
      return unit * Math.min(lengthAt(pointer, limit) + 1, limit);
    case "source":
      return unit * (lengthAt(source, limit) + 1);
    case "joined":
      return unit * (lengthAt(pointer, Infinity) + lengthAt(source, limit) + 1);
  }
}

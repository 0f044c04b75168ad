// Whole values to and from linear memory. A write that fails changes no byte.

import { BoundsError } from "../../errors.js";
import { array } from "../../layout/arrays.js";
import { oncePerType } from "../../layout/once-per-type.js";
import { flexibleField } from "../../layout/fields.js";
import type { Layout } from "../../layout/model.js";
import { count, hex } from "../../phrases.js";
import { lengthOf } from "./codec.js";
import { Draft } from "./draft.js";
import type { Lease } from "../lease.js";
import { isReference } from "../place.js";
import { refuseValue } from "./refusals.js";
import type { Codec } from "./scalar-codec.js";

/** Any number of a type, as one type. */
export const elementsOf: (element: Layout) => Layout = /* @__PURE__ */ oncePerType((element) =>
  array(element),
);

/** The bytes that `value` takes: the type's size, or more for the elements of a flexible array. */
export function sizeWith(type: Layout, value: unknown): number {
  if (type.kind === "array" && type.flexible) return (lengthOf(value) ?? 0) * type.element.size;
  const tail = flexibleField(type);
  if (!tail || isReference(value)) return type.size;
  const elements = (value as Record<string, unknown> | null | undefined)?.[tail.name];
  return Math.max(type.size, tail.offset + sizeWith(tail.type, elements));
}

/** The bytes that every value of a type has. A flexible array may start in the tail padding. */
export function fixedSize(type: Layout): number {
  return flexibleField(type)?.offset ?? type.size;
}

/** The bytes from `address` to the end of the lease's block, or without one, to no end. */
function roomAt({ owner }: Lease, address: number): number {
  return owner ? owner.address + owner.size - address : Infinity;
}

export function checkRoom(lease: Lease, address: number, size: number): void {
  const room = roomAt(lease, address);
  if (size <= room) return;
  const message = `cannot view ${count(size, "byte")} at ${hex(address)}: its block ends after ${room}`;
  throw new BoundsError("OUT_OF_BOUNDS", message, { address, size, room });
}

/** Stores a compound value, once all of it is known to fit. */
export function writeWhole(
  type: Layout,
  codec: Codec,
  lease: Lease,
  address: number,
  value: unknown,
): void {
  const size = sizeWith(type, value);
  if (size > roomAt(lease, address))
    throw refuseValue(value, type.name, "no more elements than its block has room for");
  lease.open(address).checkRange(address, size);

  const draft = new Draft(type, codec, value, size, lease.memory, address);
  // A getter in the value may have ended the lease, or grown the memory.
  lease.openTo("write", address, size);
  draft.storeAt(address);
}

// How large a type's plain value is. Members that share bytes are each read in full, so a union of
// two unions, 40 deep, is four bytes in memory and a million million numbers as a value.

import { ValueError } from "../errors.js";
import type { Field, Layout } from "../layout/model.js";
import { count } from "../phrases.js";

/** A value may have this many parts, and some more for each of its bytes. */
const MAX_PARTS = 2 ** 22;
const MAX_PARTS_PER_BYTE = 64;

const counts = /* @__PURE__ */ new WeakMap<Layout, number>();

/** The most objects, arrays and numbers that one value of the type is made of. */
export function partCount(type: Layout): number {
  let known = counts.get(type);
  if (known === undefined) counts.set(type, (known = 1 + partsInside(type)));
  return known;
}

function partsInside(type: Layout): number {
  const sum = (fields: readonly Field[]): number =>
    fields.reduce((total, field) => total + partCount(field.type), 0);
  switch (type.kind) {
    case "array":
      return type.length && type.length * partCount(type.element);
    case "struct":
    case "union":
      return sum(type.fields);
    case "tagged":
      return type.variants.reduce((most, { fields }) => Math.max(most, sum(fields)), 0);
    default:
      return 0;
  }
}

/** Whether `length` values of the type have far more parts than their bytes account for. */
export function hasTooManyParts(type: Layout, length = 1): boolean {
  return length * (partCount(type) - MAX_PARTS_PER_BYTE * type.size) > MAX_PARTS;
}

export function checkPartCount(type: Layout, length = 1): void {
  if (!hasTooManyParts(type, length)) return;
  const name = length === 1 ? type.name : `${type.name}[${length}]`;
  const [size, parts] = [type.size * length, partCount(type) * length];
  const message = `${name} is too large as a plain value: its ${count(size, "byte")} would make ${parts} parts. Reach the ones you need through a view`;
  throw new ValueError("INVALID_VALUE", message, { type: name, size, parts });
}

// Types whose alignment was set from outside, as an attribute on a typedef sets it. Their size
// stays, so it may not be a multiple of the alignment.

import { checkAlignment, checkLayout, invalidLayout } from "./limits.js";
import { isRecord, type AnyRecord, type EnumLayout, type Layout } from "./model.js";
import { readOnly } from "./read-only.js";
import { placedRecord } from "./records.js";

/**
 * The same struct, union or enum with exactly this alignment, and the size that it had.
 * @example withAlignment(Base, 16) // typedef Base Wide __attribute__((aligned(16)));
 */
export function withAlignment<T extends AnyRecord | EnumLayout>(type: T, align: number): T {
  checkLayout(type, "the type to align");
  const given: Layout = type;
  checkAlignment(align, `the alignment of ${given.name}`);
  if (given.kind === "enum") return readOnly({ ...type, align });
  if (!isRecord(given)) {
    throw invalidLayout(
      `withAlignment takes a struct, union or enum; for a member of ${(given as Layout).name}, use aligned`,
    );
  }
  const data = { ...given, align };
  delete data.alignInferred;
  return placedRecord(data) as T;
}

/** The alignment that a type can have by its own declaration, with no typedef to change it. */
export function ownAlignment(type: Layout): number {
  if (type.kind === "enum") return type.base.align;
  if (!isRecord(type) || type.size % type.align === 0) return type.align;
  let align = type.fields.reduce((largest, field) => Math.max(largest, field.type.align), 1);
  while (type.size % align !== 0) align /= 2;
  return align;
}

/** The type as its own declaration gives it. */
export function withOwnAlignment<T extends Layout>(type: T): T {
  const align = ownAlignment(type);
  return align === type.align ? type : withAlignment(type as T & AnyRecord, align);
}

// Finding one's way among the entries that describe types.

import { ModuleError } from "../../errors.js";
import { MAX_DEPTH } from "../../layout/limits.js";
import { Attribute, Tag } from "./constants.js";
import type { Entry } from "./entries.js";

export const TYPE_TAGS: ReadonlySet<number> = new Set(Object.values(Tag));

/** Entries that stand for another type, and have its members. */
const TRANSPARENT: readonly number[] = [
  Tag.typedef,
  Tag.templateAlias,
  Tag.immutable,
  Tag.const,
  Tag.volatile,
  Tag.restrict,
  Tag.atomic,
];

export function isRecordEntry({ tag }: Entry): boolean {
  return tag === Tag.struct || tag === Tag.union || tag === Tag.class;
}

/** A struct, union or enum. */
export function isNameable(entry: Entry): boolean {
  return isRecordEntry(entry) || entry.tag === Tag.enumeration;
}

/** A pointer or a reference. */
export function isPointer({ tag }: Entry): boolean {
  return tag === Tag.pointer || tag === Tag.reference || tag === Tag.rvalueReference;
}

export function isTypedef({ tag }: Entry): boolean {
  return tag === Tag.typedef || tag === Tag.templateAlias;
}

/** `_Atomic`, or a typedef with an alignment: it may change the size or alignment of its type. */
export function isAdjustment(entry: Entry): boolean {
  return entry.tag === Tag.atomic || (isTypedef(entry) && entry.has(Attribute.alignment));
}

/** The type of an entry, past typedefs and qualifiers. Undefined is `void`. */
export function typeOf(entry: Entry): Entry | undefined {
  return follow(entry, () => false);
}

/** The same, but only as far as the first adjustment. This is the type to lay out. */
export function adjustedTypeOf(entry: Entry): Entry | undefined {
  return follow(entry, isAdjustment);
}

function follow(entry: Entry, stopsAt: (type: Entry) => boolean): Entry | undefined {
  let type = entry.target(Attribute.type);
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    if (type?.has(Attribute.signature)) type = type.target(Attribute.signature);
    else if (type && TRANSPARENT.includes(type.tag) && !stopsAt(type))
      type = type.target(Attribute.type);
    else return type;
  }
  throw tooDeep(entry);
}

/** The members that take space in each value. C++ lists its static members beside them. */
export function dataMembers(record: Entry): Entry[] {
  const isData = (child: Entry): boolean =>
    child.tag === Tag.member && !child.has(Attribute.declaration);
  return record.children.filter((child) => isData(child) || child.tag === Tag.inheritance);
}

export function tooDeep(entry: Entry): ModuleError {
  const message = `${entry.name ?? "a type"} is cyclic, or nests types more than ${MAX_DEPTH} deep`;
  return new ModuleError("UNSUPPORTED", message, { position: entry.offset, limit: MAX_DEPTH });
}

/** Undefined for a flexible array, which has no count or a count of -1. */
export function lengthOf(subrange: Entry): number | undefined {
  const length =
    subrange.number(Attribute.count) ?? (subrange.number(Attribute.upperBound) ?? NaN) + 1;
  return length >= 0 ? length : undefined;
}

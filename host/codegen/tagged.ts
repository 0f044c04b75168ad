// Tagged unions: as arguments for `taggedUnion`, and as the structs and unions that C would use.

import { LayoutError } from "../errors.js";
import { alignUp } from "../layout/limits.js";
import type { AnyRecord, Field, ScalarLayout, TaggedLayout } from "../layout/model.js";
import { placedRecord } from "../layout/records.js";
import { startBit } from "../layout/rows.js";
import { enumeration, opaque, scalarBehind } from "../layout/scalars.js";
import { taggedUnion } from "../layout/tagged.js";
import { inAddressOrder, placeFields, plainSlot, type Slot } from "./declaration.js";

type Tagged = TaggedLayout<unknown>;

export interface TaggedDeclaration {
  /** Whether all variants start at one offset after the tag, as `#[repr(C)]` has it. */
  readonly isReprC: boolean;
  readonly align?: number;
  /** The members of each variant. */
  readonly cases: readonly (readonly Slot[])[];
}

/** Undefined where `taggedUnion` cannot give this layout. */
export function findTaggedDeclaration(type: Tagged): TaggedDeclaration | undefined {
  const { tag, variants } = type;
  const tags = new Set(variants.map(({ discriminant }) => discriminant));
  if (tag.offset !== 0 || tags.size !== variants.length) return undefined;

  const sorted = variants.map(({ fields }) => inAddressOrder(fields));
  const plain = sorted.map((fields) => fields.map(plainSlot));
  const padded = sorted.map((fields) =>
    placeFields({ ...type, kind: "struct", fields: [tag, ...fields] }, {})?.slice(1),
  );
  const candidates = [
    { isReprC: true, cases: plain },
    { isReprC: false, cases: plain },
    ...(padded.every((slots) => slots !== undefined) ? [{ isReprC: false, cases: padded }] : []),
  ];
  return candidates
    .flatMap((candidate) => [candidate, { ...candidate, align: type.align }])
    .find((candidate) => reproduces(candidate, type));
}

/**
 * `taggedUnion` cannot pack, so a field that is more aligned than the whole becomes bytes. Older
 * versions of Rust align a 128-bit integer to 8.
 */
export function withoutOverAligned(type: Tagged): Tagged {
  const { align } = type;
  const lower = (field: Field): Field => {
    if (field.type.align <= align || field.bits || field.name === "") return field;
    const reason = `it is aligned to only ${align} here`;
    return { ...field, type: opaque(field.type.name, field.size, align, reason) };
  };
  const variants = type.variants.map((each) => ({ ...each, fields: each.fields.map(lower) }));
  return { ...type, variants };
}

export function tagScalar({ tag }: Tagged): ScalarLayout<number | bigint> {
  return scalarBehind(tag.type) as ScalarLayout<number | bigint>;
}

function reproduces({ isReprC, align, cases }: TaggedDeclaration, type: Tagged): boolean {
  const members = cases.map((slots) =>
    Object.fromEntries(slots.map(({ member }, index) => [`member${index}`, member])),
  );
  let made: Tagged;
  try {
    made = taggedUnion(
      type.name,
      Object.fromEntries(members.map((each, index) => [`variant${index}`, each])),
      { repr: isReprC ? ["C", tagScalar(type)] : tagScalar(type), align },
    );
  } catch (error) {
    if (error instanceof LayoutError) return false;
    throw error;
  }
  const measure = ({ size, align, variants }: Tagged): string =>
    JSON.stringify([
      size,
      align,
      variants.map(({ fields }) => inAddressOrder(fields).map(startBit)),
    ]);
  return measure(made) === measure(type);
}

/**
 * `struct { tag; union { A; B } }` where the variants can all start at one offset, and otherwise
 * `union { tag; A; B }`, with the tag repeated in each variant.
 */
export function taggedAsRecord(type: Tagged): AnyRecord {
  const { name, size, align, variants } = type;
  const values = Object.fromEntries(variants.map((each) => [each.name, each.discriminant]));
  const tag = { ...type.tag, type: enumeration(`${name}.Tag`, tagScalar(type), values) };
  const filled = variants.filter(({ fields }) => fields.length > 0);
  const all = filled.flatMap(({ fields }) => fields);
  const base = all.reduce((least, { offset }) => Math.min(least, offset), size);
  const isReprC = base >= tag.offset + tag.size && base % alignmentOf(all, align) === 0;

  const bodies = filled.map((variant, index) => {
    const fields = isReprC
      ? variant.fields.map((field) => ({ ...field, offset: field.offset - base }))
      : [tag, ...variant.fields];
    const body = around("struct", `${name}.${variant.name}`, fields, align);
    const isUsable = variant.name !== "" && variant.name !== tag.name;
    return fieldOf(isUsable ? variant.name : `${variant.name}_${index}`, body, 0);
  });
  if (!isReprC) {
    const fields = tag.offset === 0 ? [tag, ...bodies] : bodies;
    return placedRecord({ kind: "union", name, size, align, fields });
  }
  const payload = fieldOf("", around("union", name, bodies, align), base);
  const fields = bodies.length > 0 ? [tag, payload] : [tag];
  return placedRecord({ kind: "struct", name, size, align, fields });
}

/** The smallest record that holds these fields where they are. */
function around(
  kind: AnyRecord["kind"],
  name: string,
  fields: readonly Field[],
  maxAlign: number,
): AnyRecord {
  const align = alignmentOf(fields, maxAlign);
  const end = fields.reduce((last, { offset, size }) => Math.max(last, offset + size), 0);
  return placedRecord({ kind, name, size: alignUp(end, align), align, fields });
}

function alignmentOf(fields: readonly Field[], maxAlign: number): number {
  const largest = fields.reduce((most, { type }) => Math.max(most, type.align), 1);
  return Math.min(largest, maxAlign);
}

function fieldOf(name: string, type: AnyRecord, offset: number): Field {
  return { name, type, offset, size: type.size };
}

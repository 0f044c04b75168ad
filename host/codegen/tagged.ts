// Tagged unions as arguments for `taggedUnion`.

import { LayoutError } from "../errors.js";
import type { Field, TaggedLayout } from "../layout/model.js";
import { startBit } from "../layout/rows.js";
import { opaque } from "../layout/scalars.js";
import { tagScalar } from "../layout/tagged-record.js";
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

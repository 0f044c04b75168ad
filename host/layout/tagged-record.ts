// A tagged union as the structs and unions that C would use for it.

import { alignUp } from "./limits.js";
import type { AnyRecord, Field, ScalarLayout, TaggedLayout } from "./model.js";
import { placedRecord } from "./records.js";
import { enumeration, scalarBehind } from "./scalars.js";

type Tagged = TaggedLayout<unknown>;

export function tagScalar({ tag }: Tagged): ScalarLayout<number | bigint> {
  return scalarBehind(tag.type) as ScalarLayout<number | bigint>;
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

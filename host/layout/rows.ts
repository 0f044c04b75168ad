import type { Field } from "./model.js";

/** One line in the picture of a type: a field, or bits that no field uses. */
export type Row =
  | { readonly kind: "field"; readonly field: Field }
  | { readonly kind: "hole" | "tail"; readonly startBit: number; readonly bitCount: number };

export function startBit(field: Field): number {
  return field.offset * 8 + (field.bits?.offset ?? 0);
}

export function bitCount(field: Field): number {
  return field.bits?.width ?? field.size * 8;
}

/** Fields in address order, with the holes between them and the padding up to `size`. */
export function rowsOf(fields: readonly Field[], size: number): Row[] {
  const rows: Row[] = [];
  let endBit = 0;
  for (const field of fields.toSorted((a, b) => startBit(a) - startBit(b))) {
    const start = startBit(field);
    if (start > endBit) rows.push({ kind: "hole", startBit: endBit, bitCount: start - endBit });
    rows.push({ kind: "field", field });
    endBit = Math.max(endBit, start + bitCount(field));
  }
  if (endBit < size * 8) rows.push({ kind: "tail", startBit: endBit, bitCount: size * 8 - endBit });
  return rows;
}

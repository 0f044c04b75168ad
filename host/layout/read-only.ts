import type { Layout } from "./model.js";

/** Every bounds check trusts these. */
const MEASURES = ["size", "align", "length", "element", "fields", "tag", "variants"];

/** The same layout, whose measures cannot be assigned. It is not frozen: views keep a plan on it. */
export function readOnly<T extends Layout>(type: T): T {
  for (const key of MEASURES)
    if (key in type) Object.defineProperty(type, key, { writable: false });
  const layout: Layout = type;
  if ("fields" in layout) freezeAll(layout.fields);
  if (layout.kind === "tagged") {
    Object.freeze(layout.tag);
    for (const { fields } of freezeAll(layout.variants)) freezeAll(fields);
  }
  return type;
}

function freezeAll<T>(parts: readonly T[]): readonly T[] {
  for (const part of parts) Object.freeze(part);
  return Object.freeze(parts);
}

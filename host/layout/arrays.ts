import { checkCount, checkLayout, invalidLayout } from "./limits.js";
import type { ArrayLayout, CharsLayout, Layout } from "./model.js";
import { readOnly } from "./read-only.js";

/**
 * An inline array. Without a length it is a flexible array member, which may only end a struct.
 * @example array(array(f32, 4), 3) // float[3][4]
 */
export function array<Element extends Layout>(
  element: Element,
  length?: number,
): ArrayLayout<Element> {
  checkLayout(element, "an array's element");
  if (isFlexible(element)) throw invalidLayout("only an array's first dimension can be flexible");
  if (element.size % element.align !== 0) {
    throw invalidLayout(
      `an array cannot hold ${element.name}: its size, ${element.size}, is not a multiple of its alignment, ${element.align}`,
    );
  }
  const flexible = length === undefined;
  const name = arrayName(element, flexible ? "[]" : `[${length}]`);
  checkCount(length ?? 0, `the length of ${name}`);
  const size = element.size * (length ?? 0);
  checkCount(size, `the size of ${name}`);
  return readOnly({
    kind: "array",
    name,
    size,
    align: element.align,
    element,
    length: length ?? 0,
    flexible,
  });
}

/** `char[length]`, read and written as a string. Text that fills it has no NUL. */
export function chars(length: number): CharsLayout {
  checkCount(length, "the length of a char array");
  return readOnly({ kind: "chars", name: `char[${length}]`, size: length, align: 1 });
}

export function isFlexible(type: Layout): boolean {
  return type.kind === "array" && type.flexible;
}

/** Dimensions read from the outside in, as in C. */
function arrayName(element: Layout, dimension: string): string {
  const hasDimensions = element.kind === "array" || element.kind === "chars";
  if (!hasDimensions) return element.name + dimension;
  return element.name.replace(/(\[\d+\])+$/, (inner) => dimension + inner);
}

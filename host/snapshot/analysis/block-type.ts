// How a type fills a block: as one value, as an array of them, or with a tail that takes the rest.

import { array, chars } from "../../layout/arrays.js";
import { flexibleField } from "../../layout/fields.js";
import { isRecord, type ArrayLayout, type Field, type Layout } from "../../layout/model.js";
import { withOwnAlignment } from "../../layout/realign.js";
import { placedRecord } from "../../layout/records.js";
import type { BlockKind, SnapshotBlock } from "../block-list.js";

export const C_STRING = "C string";

export interface Typed {
  readonly address: number;
  readonly type: Layout;
}

export function isText({ type }: BlockKind): boolean {
  return type === C_STRING || type === "string";
}

/** The array that ends a struct and may be longer than it says. Older C declares it as `[1]`. */
export function tailOf(
  layout: Layout,
  isInferred: boolean,
): (Field & { type: ArrayLayout }) | undefined {
  const last = layout.kind === "struct" ? layout.fields.at(-1) : undefined;
  const isHack = isInferred && last?.type.kind === "array" && last.type.length === 1;
  const tail = isHack ? (last as Field & { type: ArrayLayout }) : flexibleField(layout);
  return tail?.type.element.size ? tail : undefined;
}

/** How many values there are in a block. Bytes that are left over show that it is no array. */
export function countIn(size: number, layout: Layout): number {
  if (layout.size === 0 || layout.size > size) return 0;
  return size % layout.size === 0 ? size / layout.size : 1;
}

/** All of a block's value as one type, and where it starts. */
export function valueOfBlock(block: SnapshotBlock): Typed | undefined {
  const { layout, header = 0 } = block;
  const [address, size] = [block.address + header, block.size - header];
  if (isText(block)) return size > 0 ? { address, type: chars(size) } : undefined;
  const count = layout ? countIn(size, layout) : 0;
  if (!layout || count === 0) return undefined;
  const tail = tailOf(layout, !!block.inferred);
  if (!tail || !isRecord(layout))
    return { address, type: count > 1 ? array(withOwnAlignment(layout), count) : layout };
  const { element } = tail.type;
  const elements = array(element, Math.floor((size - tail.offset) / element.size));
  const fields = layout.fields.with(-1, { ...tail, type: elements, size: elements.size });
  return { address, type: placedRecord({ ...layout, size, fields }) };
}

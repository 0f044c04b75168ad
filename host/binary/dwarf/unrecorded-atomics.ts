// DWARF 4 has no word for `_Atomic`, which pads a struct of 3, 5, 6 or 7 bytes. All that shows of an
// array of those is a gap after it, and unnamed bit-fields leave the same gap. Either guess could
// misplace the elements, so such an array is read as bytes.

import { alignUp } from "../../layout/limits.js";
import { isRecord, type Field } from "../../layout/model.js";
import { measureAtomic, type Measure } from "../../layout/rules.js";
import { opaque } from "../../layout/scalars.js";
import { Attribute, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { isRust } from "./leaf-types.js";
import { dataMembers } from "./type-entries.js";

const REASON = "DWARF 4 does not say whether its elements are _Atomic; build with -gdwarf-5";

export function withDoubtfulArraysOpaque(record: Entry, whole: Measure, fields: Field[]): Field[] {
  if (record.unit.version >= 5 || isRust(record)) return fields;
  const isUnion = record.tag === Tag.union;
  return fields.map((field, index) => {
    const atomic = measureIfAtomic(field);
    if (!atomic || field.offset % atomic.align !== 0 || whole.size % atomic.align !== 0)
      return field;

    const next = isUnion ? undefined : fields[index + 1];
    const nextAlign = next ? alignmentOf(next, record) : whole.align;
    const nextOffset = next?.offset ?? whole.size;
    const end = isUnion
      ? fields.reduce((largest, { size }) => Math.max(largest, size), 0)
      : field.offset + field.size;
    const isExplained = alignUp(end, nextAlign) >= nextOffset;
    if (isExplained || field.offset + atomic.size > nextOffset) return field;
    return { ...field, size: atomic.size, type: opaque(field.type.name, atomic.size, 1, REASON) };
  });
}

/** Undefined unless the field is an array whose elements `_Atomic` would move. */
function measureIfAtomic({ type }: Field): Measure | undefined {
  let element = type;
  while (element.kind === "array") element = element.element;
  if (!isRecord(element) || type.size <= element.size) return undefined;
  const { size, align } = measureAtomic(element);
  return size === element.size ? undefined : { size: (type.size / element.size) * size, align };
}

function alignmentOf({ name, type }: Field, record: Entry): number {
  const member = dataMembers(record).find((each) => each.name === name);
  return Math.max(type.align, member?.number(Attribute.alignment) ?? 1);
}

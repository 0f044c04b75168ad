// What `_Atomic`, and an alignment on a typedef, make of a type. A number or a pointer stays as it
// is, since the offset of a member already says where it went.

import { isAlignment } from "../../layout/limits.js";
import { isRecord, type Layout } from "../../layout/model.js";
import { withAlignment } from "../../layout/realign.js";
import { placedRecord } from "../../layout/records.js";
import { measureAtomic } from "../../layout/rules.js";
import { opaque } from "../../layout/scalars.js";
import { Attribute, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { pathOf } from "./type-names.js";

/** `type` is what the adjustment applies to. */
export function adjustedType(adjustment: Entry, type: Layout): Layout {
  if (adjustment.tag === Tag.atomic) return atomicType(type);
  const align = adjustment.number(Attribute.alignment);
  if (!isAlignment(align) || !(isRecord(type) || type.kind === "enum")) return type;
  return withAlignment({ ...type, name: pathOf(adjustment) }, align);
}

export function atomicType(type: Layout): Layout {
  const { size, align } = measureAtomic(type);
  if (type.kind === "enum") return align === type.align ? type : withAlignment(type, align);
  if (type.kind === "opaque" && type.size > 0) return opaque(type.name, size, align, type.reason);
  if (!isRecord(type)) return type;
  // A call does not look inside it for a single number to pass.
  const name = `_Atomic(${type.name})`;
  return placedRecord({ ...type, name, size, align, indirect: true });
}

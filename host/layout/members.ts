// Attributes of a struct's members. They wrap one another: `anonymous(bits(u32, 3))`.

import { show } from "../phrases.js";
import { array } from "./arrays.js";
import { checkAlignment, checkLayout, invalidLayout, isCount } from "./limits.js";
import {
  isRecord,
  type ArrayLayout,
  type EnumLayout,
  type Layout,
  type Member,
  type ScalarLayout,
} from "./model.js";
import { scalarBehind, u8 } from "./scalars.js";

/**
 * A bit-field. One of width 0 has no value: it moves the next member to a new unit of `type`.
 * @example struct("Flags", { kind: bits(u32, 4), offset: bits(i32, 12) })
 */
export function bits<T extends ScalarLayout | EnumLayout>(type: T, width: 0): Member<T, false>;
export function bits<T extends ScalarLayout | EnumLayout>(type: T, width: number): Member<T, true>;
export function bits(type: ScalarLayout | EnumLayout, width: number): Member {
  checkLayout(type, "a bit-field's type");
  const widest = maxBitWidth(type);
  if (widest === 0) {
    throw invalidLayout(
      `a bit-field must be a bool, an enum or a little-endian integer, not ${type.name}`,
    );
  }
  if (!isCount(width) || width > widest) {
    throw invalidLayout(`a bit-field of ${type.name} has 0 to ${widest} bits, not ${show(width)}`);
  }
  return { kind: "member", type, named: width > 0, bitWidth: width };
}

/** The widest bit-field of this type, or 0 if it cannot be one. */
export function maxBitWidth(type: Layout): number {
  const scalar = type.kind === "pointer" ? undefined : scalarBehind(type);
  if (!scalar || scalar.encoding === "float" || scalar.bigEndian) return 0;
  return scalar.encoding === "bool" ? 1 : scalar.size * 8;
}

/** Raises a member's alignment, as `__attribute__((aligned(n)))` does. */
export function aligned<T extends Layout, Named extends boolean = true>(
  type: T | Member<T, Named>,
  align: number,
): Member<T, Named> {
  checkAlignment(align, "a member's alignment");
  const member = toMember(type, "an aligned member") as Member<T, Named>;
  return { ...member, minAlign: Math.max(align, member.minAlign ?? 1) };
}

/**
 * A member without a name; its key is only a label. The members of an anonymous struct or union
 * count as the parent's. An anonymous bit-field is padding.
 */
export function anonymous<T extends Layout>(type: T | Member<T>): Member<T, false> {
  const member = toMember(type, "an anonymous member") as Member<T>;
  if (member.bitWidth === undefined && !isRecord(member.type)) {
    throw invalidLayout(
      `only a struct, union or bit-field can be anonymous, not ${member.type.name}`,
    );
  }
  return { ...member, named: false };
}

/** Bytes that belong to no field. Its key is only a label. */
export function padding(size: number): Member<ArrayLayout, false> {
  return { kind: "member", type: array(u8, size), named: false };
}

export function toMember(type: Layout | Member, what: string): Member {
  if (type?.kind === "member") return type;
  checkLayout(type, what);
  return { kind: "member", type, named: true };
}

// The types that contain no other: numbers and enums.

import { isAlignment } from "../../layout/limits.js";
import type { Layout, OpaqueLayout, ScalarLayout } from "../../layout/model.js";
import { withAlignment } from "../../layout/realign.js";
import { bool, enumeration, isInteger, opaque, scalarNamed } from "../../layout/scalars.js";
import { Attribute, CPP, Encoding, RUST, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { littleEndian } from "./forms.js";

const PREFIXES = new Map<number | undefined, string>([
  [Encoding.float, "f"],
  [Encoding.signed, "i"],
  [Encoding.signedChar, "i"],
  [Encoding.boolean, "u"],
  [Encoding.unsigned, "u"],
  [Encoding.unsignedChar, "u"],
  [Encoding.utf, "u"],
]);

export function isRust(entry: Entry): boolean {
  return entry.unit.root.number(Attribute.language) === RUST;
}

/** Zig gives C as its language. */
export function isZig(entry: Entry): boolean {
  return String(entry.unit.root.value(Attribute.producer)).startsWith("zig ");
}

export function isCpp(entry: Entry): boolean {
  return CPP.includes(entry.unit.root.number(Attribute.language) ?? 0);
}

export function baseType(entry: Entry, size: number): Layout {
  const encoding = entry.number(Attribute.encoding);
  if (encoding === Encoding.boolean && size === 1) return bool;
  const scalar = scalarNamed(`${PREFIXES.get(encoding)}${size * 8}`);
  if (scalar) return scalar;
  const name = entry.name ?? "number";
  if (encoding === Encoding.complex) return naturalOpaque(name, size, "a complex number", size / 2);
  return naturalOpaque(
    name,
    size,
    encoding === Encoding.float ? `a ${size * 8}-bit float` : "a number that linmem does not model",
  );
}

/** C lets an enum hold values that it does not name; Rust does not. */
export function enumType(
  entry: Entry,
  name: string,
  size: number,
  declaredBase: Layout | undefined,
): Layout {
  const enumerators = entry.children.filter((child) => child.tag === Tag.enumerator);
  const values = enumerators.map(
    (child) => [child.name ?? "", constantOf(child, Attribute.constValue) ?? 0n] as const,
  );
  const guessed = scalarNamed(`${values.some(([, value]) => value < 0n) ? "i" : "u"}${size * 8}`);
  const base =
    declaredBase && isInteger(declaredBase) && declaredBase.size === size ? declaredBase : guessed;
  if (!base || !isInteger(base)) return naturalOpaque(name, size, "an enum of an unusual size");
  const fitted = values.map(([key, value]) => [key, fit(base, value)] as const);
  const type = enumeration(name, base, Object.fromEntries(fitted), { open: !isRust(entry) });
  const align = entry.number(Attribute.alignment);
  return isAlignment(align) ? withAlignment(type, align) : type;
}

export function constantOf(entry: Entry, attribute: number): bigint | undefined {
  const value = entry.value(attribute);
  if (value instanceof Uint8Array) return littleEndian(value);
  return value === undefined || typeof value === "string" ? undefined : BigInt(value);
}

/** DWARF's constants do not say whether they are signed. Their type does. */
export function fit({ encoding, size }: ScalarLayout, value: bigint): bigint {
  return encoding === "signed" ? BigInt.asIntN(size * 8, value) : BigInt.asUintN(size * 8, value);
}

export function naturalOpaque(
  name: string,
  size: number,
  reason: string,
  align = size,
): OpaqueLayout {
  return opaque(name, size, isAlignment(align) && size % align === 0 ? align : 1, reason);
}

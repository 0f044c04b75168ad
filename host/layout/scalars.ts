import { checkAlignment, checkCount, invalidLayout } from "./limits.js";
import type { EnumLayout, Layout, OpaqueLayout, ScalarLayout, ScalarValue } from "./model.js";
import { readOnly } from "./read-only.js";
import { show } from "../phrases.js";

function scalar<V extends ScalarValue>(
  name: string,
  encoding: ScalarLayout["encoding"],
  size: number,
): ScalarLayout<V> {
  return readOnly({ kind: "scalar", name, size, align: size, encoding, bigEndian: false });
}

export const bool = /* @__PURE__ */ scalar<boolean>("bool", "bool", 1);
export const u8 = /* @__PURE__ */ scalar<number>("u8", "unsigned", 1);
export const i8 = /* @__PURE__ */ scalar<number>("i8", "signed", 1);
export const u16 = /* @__PURE__ */ scalar<number>("u16", "unsigned", 2);
export const i16 = /* @__PURE__ */ scalar<number>("i16", "signed", 2);
export const u32 = /* @__PURE__ */ scalar<number>("u32", "unsigned", 4);
export const i32 = /* @__PURE__ */ scalar<number>("i32", "signed", 4);
export const u64 = /* @__PURE__ */ scalar<bigint>("u64", "unsigned", 8);
export const i64 = /* @__PURE__ */ scalar<bigint>("i64", "signed", 8);
export const u128 = /* @__PURE__ */ scalar<bigint>("u128", "unsigned", 16);
export const i128 = /* @__PURE__ */ scalar<bigint>("i128", "signed", 16);
export const f32 = /* @__PURE__ */ scalar<number>("f32", "float", 4);
export const f64 = /* @__PURE__ */ scalar<number>("f64", "float", 8);

/** A SIMD vector, read and written as its 16 bytes. */
export const v128 = /* @__PURE__ */ opaque("v128", 16, 16, "a SIMD vector");
/** C's 128-bit `long double`, as its bytes. Emscripten's is `opaque("long double", 16, 8)`. */
export const longDouble = /* @__PURE__ */ opaque("long double", 16, 16, "a 128-bit float");

/** The scalar with this name, such as `"u32"`. */
export function scalarNamed(name: string): ScalarLayout | undefined {
  const all = [bool, u8, i8, u16, i16, u32, i32, u64, i64, u128, i128, f32, f64];
  return all.find((type) => type.name === name);
}

/**
 * The same scalar with its most significant byte first, for wire formats.
 * @example struct("Udp", { source: bigEndian(u16), destination: bigEndian(u16) })
 */
export function bigEndian<V extends ScalarValue>(type: ScalarLayout<V>): ScalarLayout<V> {
  if (type?.kind !== "scalar") throw invalidLayout("bigEndian takes a scalar, such as u32");
  if (type.bigEndian || type.size === 1) return type;
  return readOnly({ ...type, name: `${type.name}be`, bigEndian: true });
}

/** Bytes that are read and written as a `Uint8Array`. */
export function opaque(
  name: string,
  size: number,
  align = 1,
  reason = "declared opaque",
): OpaqueLayout {
  checkCount(size, `the size of ${name}`);
  checkAlignment(align, `the alignment of ${name}`);
  if (size % align !== 0) {
    throw invalidLayout(
      `the size of ${name}, ${size}, is not a multiple of its alignment, ${align}`,
    );
  }
  return readOnly({ kind: "opaque", name, size, align, reason });
}

export function isInteger(type: Layout): type is ScalarLayout<number | bigint> {
  return type.kind === "scalar" && (type.encoding === "signed" || type.encoding === "unsigned");
}

/** The scalar that holds a value of this type, for the types that are one number. */
export function scalarBehind(type: Layout): ScalarLayout | undefined {
  if (type.kind === "scalar") return type;
  if (type.kind === "enum") return type.base;
  if (type.kind === "pointer") return type.size === 8 ? u64 : u32;
  return undefined;
}

/** The least and greatest value of an integer type, or of a bit-field of it. */
export function integerRange(type: ScalarLayout, width = type.size * 8): [bigint, bigint] {
  const values = 1n << BigInt(width);
  return type.encoding === "signed" ? [-values / 2n, values / 2n - 1n] : [0n, values - 1n];
}

/** An integer as JavaScript holds it for this type: a bigint from 64 bits up. */
export function integerValue(type: ScalarLayout, value: number | bigint): number | bigint {
  return type.size >= 8 ? BigInt(value) : Number(value);
}

/**
 * An enum stored as `base`. It reads as a number; checked casts refuse one that has no name,
 * unless the enum is `open`.
 * @example const Mode = enumeration("Mode", u8, { Idle: 0, Running: 1 });
 */
export function enumeration<V extends number | bigint, Names extends string>(
  name: string,
  base: ScalarLayout<V>,
  values: Readonly<Record<Names, number | bigint>>,
  options: { readonly open?: boolean } = {},
): EnumLayout<V, Names> {
  if (!base || !isInteger(base))
    throw invalidLayout(`the base of enum ${name} must be an integer type`);
  const [min, max] = integerRange(base);
  const entries = Object.entries<number | bigint>(values).map(([key, value]) => {
    if (!(typeof value === "bigint" || Number.isSafeInteger(value)) || value < min || value > max) {
      throw invalidLayout(`${name}.${key} is ${show(value)}, which does not fit ${base.name}`);
    }
    return [key, integerValue(base, value)];
  });
  return readOnly({
    kind: "enum",
    name,
    size: base.size,
    align: base.align,
    base,
    values: Object.fromEntries(entries) as Record<Names, V>,
    open: options.open ?? false,
  });
}

// Compares a definition with a layout that came from a compiler. Names of types do not matter, nor
// what a C declaration cannot say, such as byte order or whether an integer is an address.

import { namedFields } from "../layout/fields.js";
import {
  isRecord,
  type EnumLayout,
  type Field,
  type Layout,
  type TaggedLayout,
} from "../layout/model.js";
import { displayName } from "../layout/pointers.js";
import { startBit } from "../layout/rows.js";
import { isInteger, scalarBehind } from "../layout/scalars.js";
import { mismatch, offsetOfBit, type Mismatch } from "./report.js";

/** A part of each side, with its place in the whole type. */
interface Pair {
  readonly type: string;
  readonly field: string;
  readonly expected: Field;
  readonly actual: Field;
}

export function compareLayouts(expected: Layout, actual: Layout): Mismatch[] {
  const where = { type: expected.name };
  const whole = (type: Layout): Field => ({ name: "", type, offset: 0, size: type.size });
  const found = compareContents({
    ...where,
    field: "",
    expected: whole(expected),
    actual: whole(actual),
  });
  if (expected.size !== actual.size && !found.some((each) => each.kind === "size" && !each.field)) {
    found.push(mismatch("size", where, expected.size, actual.size));
  }
  if (expected.align !== actual.align && !("alignInferred" in actual && actual.alignInferred)) {
    found.push(mismatch("align", where, expected.align, actual.align));
  }
  return found;
}

function compareField(pair: Pair): Mismatch[] {
  const { expected, actual } = pair;
  const [expectedBit, actualBit] = [startBit(expected), startBit(actual)];
  if (expectedBit !== actualBit)
    return [mismatch("offset", pair, offsetOfBit(expectedBit), offsetOfBit(actualBit))];
  const found =
    expected.bits?.width === actual.bits?.width ? compareContents(pair) : [differentType(pair)];
  const isOnlyPadding = found.length === 0 && expected.size !== actual.size;
  return isOnlyPadding ? [mismatch("size", pair, expected.size, actual.size)] : found;
}

function compareContents(pair: Pair): Mismatch[] {
  const [expected, actual] = [pair.expected.type, pair.actual.type];
  if (expected.kind === "opaque" || actual.kind === "opaque") return [];
  if (isRecord(expected) && isRecord(actual))
    return compareFields(pair, expected.fields, actual.fields);
  if (expected.kind === "tagged" && actual.kind === "tagged")
    return compareVariants(pair, expected, actual);
  if (expected.kind === "enum" && actual.kind === "enum" && expected.size === actual.size) {
    return compareValues(pair, expected, actual);
  }
  if (expected.kind === "array" && actual.kind === "array" && expected.length === actual.length) {
    const first = (array: Field, type: Layout): Field => ({ ...array, type, size: type.size });
    const elements = {
      expected: first(pair.expected, expected.element),
      actual: first(pair.actual, actual.element),
    };
    return compareField({ ...pair, field: `${pair.field}[0]`, ...elements });
  }
  return isSameNumber(expected, actual) || isSameText(expected, actual)
    ? []
    : [differentType(pair)];
}

function compareFields(
  parent: Pair,
  expectedFields: readonly Field[],
  actualFields: readonly Field[],
): Mismatch[] {
  const unmatched = new Map(
    namedFields(actualFields, parent.actual.offset).map((field) => [field.name, field]),
  );
  const found = namedFields(expectedFields, parent.expected.offset).flatMap((expected) => {
    const actual = unmatched.get(expected.name);
    const where = within(parent, expected.name);
    unmatched.delete(expected.name);
    return actual
      ? compareField({ ...where, expected, actual })
      : [mismatch("missing", where, describe(expected), "")];
  });
  for (const actual of unmatched.values())
    found.push(mismatch("extra", within(parent, actual.name), "", describe(actual)));
  return found;
}

function compareVariants(
  pair: Pair,
  expected: TaggedLayout<unknown>,
  actual: TaggedLayout<unknown>,
): Mismatch[] {
  const sameSign =
    expected.tag.size === actual.tag.size ? { ...actual.tag, type: expected.tag.type } : actual.tag;
  const found = compareFields(pair, [expected.tag], [sameSign]);
  const unmatched = new Map(actual.variants.map((variant) => [variant.name, variant]));
  const bitsOf = (tag: number | bigint): bigint =>
    BigInt.asUintN(expected.tag.size * 8, BigInt(tag));
  for (const { name, discriminant, fields } of expected.variants) {
    const other = unmatched.get(name);
    const where = within(pair, name);
    unmatched.delete(name);
    if (!other) found.push(mismatch("missing", where, `tag ${discriminant}`, ""));
    else if (bitsOf(other.discriminant) !== bitsOf(discriminant)) {
      found.push(mismatch("type", where, `tag ${discriminant}`, `tag ${other.discriminant}`));
    } else {
      // Rust numbers the fields of a tuple variant, so a definition is free to name them.
      const isRenamed = (name: string): boolean =>
        /^__\d+$/.test(name) && !fields.some((field) => field.name === name);
      const named = other.fields.map((field, index) =>
        isRenamed(field.name) ? { ...field, name: fields[index]?.name ?? field.name } : field,
      );
      found.push(...compareFields({ ...pair, ...where }, fields, named));
    }
  }
  for (const { name, discriminant } of unmatched.values())
    found.push(mismatch("extra", within(pair, name), "", `tag ${discriminant}`));
  return found;
}

/** A definition may leave values out, and may take them as signed where the compiler does not. */
function compareValues(pair: Pair, expected: EnumLayout, actual: EnumLayout): Mismatch[] {
  const bitsOf = (value: number | bigint): bigint =>
    BigInt.asUintN(expected.size * 8, BigInt(value));
  return Object.entries(expected.values).flatMap(([name, value]) => {
    const other = Object.hasOwn(actual.values, name) ? actual.values[name] : undefined;
    const where = within(pair, name);
    if (other === undefined) return [mismatch("missing", where, `value ${value}`, "")];
    return bitsOf(other) === bitsOf(value)
      ? []
      : [mismatch("type", where, String(value), String(other))];
  });
}

function isSameNumber(expected: Layout, actual: Layout): boolean {
  const [a, b] = [scalarBehind(expected), scalarBehind(actual)];
  if (!a || !b || a.size !== b.size) return false;
  const isSignFree = expected.kind !== "scalar" || actual.kind !== "scalar";
  return a.encoding === b.encoding || (isSignFree && isInteger(a) && isInteger(b));
}

function isSameText(expected: Layout, actual: Layout): boolean {
  const isBytes = (type: Layout): boolean =>
    type.kind === "chars" ||
    (type.kind === "array" && isInteger(type.element) && type.element.size === 1);
  const isText = expected.kind === "chars" || actual.kind === "chars";
  return isText && isBytes(expected) && isBytes(actual) && expected.size === actual.size;
}

function differentType(pair: Pair): Mismatch {
  return mismatch("type", pair, describe(pair.expected), describe(pair.actual));
}

function describe(field: Field): string {
  const { type, bits } = field;
  const name =
    type.kind === "pointer" && !type.target
      ? "a pointer"
      : isRecord(type)
        ? `an inline ${type.name}`
        : displayName(type);
  return `${name}${bits ? `:${bits.width}` : ""} at offset ${offsetOfBit(startBit(field))}`;
}

function within({ type, field }: Pair, name: string): { type: string; field: string } {
  return { type, field: field ? `${field}.${name}` : name };
}

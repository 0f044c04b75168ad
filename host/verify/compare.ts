// Compares a definition with a layout that came from a compiler. Names of types do not matter, nor
// what a C declaration cannot say, such as byte order or whether an integer is an address.

import { LayoutError } from "../errors.js";
import { namedFields } from "../layout/fields.js";
import {
  isRecord,
  type AnyRecord,
  type EnumLayout,
  type Field,
  type Layout,
  type TaggedLayout,
} from "../layout/model.js";
import { oncePerType } from "../layout/once-per-type.js";
import { displayName } from "../layout/pointers.js";
import { isSameName } from "../layout/respelling.js";
import { bitCount, startBit } from "../layout/rows.js";
import { isInteger, scalarBehind } from "../layout/scalars.js";
import { taggedAsRecord } from "../layout/tagged-record.js";
import { isSpeltPadding, pairFields, standsInFor } from "./counterparts.js";
import { mismatch, offsetOfBit, type Mismatch } from "./report.js";

/** A part of each side, with its place in the whole type. */
interface Pair {
  readonly type: string;
  readonly field: string;
  readonly expected: Field;
  readonly actual: Field;
  /** How many more differing records within the whole type will be looked into. */
  readonly allowance: { left: number };
}

/** A type that is used twice at each level has exponentially many places to differ in. */
const MAX_DIFFERING_RECORDS = 100;

/** The types that each was found to agree with, so that no two are compared twice. */
const agreeingWith = oncePerType(() => new WeakSet<Layout>());

export function compareLayouts(expected: Layout, actual: Layout): Mismatch[] {
  const where = { type: expected.name };
  const whole = (type: Layout): Field => ({ name: "", type, offset: 0, size: type.size });
  const found = compareContents({
    ...where,
    field: "",
    expected: whole(expected),
    actual: whole(actual),
    allowance: { left: MAX_DIFFERING_RECORDS },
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
  // A bit-field as wide as its type is an ordinary member, and some compilers describe it as one.
  const isSameWidth = !(expected.bits || actual.bits) || bitCount(expected) === bitCount(actual);
  const found = isSameWidth ? compareContents(pair) : [differentType(pair)];
  const isOnlyPadding = found.length === 0 && expected.size !== actual.size;
  return isOnlyPadding ? [mismatch("size", pair, expected.size, actual.size)] : found;
}

function compareContents(pair: Pair): Mismatch[] {
  const [expected, actual] = [pair.expected.type, pair.actual.type];
  if (expected.kind === "opaque" || actual.kind === "opaque") return [];
  if (standsInFor(actual, expected) || standsInFor(expected, actual)) return [];
  if (hasFields(expected) && hasFields(actual)) {
    const { allowance } = pair;
    if (allowance.left <= 0 || agreeingWith(expected).has(actual)) return [];
    const found = compareRecords(pair, expected, actual);
    if (found.length > 0) allowance.left--;
    else agreeingWith(expected).add(actual);
    return found;
  }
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

type WithFields = AnyRecord | TaggedLayout<unknown>;

function hasFields(type: Layout): type is WithFields {
  return isRecord(type) || type.kind === "tagged";
}

function compareRecords(pair: Pair, expected: WithFields, actual: WithFields): Mismatch[] {
  if (expected.kind === "tagged" && actual.kind === "tagged")
    return compareVariants(pair, expected, actual);
  if (isRecord(expected) && isRecord(actual))
    return compareFields(pair, expected.fields, actual.fields);
  // C and AssemblyScript spell a tagged union out.
  const fieldsOf = (type: WithFields): readonly Field[] =>
    (isRecord(type) ? type : taggedAsRecord(type)).fields;
  try {
    if (compareFields(pair, fieldsOf(expected), fieldsOf(actual)).length === 0) return [];
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
  }
  return [differentType(pair)];
}

function compareFields(
  parent: Pair,
  expectedFields: readonly Field[],
  actualFields: readonly Field[],
): Mismatch[] {
  const wanted = namedFields(expectedFields, parent.expected.offset);
  const present = namedFields(actualFields, parent.actual.offset);
  const pairs = pairFields(wanted, present);
  const found = wanted.flatMap((expected) => {
    const actual = pairs.get(expected);
    const where = within(parent, expected.name);
    if (actual) return compareField({ ...parent, ...where, expected, actual });
    return [mismatch("missing", where, describe(expected), "")];
  });
  const paired = new Set(pairs.values());
  for (const actual of present.filter((each) => !paired.has(each) && !isSpeltPadding(each)))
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
    const other =
      unmatched.get(name) ??
      [...unmatched.values()].find(
        (each) => isSameName(each.name, name) && bitsOf(each.discriminant) === bitsOf(discriminant),
      );
    const where = within(pair, name);
    if (other) unmatched.delete(other.name);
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
  // In C, the enum's name goes before values whose names are taken.
  const respelt = (name: string, value: number | bigint): number | bigint | undefined =>
    Object.entries(actual.values).find(
      ([key, other]) =>
        bitsOf(other) === bitsOf(value) &&
        [name, `${actual.name}_${name}`].some((each) => isSameName(key, each)),
    )?.[1];
  return Object.entries(expected.values).flatMap(([name, value]) => {
    const other = Object.hasOwn(actual.values, name) ? actual.values[name] : respelt(name, value);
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

// Structs, unions and Rust's enums. Offsets are taken as the compiler gave them.

import { namedFields } from "../../layout/fields.js";
import { isHollow } from "../../layout/hollow.js";
import { invalidLayout, isAlignment, isCount } from "../../layout/limits.js";
import { maxBitWidth } from "../../layout/members.js";
import {
  isRecord,
  type Field,
  type Layout,
  type ScalarLayout,
  type TaggedLayout,
} from "../../layout/model.js";
import { readOnly } from "../../layout/read-only.js";
import { placedRecord } from "../../layout/records.js";
import { bitCount, startBit } from "../../layout/rows.js";
import { placeBits } from "../../layout/rules.js";
import { integerValue, isInteger } from "../../layout/scalars.js";
import { atomicType } from "./adjusted-types.js";
import { Attribute, Form, PASS_BY_REFERENCE, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { constantOf, fit, isCpp, isRust, isZig } from "./leaf-types.js";
import { unionPassing } from "./rust-abi.js";
import { adjustedTypeOf, dataMembers, typeOf } from "./type-entries.js";
import { withDoubtfulArraysOpaque } from "./unrecorded-atomics.js";

/** What DWARF leaves out, where the compiler could be asked. */
export interface Answers {
  readonly alignments: ReadonlyMap<Entry, number>;
  /** The bit within its first byte at which a member starts. */
  readonly firstBits: ReadonlyMap<Entry, number>;
}

export interface RecordContext {
  readonly layoutOf: (type: Entry | undefined) => Layout;
  readonly answers?: Answers;
}

/** Throws a LayoutError, whose message is the reason, for what has no layout in linmem. */
export function recordType(
  entry: Entry,
  name: string,
  size: number,
  context: RecordContext,
): Layout {
  const variantPart = entry.children.find((child) => child.tag === Tag.variantPart);
  if (variantPart) return taggedType(entry, variantPart, { name, size }, context);

  const kind = entry.tag === Tag.union ? "union" : "struct";
  const read = readFields(entry, size, context);
  const passing = isIndirect(entry, read, context) && { indirect: true as const };
  const exact =
    context.answers?.alignments.get(entry) ??
    (isRust(entry) ? entry.number(Attribute.alignment) : undefined);
  const alignment =
    isAlignment(exact) && size % exact === 0
      ? { align: exact }
      : { align: inferAlignment(entry, size, read), alignInferred: true as const };
  const fields = withDoubtfulArraysOpaque(entry, { size, align: alignment.align }, read);
  const record = placedRecord({ kind, name, size, ...alignment, ...passing, fields });
  const inRust = kind === "union" && isRust(entry) && unionPassing(entry, record);
  return inRust ? placedRecord({ ...record, ...inRust }) : record;
}

/**
 * C++ passes a class by address if copying or destroying it runs code. And a member of an empty
 * class counts as data, which decides the matter in a union, or where there is no other data.
 * Zig does not look inside an array for a single number to pass.
 */
function isIndirect(record: Entry, fields: readonly Field[], { layoutOf }: RecordContext): boolean {
  if (record.number(Attribute.callingConvention) === PASS_BY_REFERENCE) return true;
  const only = fields.length === 1 ? fields[0]!.type : undefined;
  if (only?.kind === "array" && only.length === 1 && isZig(record)) return true;
  if (!isCpp(record)) return false;
  if (record.tag !== Tag.union && !fields.every((field) => isHollow(field.type))) return false;
  return dataMembers(record).some((member) => {
    const type = layoutOf(typeOf(member));
    return member.tag === Tag.member && type.size > 0 && isHollow(type);
  });
}

function readFields(record: Entry, size: number, context: RecordContext): Field[] {
  const fields: Field[] = [];
  for (const member of dataMembers(record)) {
    const field = readField(member, context, record.tag === Tag.union ? undefined : fields.at(-1));
    if (!field) continue;
    if (field.offset + field.size > size)
      throw invalidLayout(`its member ${field.name} ends after it does`);
    fields.push(field);
  }
  // A C++ class may hide a name of its base, and the base then needs a name of its own.
  const names = namedFields(fields).map((field) => field.name);
  if (new Set(names).size === names.length) return fields;
  return fields.map((field) => (field.name === "" ? { ...field, name: field.type.name } : field));
}

/** Undefined for a member that holds nothing: padding, or an empty base class. */
function readField(
  member: Entry,
  { layoutOf, answers }: RecordContext,
  previous?: Field,
): Field | undefined {
  const type = layoutOf(adjustedTypeOf(member));
  const isBase = member.tag === Tag.inheritance;
  const name = member.name ?? (isBase && !isRecord(type) ? type.name : "");
  if (name === "" && !(isRecord(type) && type.fields.length > 0)) return undefined;

  if (isRecord(type) && member.has(Attribute.bitSize)) return paddedAtomic(member, name, type);
  const offset = member.has(Attribute.memberLocation) ? member.number(Attribute.memberLocation) : 0;
  if (!isCount(offset))
    throw invalidLayout(`the place of ${name || type.name} in it is found at run time`);
  const width = member.number(Attribute.bitSize);
  if (width === undefined) {
    const firstBit =
      maxBitWidth(type) > 1 ? (answers?.firstBits.get(member) ?? overlap(offset, previous)) : 0;
    return {
      name,
      type,
      ...(firstBit ? placeBits(offset * 8 + firstBit, type.size * 8) : { offset, size: type.size }),
    };
  }
  // Before DWARF 4's attribute came into use, bits were counted from the top of a storage unit.
  const unitBits = (member.number(Attribute.byteSize) ?? type.size) * 8;
  const fromTop = member.number(Attribute.bitOffset) ?? unitBits - width;
  const bit = member.number(Attribute.dataBitOffset) ?? offset * 8 + unitBits - fromTop - width;
  if (!(width > 0 && width <= maxBitWidth(type)) || !isCount(Math.floor(bit / 8))) {
    throw invalidLayout(`its member ${name} is a bit-field that linmem cannot read`);
  }
  return { name, type, ...placeBits(bit, width) };
}

/**
 * LLVM 14 describes an `_Atomic` struct that has padding as a bit-field, since its size is not that
 * of the plain struct. The storage unit that it names may start before the record, and wrap round.
 */
function paddedAtomic(member: Entry, name: string, declared: Layout): Field {
  const at = (attribute: number): bigint => constantOf(member, attribute) ?? 0n;
  const width = at(Attribute.bitSize);
  const unitEnd = (at(Attribute.memberLocation) + at(Attribute.byteSize)) * 8n;
  const bit =
    constantOf(member, Attribute.dataBitOffset) ??
    BigInt.asUintN(64, unitEnd - at(Attribute.bitOffset) - width);
  // DWARF 4 has no word for `_Atomic`.
  const type = declared.size * 8 === Number(width) ? declared : atomicType(declared);
  const offset = Number(bit) / 8;
  if (!isCount(offset) || type.size * 8 !== Number(width))
    throw invalidLayout(`its member ${name} is a bit-field that linmem cannot read`);
  return { name, type, offset, size: type.size };
}

/**
 * Some versions of LLVM describe a bit-field as wide as its type as an ordinary member, and round
 * its offset down. In a packed struct, it then seems to start inside the bit-field before it.
 */
function overlap(offset: number, previous: Field | undefined): number {
  const taken = previous?.bits ? startBit(previous) + bitCount(previous) - offset * 8 : 0;
  return taken > 0 && taken < 8 ? taken : 0;
}

/** DWARF does not record packing. This is the largest alignment that the offsets and size allow. */
function inferAlignment(record: Entry, size: number, fields: readonly Field[]): number {
  let align = fields.reduce((largest, field) => Math.max(largest, field.type.align), 1);
  const allows = ({ offset, type, bits }: Field): boolean =>
    !!bits || offset % Math.min(type.align, align) === 0;
  while (size % align !== 0 || !fields.every(allows)) align /= 2;
  const asked = [record, ...dataMembers(record)].map((each) => each.number(Attribute.alignment));
  return asked.reduce<number>(
    (largest, each) => (isAlignment(each) && size % each === 0 ? Math.max(largest, each) : largest),
    align,
  );
}

function taggedType(
  entry: Entry,
  part: Entry,
  sized: { name: string; size: number },
  context: RecordContext,
): TaggedLayout<unknown> {
  const tagMember = part.target(Attribute.discriminant);
  const tagType = tagMember && context.layoutOf(typeOf(tagMember));
  const tagOffset = tagMember?.number(Attribute.memberLocation) ?? 0;
  if (
    !tagType ||
    !isInteger(tagType) ||
    !isCount(tagOffset) ||
    tagOffset + tagType.size > sized.size
  ) {
    throw invalidLayout("a Rust enum that stores no tag");
  }
  const variants = part.children
    .filter((child) => child.tag === Tag.variant)
    .map((variant) => {
      const value = discriminantOf(variant, tagType);
      if (value === undefined)
        throw invalidLayout(
          "a Rust enum that keeps its tag in a field's spare values; give it #[repr(C)]",
        );
      const [body] = readFields(variant, sized.size, context);
      if (!body || body.type.kind !== "struct")
        throw invalidLayout("a Rust enum with a variant that linmem cannot read");
      // The variant's name is read from `tag`, so a field cannot have that name.
      const fields = namedFields(body.type.fields, body.offset).map((field) =>
        field.name === "tag" ? { ...field, name: "tag_" } : field,
      );
      return { name: body.name, discriminant: integerValue(tagType, fit(tagType, value)), fields };
    });
  const align = entry.number(Attribute.alignment);
  const tag = { name: "tag", type: tagType, offset: tagOffset, size: tagType.size };
  const alignment = isAlignment(align) ? { align } : { align: 1, alignInferred: true as const };
  return readOnly({ kind: "tagged", ...sized, ...alignment, tag, variants });
}

const FORM_BITS = new Map<number | undefined, number>([
  [Form.data1, 8],
  [Form.data2, 16],
  [Form.data4, 32],
]);

/** LLVM stores a signed one in the fewest bytes that hold it, so -2 is one byte whatever the tag. */
function discriminantOf(variant: Entry, { encoding }: ScalarLayout): bigint | undefined {
  const value = constantOf(variant, Attribute.discriminantValue);
  const bits = FORM_BITS.get(variant.formOf(Attribute.discriminantValue));
  return value && bits && encoding === "signed" ? BigInt.asIntN(bits, value) : value;
}

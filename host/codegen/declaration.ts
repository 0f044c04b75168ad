// Finds a declaration for a record of which only the offsets, size and alignment are known, since
// debug information does not record packing. Each kind of packing is tried in one pass over the
// fields. The C rules judge every attempt, and the one with the least to explain wins.

import { isFlexible } from "../layout/arrays.js";
import { aligned, anonymous, bits, maxBitWidth, padding } from "../layout/members.js";
import type { AnyRecord, Field, Member } from "../layout/model.js";
import { bitCount, startBit } from "../layout/rows.js";
import { arrange, type RecordOptions } from "../layout/rules.js";
import { scalarBehind, u8 } from "../layout/scalars.js";

/** A member as it is written. Padding has no field. */
export interface Slot {
  readonly member: Member;
  readonly field?: Field;
}

export interface Declaration {
  readonly slots: readonly Slot[];
  readonly options: RecordOptions;
}

type Measured = Pick<AnyRecord, "kind" | "fields" | "size" | "align">;

const PRAGMA_PACKS = [1, 2, 4, 8, 16];
const ATTRIBUTE_COST = 2;
const PADDING_COST = 3;

/** Undefined where C has no such record, as when the fields of a struct overlap. */
export function findDeclaration(record: Measured): Declaration | undefined {
  const fields = record.kind === "union" ? record.fields : inAddressOrder(record.fields);
  const pragmas = PRAGMA_PACKS.filter((pack) => pack <= record.align).map((pack) => ({ pack }));
  let best: Declaration | undefined;
  for (const packing of [{}, { packed: true }, ...pragmas.reverse()]) {
    const found = declareWith({ ...record, fields }, packing);
    if (found && (!best || cost(found) < cost(best))) best = found;
    if (best && cost(best) === 0) break;
  }
  return best;
}

/** Rust reorders fields. One without a size goes before another at the same offset. */
export function inAddressOrder(fields: readonly Field[]): Field[] {
  return fields.toSorted((a, b) => startBit(a) - startBit(b) || bitCount(a) - bitCount(b));
}

export function plainSlot(field: Field): Slot {
  const { type, name } = field;
  return {
    field,
    member: { kind: "member", type, named: name !== "", bitWidth: field.bits?.width },
  };
}

/** Members that put each field, in the order given, at its offset. */
export function placeFields(record: Measured, packing: RecordOptions): Slot[] | undefined {
  const slots: Slot[] = [];
  let freeBit = 0;
  for (const field of record.fields) {
    if (startBit(field) < freeBit) return undefined;
    const way = firstWay(field, freeBit, record, packing);
    if (!way) return undefined;
    slots.push(...way);
    if (record.kind === "struct") freeBit = startBit(field) + bitCount(field);
  }
  return slots;
}

function declareWith(record: Measured, packing: RecordOptions): Declaration | undefined {
  const { kind, size, align } = record;
  const slots = placeFields(record, packing);
  if (!slots) return undefined;
  const measure = (options: RecordOptions): { size: number; align: number } =>
    arrange(kind, membersOf(slots), options);

  const options = measure(packing).align < align ? { ...packing, align } : packing;
  if (measure(options).size < size) {
    const last = kind === "struct" ? record.fields.at(-1) : undefined;
    slots.push({ member: padding(size - (last ? last.offset + last.size : 0)) });
  }
  const misplacesFlexible = slots.some(
    ({ member }, index) =>
      isFlexible(member.type) && (kind === "union" || index < slots.length - 1),
  );
  const result = measure(options);
  const isExact = result.size === size && result.align === align;
  return isExact && !misplacesFlexible ? { slots, options } : undefined;
}

function firstWay(
  field: Field,
  freeBit: number,
  record: Measured,
  packing: RecordOptions,
): Slot[] | undefined {
  // Stands for all the members so far, so that they are not laid out again for each field.
  const before: Member = { kind: "member", type: u8, named: false, bitWidth: freeBit };
  for (const way of waysToReach(field, freeBit, record.align)) {
    const place = arrange(record.kind, [before, ...membersOf(way)], packing).places.at(-1);
    if (startBit({ ...field, ...place }) === startBit(field)) return way;
  }
  return undefined;
}

/** What might move a field from `freeBit` to its place, plainest first. */
function* waysToReach(field: Field, freeBit: number, maxAlign: number): Generator<Slot[]> {
  const slot = plainSlot(field);
  yield [slot];

  const gap = startBit(field) - freeBit;
  if (field.bits) {
    const unit = scalarBehind(field.type)!;
    yield [{ member: bits(unit, 0) }, slot];
    if (gap <= maxBitWidth(unit)) yield [{ member: anonymous(bits(unit, gap)) }, slot];
  }
  // Largest first, since that may also give the record its alignment.
  for (let align = maxAlign; align > 1 && field.name !== ""; align /= 2) {
    yield [{ field, member: aligned(slot.member, align) }];
  }
  yield [...filler(freeBit, startBit(field), field.bits !== undefined), slot];
}

/** Bits up to the next byte, whole bytes, then bits. Only a bit-field needs the first of those. */
function filler(fromBit: number, toBit: number, isForBits: boolean): Slot[] {
  const head = Math.min(toBit - fromBit, (8 - (fromBit % 8)) % 8);
  const rest = toBit - fromBit - head;
  const members = [
    isForBits && head > 0 && anonymous(bits(u8, head)),
    rest >= 8 && padding(Math.floor(rest / 8)),
    rest % 8 > 0 && anonymous(bits(u8, rest % 8)),
  ];
  return members.flatMap((member) => (member ? [{ member }] : []));
}

function membersOf(slots: readonly Slot[]): Member[] {
  return slots.map(({ member }) => member);
}

function cost({ slots, options }: Declaration): number {
  const raised = slots.filter(({ member }) => member.minAlign).length;
  const pads = slots.filter(({ field }) => !field).length;
  return (Object.keys(options).length + raised) * ATTRIBUTE_COST + pads * PADDING_COST;
}

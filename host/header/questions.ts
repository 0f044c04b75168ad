// Asks the compiler what DWARF does not say: each type's alignment, and whether a member that looks
// ordinary is a bit-field as wide as its type. The answers are the bytes of one constant.
//
//   ┌────────┬─────────────────────┬───────────────────────────────────────────────┐
//   │ marker │ a u32 for each type │ a value for each member, with only it all ones │
//   └────────┴─────────────────────┴───────────────────────────────────────────────┘

import { Attribute, Tag } from "../binary/dwarf/constants.js";
import type { DebugInfo, Entry } from "../binary/dwarf/entries.js";
import type { Answers } from "../binary/dwarf/record-types.js";
import { dataMembers, isRecordEntry, typeOf } from "../binary/dwarf/type-entries.js";
import type { DwarfTypes } from "../binary/dwarf/types.js";
import { maxBitWidth } from "../layout/members.js";
import { isRecord } from "../layout/model.js";
import { startBit } from "../layout/rows.js";

const MARKER = "linmem answers:";
/** Members of larger types are not asked about, since each question costs a whole value. */
const MAX_PROBED_SIZE = 1 << 16;

/** How C source reaches a record: a type, and for an anonymous member, its place in that type. */
interface Route {
  readonly spelling: string;
  readonly size: number;
  readonly offset?: number;
}

export interface Questions {
  readonly source: string;
  answers(object: Uint8Array): Answers | undefined;
}

export function prepareQuestions(info: DebugInfo, types: DwarfTypes): Questions {
  const identifiers = new Set<string>();
  const records = [...info.entries.values()].filter(
    (entry) => isRecordEntry(entry) && !entry.has(Attribute.declaration),
  );
  const routed = records.flatMap((record) => {
    const route = routeTo(record, types, identifiers);
    return route ? [{ record, ...route }] : [];
  });
  const named = routed.filter(({ offset }) => offset === undefined);
  const members = routed
    .filter(({ size }) => size <= MAX_PROBED_SIZE)
    .flatMap((route) =>
      doubtfulMembers(route.record, types).map((member) => ({ ...route, member })),
    );
  for (const { member } of members) identifiers.add(member.name!);

  const source = [
    // A header may reuse any of its names as a macro afterwards.
    ...[...identifiers].filter((name) => name !== "defined").map((name) => `#undef ${name}`),
    "#pragma pack(1)",
    `const struct { char marker[${MARKER.length}]; unsigned alignments[${named.length + 1}];`,
    ...members.map(({ spelling }, index) => `${spelling} value${index};`),
    `} linmem_answers = { "${MARKER}", { ${named.map(({ spelling }) => `_Alignof(${spelling}), `).join("")} 0 },`,
    ...members.map(({ member }) => `{ .${member.name} = -1 },`),
    "};",
  ].join("\n");

  function answers(object: Uint8Array): Answers | undefined {
    const bytes = Buffer.from(object.buffer, object.byteOffset, object.byteLength);
    let at = bytes.indexOf(MARKER) + MARKER.length;
    if (at < MARKER.length) return undefined;
    const alignments = new Map(
      named.map(({ record }, index) => [record, bytes.readUInt32LE(at + index * 4)]),
    );
    at += (named.length + 1) * 4;
    const firstBits = members.map(({ member, size, offset = 0 }): [Entry, number] => {
      const firstByte = bytes[at + offset + member.number(Attribute.memberLocation)!]!;
      at += size;
      return [member, Math.max(31 - Math.clz32(firstByte & -firstByte), 0)];
    });
    return { alignments, firstBits: new Map(firstBits) };
  }
  return { source, answers };
}

/** Undefined for a type that file scope cannot name, such as one inside a function. */
function routeTo(record: Entry, types: DwarfTypes, identifiers: Set<string>): Route | undefined {
  const size = record.number(Attribute.byteSize) ?? 0;
  const namer = record.name === undefined ? types.names.namers.get(record) : record;
  if (!namer) return undefined;
  if (namer.name !== undefined) identifiers.add(namer.name);
  if (namer.tag !== Tag.member) {
    const keyword = namer === record ? (record.tag === Tag.union ? "union " : "struct ") : "";
    // clang also describes types of its own making, whose names a program cannot use.
    const isVisible = namer.parent === namer.unit.root && namer.has(Attribute.file);
    if (!isVisible) return undefined;
    return { spelling: keyword ? keyword + namer.name : plainTypeOf(`*(${namer.name} *)0`), size };
  }
  const outer = routeTo(namer.parent!, types, identifiers);
  if (!outer) return undefined;
  if (namer.name === undefined)
    return {
      ...outer,
      offset: (outer.offset ?? 0) + (namer.number(Attribute.memberLocation) ?? 0),
    };
  let subscripts = "";
  for (let type = typeOf(namer); type?.tag === Tag.array; type = typeOf(type))
    subscripts += "[0]".repeat(type.children.length);
  return { spelling: plainTypeOf(`((${outer.spelling} *)0)->${namer.name}${subscripts}`), size };
}

/** The comma takes the value of the expression, which is never `_Atomic`. */
function plainTypeOf(expression: string): string {
  return `__typeof__(((void)0, ${expression}))`;
}

/** The integer members that have room after them to start later than DWARF says. */
function doubtfulMembers(record: Entry, types: DwarfTypes): Entry[] {
  const layout = types.layoutOf(record);
  if (!isRecord(layout) || layout.kind === "union") return [];
  const starts = new Set([
    ...layout.fields.filter((field) => field.bits).map(startBit),
    layout.size * 8,
  ]);
  const members = dataMembers(record).filter((member) => !member.has(Attribute.bitSize));
  for (const member of members) {
    // The next member's offset settles nothing if it may be rounded down too.
    if (maxBitWidth(types.layoutOf(typeOf(member))) <= 1)
      starts.add((member.number(Attribute.memberLocation) ?? 0) * 8);
  }
  // Backwards, so that a run of integers is settled by whatever ends it.
  return members.reverse().filter((member) => {
    const type = types.layoutOf(typeOf(member));
    const offset = member.number(Attribute.memberLocation);
    if (member.name === undefined || offset === undefined || maxBitWidth(type) <= 1) return false;
    const isSettled = starts.has((offset + type.size) * 8);
    if (isSettled) starts.add(offset * 8);
    return !isSettled;
  });
}

// Asks the compiler what DWARF does not say: each type's alignment, and whether a member that looks
// ordinary is a bit-field as wide as its type. For the second, it makes a value with only that
// member set, to all ones.

import { Attribute, Tag } from "../binary/dwarf/constants.js";
import type { DebugInfo, Entry } from "../binary/dwarf/entries.js";
import { isCpp } from "../binary/dwarf/leaf-types.js";
import { dataMembers, isRecordEntry, typeOf } from "../binary/dwarf/type-entries.js";
import { pathOf } from "../binary/dwarf/type-names.js";
import { DwarfTypes } from "../binary/dwarf/types.js";
import { WasmFile } from "../binary/sections.js";
import { maxBitWidth } from "../layout/members.js";
import { isRecord } from "../layout/model.js";
import { startBit } from "../layout/rows.js";
import { PACKING, answerLine, readAnswers } from "./answers.js";
import { withoutMacros, type HeaderCompiler } from "./compiler.js";

/** Members of larger types are not asked about, since each question costs a whole value. */
const MAX_PROBED_SIZE = 1 << 16;
/** Lets any spelling of a class stand before `::`. */
const CPP_PRELUDE = "template <class linmem_type> using linmem_same = linmem_type;";

/** How source reaches a record: a type, and for an anonymous member, its place in that type. */
interface Route {
  readonly spelling: string;
  readonly size: number;
  readonly offset?: number;
}

/** The types of `info`, exact as far as `roots` lead. One with no answer says that it is inferred. */
export async function exactTypes(
  compiler: HeaderCompiler,
  info: DebugInfo,
  roots: readonly Entry[],
): Promise<DwarfTypes> {
  const types = new DwarfTypes(info);
  const routed = recordsFrom(roots, types).flatMap((record) => {
    const route = routeTo(record, types);
    return route ? [{ record, ...route }] : [];
  });
  const named = routed.filter(({ offset }) => offset === undefined);
  if (named.length === 0) return types;
  const members = routed
    .filter(({ size }) => size <= MAX_PROBED_SIZE)
    .flatMap((route) =>
      doubtfulMembers(route.record, types).map((member) => ({ ...route, member })),
    );

  const questions = [
    ...named.map(({ spelling }): [string, string] => [
      "unsigned linmem_value",
      `_Alignof(${spelling})`,
    ]),
    ...members.map(({ spelling, member: { name } }): [string, string] => {
      const cast = compiler.isCpp ? `(decltype(((${spelling} *)0)->${name}))` : "";
      return [`${spelling} linmem_value`, `{ .${name} = ${cast}-1 }`];
    }),
  ].map((question, number) => answerLine(number, [question]));
  const source = [compiler.isCpp ? CPP_PRELUDE : "", PACKING, ...withoutMacros(questions)];
  const reply = await compiler.probe(source, ["-c"]).catch(() => undefined);
  if (!reply) return types;

  const answers = readAnswers(new WasmFile(reply));
  const [alignments, firstBits] = [new Map<Entry, number>(), new Map<Entry, number>()];
  named.forEach(({ record }, index) => {
    const answer = answers.get(index);
    if (answer) alignments.set(record, answer.bytes.readUInt32LE());
  });
  members.forEach(({ member, offset = 0 }, index) => {
    const at = offset + member.number(Attribute.memberLocation)!;
    const firstByte = answers.get(named.length + index)?.bytes[at];
    if (firstByte) firstBits.set(member, 31 - Math.clz32(firstByte & -firstByte));
  });
  return new DwarfTypes(info, { alignments, firstBits });
}

/** One C++ include describes thousands of records, of which a header uses a few. */
function recordsFrom(roots: readonly Entry[], types: DwarfTypes): Entry[] {
  const reached = new Set(roots);
  // The loop visits what it adds.
  for (const entry of reached) {
    const type = typeOf(entry);
    if (type) reached.add(types.names.definitionOf(type));
    for (const part of entry.tag === Tag.subroutine ? entry.children : dataMembers(entry))
      reached.add(part);
  }
  return [...reached].filter((entry) => isRecordEntry(entry) && !entry.has(Attribute.declaration));
}

/** Undefined for a type that file scope cannot name, such as one inside a function. */
function routeTo(record: Entry, types: DwarfTypes): Route | undefined {
  const size = record.number(Attribute.byteSize) ?? 0;
  const namer = record.name === undefined ? types.names.namers.get(record) : record;
  if (!namer) return undefined;
  if (namer.tag !== Tag.member) {
    const name = qualifiedName(namer, types);
    if (name === undefined) return undefined;
    if (namer !== record) return { spelling: plainTypeOf(`*(${name} *)0`), size };
    return { spelling: `${record.tag === Tag.union ? "union" : "struct"} ${name}`, size };
  }
  const outer = routeTo(namer.parent!, types);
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

function qualifiedName(entry: Entry, types: DwarfTypes): string | undefined {
  // clang also describes types of its own making, whose names a program cannot use.
  if (!entry.has(Attribute.file)) return undefined;
  const scope = entry.parent!;
  if (scope === entry.unit.root || scope.tag === Tag.namespace) return pathOf(entry);
  const outer = isCpp(entry) && isRecordEntry(scope) ? routeTo(scope, types) : undefined;
  return outer && `linmem_same<${outer.spelling}>::${entry.name}`;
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

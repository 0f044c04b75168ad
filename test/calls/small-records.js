// Random structs and unions that C, Rust and Zig can all declare, as test/differential describes
// types. Most are small, and many unions hold numbers of one size, since that is where ABIs differ.

import { isRecord } from "../differential/generator.js";

const integer = (bits, signed) => ({
  kind: "integer",
  name: `${signed ? "i" : "u"}${bits}`,
  bits,
  signed,
});

/** `size` and `align` are as for rustc 1.63. They serve only to choose, and for the legacy ABI. */
const measured = (type) => {
  const size = Math.max(type.bits / 8, 1);
  return { ...type, size, align: Math.min(size, 8), isOneLegacyNumber: true };
};

export const SCALARS = [
  ...[8, 16, 32, 64, 128].flatMap((bits) => [integer(bits, false), integer(bits, true)]),
  { kind: "float", name: "f32", bits: 32 },
  { kind: "float", name: "f64", bits: 64 },
  { kind: "bool", name: "bool", bits: 1 },
  { kind: "pointer", to: "void", bits: 32 },
].map(measured);

/** `count` records named `T0`, `T1`, …, each using only those before it. */
export function smallRecords(random, count) {
  const records = [];
  const part = (size) => {
    const nestable = records.filter((each) => each.size <= 16 && !each.isOverAligned);
    const pool = [...SCALARS, ...(random.chance(35) ? nestable : [])];
    const alike = pool.filter((each) => each.size === size);
    const element = random.pick(alike.length > 0 ? alike : pool);
    if (!random.chance(15)) return element;
    const length = random.pick([1, 1, 2]);
    const isOneLegacyNumber = length === 1 && element.isOneLegacyNumber;
    const measures = { size: element.size * length, align: element.align, isOneLegacyNumber };
    return { kind: "array", element, length, ...measures };
  };
  while (records.length < count) {
    const kind = random.chance(55) ? "union" : "struct";
    const size = random.chance(70) ? random.pick([1, 2, 4, 4, 8, 16]) : undefined;
    const members = Array.from({ length: random.pick([1, 1, 2, 2, 3]) }, (_, index) => ({
      name: `m${index}`,
      type: part(size),
    }));
    const packed = random.chance(8);
    const align = !packed && random.chance(8) ? 8 : undefined;
    records.push(record({ kind, name: `T${records.length}`, members, packed }, align));
  }
  return records;
}

function record(declared, asked) {
  const { kind, members, packed } = declared;
  const alignOf = ({ type }) => (packed ? 1 : type.align);
  const roundUp = (size, align) => Math.ceil(size / align) * align;
  const align = Math.max(asked ?? 1, ...members.map(alignOf));
  const end = members.reduce(
    (end, member) =>
      kind === "union"
        ? Math.max(end, member.type.size)
        : roundUp(end, alignOf(member)) + member.type.size,
    0,
  );
  const size = roundUp(end, align);
  const [{ type: first }] = members;
  const isOneLegacyNumber =
    kind === "union"
      ? size === align || (size === 16 && align === 8)
      : members.length === 1 && first.size === size && first.isOneLegacyNumber;
  return { ...declared, size, align, isOverAligned: !!asked, isOneLegacyNumber };
}

/** For `define`, where `align` is what the source asks for. */
export function asDeclared(records) {
  return records.map((each) => ({ ...each, align: each.isOverAligned ? 8 : undefined }));
}

export function rustTypeName(type) {
  if (type.kind === "array") return `[${rustTypeName(type.element)}; ${type.length}]`;
  return type.kind === "pointer" ? "*const u8" : type.name;
}

export function rustRecord({ kind, name, members, packed, isOverAligned }) {
  const repr = ["C", packed && "packed", isOverAligned && "align(8)"].filter(Boolean);
  const fields = members.map((member) => `${member.name}: ${rustTypeName(member.type)}`);
  return `#[repr(${repr})] #[derive(Clone, Copy)] pub ${kind} ${name} { ${fields} }`;
}

/** A sample as an expression. */
export function rustValue({ type, fields, elements, value }) {
  if (isRecord(type))
    return `${type.name} { ${fields.map(([name, field]) => `${name}: ${rustValue(field)}`)} }`;
  if (elements) return `[${elements.map(rustValue)}]`;
  if (type.kind === "pointer") return `${value}usize as *const u8`;
  return type.kind === "bool" ? String(value) : `${value}${type.name}`;
}

/** A `malloc` and a `free` as docs/building.md asks for. */
export const RUST_PRELUDE = `#![allow(warnings)]
use std::alloc::{alloc, dealloc, Layout};
#[no_mangle] pub unsafe extern "C" fn malloc(size: usize, align: usize) -> *mut u8 {
  alloc(Layout::from_size_align_unchecked(size, align))
}
#[no_mangle] pub unsafe extern "C" fn free(block: *mut u8, size: usize, align: usize) {
  dealloc(block, Layout::from_size_align_unchecked(size, align))
}`;

export function zigRecord({ kind, name, members, packed, isOverAligned }) {
  const typeName = (type) => {
    if (type.kind === "array") return `[${type.length}]${typeName(type.element)}`;
    return type.kind === "pointer" ? "?*const u8" : type.name;
  };
  const fields = members.map(({ name, type }, index) => {
    const spelt = typeName(type);
    const raised = isOverAligned && index === 0 ? ` align(@max(8, @alignOf(${spelt})))` : "";
    return `${name}: ${spelt}${packed ? " align(1)" : raised}`;
  });
  return `const ${name} = extern ${kind} { ${fields} };`;
}

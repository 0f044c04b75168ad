// Which layout features a generated record uses.

import { isFlexible, isPadding, isRecord } from "./generator.js";

const isBitField = ({ width, anonymous }) => width > 0 && !anonymous;
const pointerTo =
  (to) =>
  ({ type }) =>
    type.to === to;

/** Each takes a member and its record. */
const FEATURES = {
  struct: (_, { kind }) => kind === "struct",
  union: (_, { kind }) => kind === "union",
  packed: (_, { packed }) => packed,
  "#pragma pack": (_, { pack }) => pack,
  "packed under #pragma pack": (_, { packed, pack }) => packed && pack,
  "over-aligned type": (_, { align }) => align > 16,
  "over-aligned member": ({ align }) => align > 16,
  "anonymous struct": ({ anonymous, type }) => anonymous && type.kind === "struct",
  "anonymous union": ({ anonymous, type }) => anonymous && type.kind === "union",
  "nested record": ({ anonymous, type }) => !anonymous && isRecord(type),
  "signed bit-field": (member) => isBitField(member) && member.type.signed,
  "64-bit bit-field": (member) =>
    isBitField(member) && member.type.bits === 64 && member.width > 32,
  "bool bit-field": (member) => isBitField(member) && member.type.kind === "bool",
  "enum bit-field": (member) => isBitField(member) && member.type.kind === "enum",
  "unnamed bit-field": ({ anonymous, width }) => anonymous && width > 0,
  "zero-width bit-field": ({ width }) => width === 0,
  "bit-field as wide as its type": (member) =>
    isBitField(member) && member.width > 1 && member.width === member.type.bits,
  "packed bit-field": (member, { packed }) => isBitField(member) && packed,
  "aligned bit-field": (member) => isBitField(member) && member.align,
  "bit-field in a union": (member, { kind }) => isBitField(member) && kind === "union",
  "enum with a base type": ({ type }) => type.hasBase,
  "plain enum": ({ type }) => type.hasBase === false,
  "multi-dimensional array": ({ type }) => type.element?.kind === "array",
  "array of records": ({ type }) => type.element && isRecord(type.element),
  "flexible array": ({ type }) => isFlexible(type),
  "char[N]": ({ type }) => type.kind === "chars",
  float: ({ type }) => type.kind === "float",
  "void pointer": pointerTo("void"),
  "typed pointer": pointerTo("data"),
  "pointer to itself": pointerTo("self"),
  "C string": pointerTo("string"),
  "function pointer": pointerTo("function"),
  "atomic number": ({ type }) => type.atomic && !isRecord(type),
  "atomic record": ({ type }) => type.atomic && isRecord(type),
  "array of atomic records": ({ type }) => type.element?.atomic && isRecord(type.element),
  "aligned typedef of a record": ({ type }) => type.typedef && isRecord(type),
  "aligned typedef of an enum": ({ type }) => type.typedef && type.kind === "enum",
  __int128: ({ type }) => type.bits === 128,
  "long double": ({ type }) => type.kind === "longDouble",
};

/** The features that fewer than `least` of the records use. */
export function scarceFeatures(records, least) {
  const users = (uses) =>
    records.filter((record) => record.members.some((member) => uses(member, record)));
  return Object.keys(FEATURES).filter((name) => users(FEATURES[name]).length < least);
}

/**
 * Whether clang 14's DWARF may lose a position. It describes a bit-field as wide as its type as an
 * ordinary member, at a whole byte, and leaves out an unnamed bit-field that may come before it.
 */
export function isAmbiguousInDwarf(type) {
  if (type.kind === "array") return isAmbiguousInDwarf(type.element);
  if (!isRecord(type)) return false;
  const { kind, members, packed, pack } = type;
  const isHidden = (member, index) =>
    index > 0 &&
    isPadding(members[index - 1]) &&
    isBitField(member) &&
    member.width === member.type.bits;
  if (kind === "struct" && (packed || pack) && members.some(isHidden)) return true;
  return members.some((member) => isAmbiguousInDwarf(member.type));
}

/** Whether a type holds an array of `_Atomic` records, which DWARF 4 describes as plain ones. */
export function hasAtomicArray(type, isElement = false) {
  if (type.kind === "array") return hasAtomicArray(type.element, true);
  if (!isRecord(type)) return false;
  return (isElement && type.atomic) || type.members.some((member) => hasAtomicArray(member.type));
}

// Which member of a type an access is to. A cast leaves no trace in the code, so the access must fit
// the member exactly: in its place, its size, its kind of number, and the steps of its indexes.

import { MAX_DEPTH } from "../../layout/limits.js";
import { Attribute, Encoding, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { sizeOf } from "./locals.js";
import { dataMembers, isRecordEntry, isTypedef, lengthOf, typeOf } from "./type-entries.js";

/** Some bytes of an object. */
export interface Selection {
  readonly offset: number;
  /** For each index that is known only at run time, the bytes that one step of it adds. */
  readonly strides: readonly number[];
  readonly size: number;

  readonly isFloat: boolean;
}

export interface MemberPath {
  /** Such as `Shape.corners[].x`. Undefined where the bytes are in no struct that has a name. */
  readonly name: string | undefined;
  /** The innermost member, if there is one. */
  readonly member: Entry | undefined;
  /** The entry whose type the bytes have. */
  readonly declaration: Entry;
}

/** A path so far. `record` names the outermost struct, and `steps` lead on from it. */
interface Progress {
  readonly record?: string | undefined;
  readonly steps: string;
  readonly member?: Entry;
  readonly depth: number;
}

/** @param declaration A variable, member, pointer or array: any entry that has the object's type. */
export function memberPathIn(declaration: Entry, selection: Selection): MemberPath | undefined {
  return descend(declaration, selection, { steps: "", depth: 0 });
}

function descend(declaration: Entry, wanted: Selection, path: Progress): MemberPath | undefined {
  const type = typeOf(declaration);
  if (!type || wanted.offset < 0 || path.depth > MAX_DEPTH) return undefined;
  const deeper = { ...path, depth: path.depth + 1 };
  const size = sizeOf(type) ?? 0;
  const isWhole = wanted.offset === 0 && wanted.size === size && wanted.strides.length === 0;
  const { record, steps, member } = path;
  const here = { name: record && member && record + steps, member, declaration };

  // The code does not say which member of a union was meant.
  if (type.tag === Tag.union) return wanted.offset + wanted.size <= size ? here : undefined;
  const isArray = type.tag === Tag.array;
  if (!isArray && !isRecordEntry(type))
    return isWhole && wanted.isFloat === isFloat(type) ? here : undefined;
  const inner = isArray
    ? inArray(type, wanted, deeper)
    : inRecord(
        type,
        wanted,
        member ? deeper : { ...deeper, record: recordName(declaration) ?? path.record },
      );
  return inner ?? (isWhole && !wanted.isFloat ? here : undefined);
}

function inRecord(record: Entry, wanted: Selection, path: Progress): MemberPath | undefined {
  const members = dataMembers(record);
  const found = members.flatMap((member) => {
    const start = member.number(Attribute.memberLocation);
    if (start === undefined || member.has(Attribute.bitSize)) return [];
    const offset = wanted.offset - start;
    const type = typeOf(member);
    const size = sizeOf(type) ?? 0;
    const isFlexible = type?.tag === Tag.array && size === 0 && member === members.at(-1);
    if (offset >= size && !isFlexible) return [];
    // The members of a base class or of an anonymous struct need no step of their own.
    const { name } = member;
    const next = name ? { ...path, steps: `${path.steps}.${name}`, member } : path;
    const inner = descend(member, { ...wanted, offset }, next);
    return inner && inner.member !== path.member ? inner : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

function inArray(array: Entry, wanted: Selection, path: Progress): MemberPath | undefined {
  const lengths = array.children.filter(({ tag }) => tag === Tag.subrange).map(lengthOf);
  let { offset, strides } = wanted;
  let indexes = "";
  for (const [dimension, length] of lengths.entries()) {
    const stride = lengths
      .slice(dimension + 1)
      .reduce<number>((size, count) => size * (count ?? 0), sizeOf(typeOf(array)) ?? 0);
    if (stride === 0) return undefined;
    const index = Math.floor(offset / stride);
    const others = strides.filter((each) => each % stride !== 0);
    const varies = others.length < strides.length;
    // The constant of `next[i - 1]` is folded into the offset, which then lies in the array before.
    if (varies ? index > 0 : length && index >= length) return undefined;
    indexes += varies ? "[]" : `[${index}]`;
    offset -= index * stride;
    strides = others;
  }
  const steps = path.member ? path.steps + indexes : "";
  return descend(array, { ...wanted, offset, strides }, { ...path, steps });
}

/** A struct's own name, or else that of the nearest typedef on the way to it. */
function recordName(declaration: Entry): string | undefined {
  const record = typeOf(declaration);
  let alias: string | undefined;
  let type = declaration.target(Attribute.type);
  for (; type && type !== record; type = type.target(Attribute.type))
    if (isTypedef(type)) alias = type.name;
  return record?.name ?? alias;
}

function isFloat(type: Entry): boolean {
  return type.number(Attribute.encoding) === Encoding.float;
}

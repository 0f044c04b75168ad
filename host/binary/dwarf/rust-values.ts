// Rust's types that are one pointer or one number, though DWARF describes a struct or an enum.

import { MAX_DEPTH } from "../../layout/limits.js";
import { Attribute, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { constantOf, isRust } from "./leaf-types.js";
import { dataMembers, isPointer, isRecordEntry, typeOf } from "./type-entries.js";
import { isBuiltIn, pathOf } from "./type-names.js";

export interface PlainValue {
  /** A pointer or a number. */
  readonly value: Entry;
  /** Whether it lies within a struct, such as `NonNull`. */
  readonly isWrapped: boolean;
  readonly isNullable: boolean;
}

const unwrapped = /* @__PURE__ */ new WeakMap<Entry, Entry | undefined>();

/** What an `Option` holds, if `None` is that same pointer or number with the value 0. */
export function nullableValueOf(type: Entry): PlainValue | undefined {
  if (!type.name?.startsWith("Option<") || !pathOf(type).startsWith("core::option::"))
    return undefined;
  const part = type.children.find(({ tag }) => tag === Tag.variantPart);
  const [none, some] = part?.children.filter(({ tag }) => tag === Tag.variant) ?? [];
  if (!none || constantOf(none, Attribute.discriminantValue) !== 0n) return undefined;
  if (!some || some.has(Attribute.discriminantValue)) return undefined;
  const body = onlyMemberOf(some);
  const held = body && onlyMemberOf(body);
  const value = held && valueWithin(held);
  if (!value || sizeOf(value) !== sizeOf(type)) return undefined;
  return { value, isWrapped: value !== held, isNullable: true };
}

/** The pointer or number that a call passes. A program's own struct stays a struct. */
export function passedValueOf(type: Entry): PlainValue | undefined {
  if (isPointer(type)) return { value: type, isWrapped: false, isNullable: isRawPointer(type) };
  if (!isLibraryRecord(type)) return undefined;
  const value = valueWithin(type);
  if (!value) return nullableValueOf(type);
  // Others, such as `Cell` and `AtomicPtr`, may hold a null pointer.
  const isNullable = isRawPointer(value) && !/\b(NonNull|Unique|Box|Rc|Arc)</.test(type.name ?? "");
  return { value, isWrapped: true, isNullable };
}

/** Whether only Rust's own calling convention, which is not stable, can pass a type. */
export function needsRustAbi(type: Entry): boolean {
  if (!isRust(type)) return false;
  const value = passedValueOf(type)?.value;
  if (!value) return isLibraryRecord(type) && sizeOf(type) !== 0;
  return /^(for<[^>]*> )?(unsafe )?fn\(/.test(value.name ?? "");
}

export function isRawPointer({ name }: Entry): boolean {
  return name?.startsWith("*") ?? false;
}

export function isCVoid(type: Entry): boolean {
  return type.name === "c_void" && isBuiltIn(pathOf(type));
}

function isLibraryRecord(type: Entry): boolean {
  return isRecordEntry(type) && isBuiltIn(pathOf(type));
}

/** The pointer or number that fills a type, through any structs around it. */
function valueWithin(type: Entry, depth = 0): Entry | undefined {
  if (isPointer(type) || type.tag === Tag.base) return type;
  if (type.tag !== Tag.struct || depth > MAX_DEPTH) return undefined;
  if (!unwrapped.has(type)) {
    const member = onlyMemberOf(type);
    const fills = member && sizeOf(member) === sizeOf(type);
    unwrapped.set(type, fills ? valueWithin(member, depth + 1) : undefined);
  }
  return unwrapped.get(type);
}

/** The type of the one member that takes space. */
function onlyMemberOf(record: Entry): Entry | undefined {
  const types = dataMembers(record).map(typeOf);
  const [only, other] = types.filter((type) => type && sizeOf(type) !== 0);
  return other ? undefined : only;
}

function sizeOf(type: Entry): number | undefined {
  return isPointer(type) ? type.unit.addressSize : type.number(Attribute.byteSize);
}

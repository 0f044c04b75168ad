// The parameters and result of a function, or of a function's type.

import { MAX_DEPTH } from "../../layout/limits.js";
import type { Layout, PointerLayout, Signature } from "../../layout/model.js";
import { makePointer, withTraits } from "../../layout/pointers.js";
import { Attribute, ParameterTag, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { isRust } from "./leaf-types.js";
import { holderOf, originsOf } from "./origins.js";
import { spreadsAny } from "./rust-abi.js";
import { isCVoid, isRawPointer, passedValueOf } from "./rust-values.js";
import { TYPE_TAGS, adjustedTypeOf, isPointer, isTypedef, typeOf } from "./type-entries.js";

type LayoutOf = (type?: Entry) => Layout;

/** Debug information must be read with these for a function pointer to have a signature. */
export const SIGNATURE_TAGS: ReadonlySet<number> = new Set([
  ...TYPE_TAGS,
  ...Object.values(ParameterTag),
]);

const QUALIFIERS: readonly number[] = [Tag.volatile, Tag.restrict, Tag.atomic, Tag.array];

export function parametersOf(routine: Entry): Entry[] {
  return routine.children.filter(({ tag }) => tag === ParameterTag.formal);
}

/** `int f()` in C says nothing of its parameters, and is taken to have none. */
export function isVariadic(routine: Entry): boolean {
  const isOpen = routine.children.some(({ tag }) => tag === ParameterTag.unspecified);
  return isOpen && (routine.has(Attribute.prototyped) || parametersOf(routine).length > 0);
}

/** `routine` is a subprogram or a subroutine type. Only the first names its parameters. */
export function readSignature(routine: Entry, layoutOf: LayoutOf): Signature {
  const lister = parameterListOf(routine);
  const parameters = parametersOf(lister);
  const returner = holderOf(routine, Attribute.type);
  const types = parameters.map((each) => passedType(each, layoutOf));
  return {
    parameters: types,
    result: returner && !isNothing(typeOf(returner)) ? passedType(returner, layoutOf) : undefined,
    names: parameters.map(({ name }) => name ?? ""),
    ...(isVariadic(lister) && { variadic: true }),
    ...(isRust(routine) && spreadsAny(routine, types) && { spreads: true }),
  };
}

/** The entry that lists all of a function's parameters, with their names. */
export function parameterListOf(routine: Entry): Entry {
  return originsOf(routine).findLast((each) => !each.has(Attribute.declaration)) ?? routine;
}

function passedType(holder: Entry, layoutOf: LayoutOf): Layout {
  const declared = typeOf(holder);
  if (declared && isRust(declared)) return passedInRust(declared, layoutOf);
  const type = layoutOf(adjustedTypeOf(holder));
  if (type.kind !== "pointer" || type.to === "function" || !isPointer(declared!)) return type;
  const isReference = declared!.tag !== Tag.pointer;
  const isText = type.to === "string" && !isReference;
  return withTraits(isText ? type : pointerAt(declared!, layoutOf), {
    access: pointsToConst(declared!) ? "const" : "mut",
    ...(isReference && { nonNull: true }),
  });
}

function passedInRust(declared: Entry, layoutOf: LayoutOf): Layout {
  const passed = passedValueOf(declared);
  const type = layoutOf(passed?.value ?? declared);
  if (!passed || type.kind !== "pointer") return type;
  const { value, isWrapped, isNullable } = passed;
  const presence = !isNullable && { nonNull: true as const };
  if (type.to === "function") return presence ? withTraits(type, presence) : type;
  // `NonNull` holds a `*const`, and allows writes all the same.
  const isConst = pointsToConst(value) && !(isWrapped && isRawPointer(value));
  const target = typeOf(value);
  const inner = target && foreignPointer(target);
  const pointer =
    foreignPointer(value) ??
    (inner ? makePointer("data", type.size, inner) : pointerAt(value, layoutOf));
  return withTraits(pointer, { access: isConst ? "const" : "mut", ...presence });
}

/** Rust's spellings of `char *` and `void *`. */
function foreignPointer(type: Entry): PointerLayout | undefined {
  if (!isPointer(type)) return undefined;
  const target = typeOf(type);
  const { addressSize } = type.unit;
  if (isRawPointer(type) && target?.name === "i8") return makePointer("string", addressSize, null);
  return isNothing(target) || isCVoid(target!) ? makePointer("data", addressSize, null) : undefined;
}

/** Not the merged pointer, which may lead to another unit's struct of the same name. */
function pointerAt(pointer: Entry, layoutOf: LayoutOf): PointerLayout {
  const target = typeOf(pointer) ? () => layoutOf(adjustedTypeOf(pointer)) : null;
  return makePointer("data", pointer.unit.addressSize, target);
}

/** `void`, or Rust's `()` or `!`. */
function isNothing(type: Entry | undefined): boolean {
  return !type || type.name === "()" || type.name === "!";
}

export function pointsToConst(pointer: Entry): boolean {
  if (isRust(pointer)) return /^(\*const |&(?!mut ))/.test(pointer.name ?? "");
  let type = pointer.target(Attribute.type);
  for (let depth = 0; type && depth < MAX_DEPTH; depth++) {
    if (!isTypedef(type) && !QUALIFIERS.includes(type.tag)) return type.tag === Tag.const;
    type = type.target(Attribute.type);
  }
  return false;
}

// What may be given for a pointer. An address, a view and null stand for themselves. Text, values
// and arrays are copied in, and copied back where the signature lets the function write to them.

import { isIncomplete } from "../layout/declarations.js";
import type { Placed } from "../layout/infer.js";
import { isRecord, type Layout, type PointerLayout } from "../layout/model.js";
import { cString } from "../layout/pointers.js";
import { dataOf } from "../memory/any-bytes.js";
import { addressOf, isReference, placeOf, type Reference } from "../memory/place.js";
import { lengthOf } from "../memory/values/codec.js";
import { refuseValue } from "../memory/values/refusals.js";
import { fixedSize } from "../memory/values/values.js";
import { StrView } from "../memory/views/str.js";
import { revived } from "./anchor.js";
import { byteLender } from "./byte-arguments.js";
import type { Caller } from "./caller.js";
import { copyingBack, lendNothing } from "./copy-back.js";
import { terminatedView } from "./text-arguments.js";

/** An array may hold itself. */
const MAX_NESTING = 32;

/** Gives an address, or else the value as it came, for the pointer's codec to take or refuse. */
export function pointerArgument(
  caller: Caller,
  type: PointerLayout,
  label: string,
): (value: unknown, extent?: unknown) => unknown {
  const { temporaries } = caller;
  const lendBytes = byteLender(temporaries, type, label);
  return (given, extent) => {
    if (typeof given === "string" && type.to === "string")
      return addressOf(temporaries.allocCString(given));
    if (typeof given === "string" && lendBytes)
      throw refuseValue(
        given,
        label,
        "an array, a view, an address or null; only a char * takes text",
      );
    if (typeof given !== "object" || given === null) return given;
    if (isReference(given)) {
      if (temporaries.memory.check) checkPassing(given);
      return type.to === "string" ? terminatedView(temporaries, type, given, extent) : given;
    }
    return lendBytes?.(given, extent) ?? copied(caller, type, revived(given) as object, label);
  };
}

function checkPassing(view: Reference): void {
  const { lease, address, type, length } = placeOf(view);
  lease.openTo("pass", address, length === undefined ? fixedSize(type) : length * type.size);
}

function copied(caller: Caller, type: PointerLayout, value: object, label: string): unknown {
  const { access } = type;
  const { temporaries } = caller;
  if (type.to === "string")
    throw refuseValue(value, label, "text, an array of bytes, a view, an address or null");
  if (!type.target) return value;
  const target = flattenedFor(value, type.target);
  if (access && isIncomplete(target)) throw refuseValue(value, label, `a ${target.name} or null`);
  const earlier = access === "mut" && temporaries.loans.find(value, Object.is);
  if (earlier) return earlier.address;
  const isMany = isElements(target, value);
  if (isMany && value.length === 0) {
    // An array whose buffer is gone looks empty.
    if (ArrayBuffer.isView(value)) dataOf(value);
    return lendNothing(temporaries, type, target, label);
  }
  const copy = (
    isMany
      ? temporaries.allocSlice(target, withTextCopied(caller, target, value))
      : temporaries.alloc(target, value)
  ) as Placed;
  if (access !== "mut") return addressOf(copy);
  const settle = copyingBack(caller, copy, { element: target, label }, isMany ? value : [value]);
  return temporaries.loans.add({ value, address: addressOf(copy), settle });
}

/** Whether a value is many of `target`, and not one that happens to have a `length`. */
function isElements(target: Layout, value: object): value is ArrayLike<unknown> {
  if (target.kind === "array") return nestingOf(value) > dimensionsOf(target);
  if (target.kind === "opaque" || target.kind === "tagged" || isRecord(target))
    return Array.isArray(value);
  return lengthOf(value) !== undefined;
}

/** For a pointer to rows, as in `float m[4][4]`: a flat list of several whole rows is of their elements. */
function flattenedFor(value: object, target: Layout): Layout {
  if (target.kind !== "array" || nestingOf(value) !== 1) return target;
  let element: Layout = target;
  while (element.kind === "array") element = element.element;
  const size = (value as ArrayLike<unknown>).length * element.size;
  return size > target.size && size % target.size === 0 ? element : target;
}

function dimensionsOf(type: Layout): number {
  return type.kind === "array" ? 1 + dimensionsOf(type.element) : 0;
}

/** How deeply lists lie in each other, going by their first elements. */
function nestingOf(value: unknown): number {
  let depth = 0;
  for (let inner = value; depth < MAX_NESTING; depth++) {
    if (ArrayBuffer.isView(inner)) return depth + 1;
    if (!Array.isArray(inner)) break;
    inner = inner[0];
  }
  return depth;
}

/** For a `char **`, such as `argv`. */
function withTextCopied(
  { temporaries }: Caller,
  element: Layout,
  values: ArrayLike<unknown>,
): ArrayLike<unknown> {
  if (element.kind !== "pointer" || element.to !== "string" || !(0 in values)) return values;
  return Array.from(values, (each) => {
    if (typeof each === "string") return temporaries.allocCString(each);
    return each instanceof StrView ? terminatedView(temporaries, cString, each, undefined) : each;
  });
}

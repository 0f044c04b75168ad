// What may be given for a pointer. An address, a view and null stand for themselves. Text, values
// and arrays are copied in, and copied back where the signature lets the function write to them.

import { isIncomplete } from "../layout/declarations.js";
import type { Placed } from "../layout/infer.js";
import { isRecord, type Layout, type PointerLayout } from "../layout/model.js";
import { addressOf, bytesAt, isReference, placeOf, type Reference } from "../memory/place.js";
import { codecOf, lengthOf } from "../memory/values/codec.js";
import { refuseValue } from "../memory/values/refusals.js";
import { fixedSize } from "../memory/values/values.js";
import { revived } from "./anchor.js";
import { byteLender } from "./byte-arguments.js";
import type { Caller } from "./caller.js";
import { asDeclared } from "./pointer-results.js";

/** Gives an address, or else the value as it came, for the pointer's codec to take or refuse. */
export function pointerArgument(
  caller: Caller,
  type: PointerLayout,
  label: string,
): (value: unknown) => unknown {
  const { temporaries } = caller;
  const lendBytes = byteLender(temporaries, type, label);
  return (given) => {
    if (typeof given === "string" && type.to === "string")
      return addressOf(temporaries.allocCString(given));
    if (typeof given !== "object" || given === null) return given;
    if (isReference(given)) {
      if (temporaries.memory.check) checkPassing(given);
      return given;
    }
    return lendBytes?.(given) ?? copied(caller, type, revived(given) as object, label);
  };
}

function checkPassing(view: Reference): void {
  const { lease, address, type, length } = placeOf(view);
  lease.openTo("pass", address, length === undefined ? fixedSize(type) : length * type.size);
}

function copied(
  caller: Caller,
  { target, access }: PointerLayout,
  value: object,
  label: string,
): unknown {
  const { temporaries } = caller;
  if (!target) return value;
  if (access && isIncomplete(target)) throw refuseValue(value, label, `a ${target.name} or null`);
  const earlier = access === "mut" && temporaries.loans.find(value, Object.is);
  if (earlier) return earlier.address;
  const isMany = isElements(target, value);
  const copy = (
    isMany
      ? temporaries.allocSlice(target, withTextCopied(caller, target, value))
      : temporaries.alloc(target, value)
  ) as Placed;
  if (access !== "mut") return addressOf(copy);
  const settle = copyingBack(caller, copy, target, isMany ? value : [value]);
  return temporaries.loans.add({ value, address: addressOf(copy), settle });
}

/** Whether a value is many of `target`, and not one that happens to have a `length`. */
function isElements(target: Layout, value: object): value is ArrayLike<unknown> {
  if (target.kind === "array") return false;
  if (target.kind === "opaque" || target.kind === "tagged" || isRecord(target))
    return Array.isArray(value);
  return lengthOf(value) !== undefined;
}

/** For a `char **`, such as `argv`. */
function withTextCopied(
  { temporaries }: Caller,
  element: Layout,
  values: ArrayLike<unknown>,
): ArrayLike<unknown> {
  if (element.kind !== "pointer" || element.to !== "string") return values;
  return Array.from(values, (each) =>
    typeof each === "string" ? temporaries.allocCString(each) : each,
  );
}

/** Only the elements that the function changed are written, so a constant may be passed. */
function copyingBack(
  caller: Caller,
  copy: Placed,
  element: Layout,
  values: ArrayLike<unknown>,
): () => void {
  const place = placeOf(copy);
  const before = bytesAt(place).slice();
  const { load } = codecOf(element);
  return () => {
    const { u8: after, data } = place.lease.open(place.address);
    for (let index = 0; index < values.length; index++) {
      const start = index * element.size;
      let offset = start;
      while (offset < start + element.size && before[offset] === after[place.address + offset])
        offset++;
      if (offset === start + element.size) continue;
      const changed = asDeclared(caller, element, load(data, place.address + start), 0);
      storeElement(values as unknown[], index, changed, element);
    }
  };
}

/** An object keeps its identity, since the caller may hold it by another name. */
function storeElement(values: unknown[], index: number, changed: unknown, element: Layout): void {
  const old = values[index];
  if (element.kind === "pointer" || typeof old !== "object" || old === null)
    values[index] = changed;
  else if (!isReference(old)) {
    // The fields of another variant would be refused when it is next passed.
    if (element.kind === "tagged")
      for (const key of Object.keys(old)) Reflect.deleteProperty(old, key);
    Object.assign(old, changed);
  } else {
    const { lease, address } = placeOf(old);
    const memory = lease.openTo("write", address, element.size);
    codecOf(element).store(memory.data, address, changed, memory);
  }
}

// Puts what a function wrote to a copy back into the array or object that the caller gave.

import { BoundsError, ValueError } from "../errors.js";
import type { Placed } from "../layout/infer.js";
import type { Layout, PointerLayout } from "../layout/model.js";
import { bytesAt, isReference, placeOf } from "../memory/place.js";
import { codecOf } from "../memory/values/codec.js";
import { show } from "../phrases.js";
import type { Caller } from "./caller.js";
import { asDeclared } from "./pointer-results.js";
import type { Temporaries } from "./temporaries.js";

const CANARY = 0xa5;

interface Argument {
  /** What the pointer leads to. */
  readonly element: Layout;
  readonly label: string;
}

/** Only the elements that the function changed are written, so a constant may be passed. */
export function copyingBack(
  caller: Caller,
  copy: Placed,
  argument: Argument,
  values: ArrayLike<unknown>,
): () => void {
  const { element } = argument;
  const place = placeOf(copy);
  const before = bytesAt(place).slice();
  const { load } = codecOf(element);
  // The function may call JavaScript, which may change the array's length.
  const { length } = values;
  return () => {
    const { u8: after, data } = place.lease.open(place.address);
    for (let index = 0; index < length; index++) {
      const start = index * element.size;
      let offset = start;
      while (offset < start + element.size && before[offset] === after[place.address + offset])
        offset++;
      if (offset === start + element.size) continue;
      const changed = asDeclared(caller, element, load(data, place.address + start), 0);
      if (ArrayBuffer.isView(values)) storeNumber(values as never, index, changed, argument);
      else storeElement(values, index, changed, argument);
    }
  };
}

/**
 * The address for an empty array. It has room for one element, so that a function which writes one
 * harms no neighbour, and is refused when it returns. The memory checker sees that for itself.
 */
export function lendNothing(
  temporaries: Temporaries,
  { access }: PointerLayout,
  element: Layout,
  label: string,
): number {
  const { lease, loans, memory } = temporaries;
  const size = memory.check ? 0 : element.size;
  const address = temporaries.push(element, size, element.align);
  const room = (): Uint8Array => lease.open(address).u8.subarray(address, address + size);
  room().fill(access === "mut" ? CANARY : 0);
  if (access !== "mut") return address;
  const settle = (): void => {
    if (room().every((byte) => byte === CANARY)) return;
    const message = `the function wrote to ${label}, which is an empty array: give it an element for each ${element.name} that it writes`;
    throw new BoundsError("INDEX_OUT_OF_RANGE", message, { target: label, index: 0, length: 0 });
  };
  return loans.add({ value: element, address, settle });
}

export function refuseLostBuffer(label: string): ValueError {
  return refuseCopy(label, "its buffer was transferred or resized during the call");
}

/** For a typed array of another type than the elements. An integer may change only its sign. */
function storeNumber(
  values: Int32Array,
  index: number,
  changed: unknown,
  { element, label }: Argument,
): void {
  const old = values[index];
  if (old === undefined) throw refuseLostBuffer(label);
  const number = typeof old === "bigint" ? BigInt(changed as number) : Number(changed);
  values[index] = number as number;
  const name: string = values[Symbol.toStringTag];
  if (name.startsWith("Float") || values[index] === number) return;
  const isFloat = element.kind === "scalar" && element.encoding === "float";
  if (!isFloat && values.BYTES_PER_ELEMENT === element.size) return;
  values[index] = old;
  throw refuseCopy(label, `${show(changed)} does not fit a ${name}`);
}

/** An object keeps its identity, since the caller may hold it by another name. */
function storeElement(
  values: ArrayLike<unknown>,
  index: number,
  changed: unknown,
  { element, label }: Argument,
): void {
  const old = values[index];
  if (element.kind === "pointer" || typeof old !== "object" || old === null)
    return storeProperty(values, index, changed, label);
  if (isReference(old)) {
    const { lease, address } = placeOf(old);
    const memory = lease.openTo("write", address, element.size);
    return codecOf(element).store(memory.data, address, changed, memory);
  }
  if (ArrayBuffer.isView(old) && old.byteLength === 0) throw refuseLostBuffer(label);
  // The fields of another variant would be refused when it is next passed.
  if (element.kind === "tagged")
    for (const key of Object.keys(old)) Reflect.deleteProperty(old, key);
  const parts = changed as Record<string, unknown>;
  for (const key of Object.keys(parts)) storeProperty(old, key, parts[key], label);
}

function storeProperty(holder: object, key: string | number, value: unknown, label: string): void {
  if (Reflect.set(holder, key, value) || Reflect.get(holder, key) === value) return;
  throw refuseCopy(label, "it is frozen or read-only, and the function changed it");
}

function refuseCopy(label: string, reason: string): ValueError {
  return new ValueError("INVALID_VALUE", `cannot copy ${label} back: ${reason}`, { target: label });
}

// What may be given for a pointer. An address, a view and null stand for themselves. Text, values
// and arrays are copied in, and copied back where the signature lets the function write to them.

import { ValueError } from "../errors.js";
import { isIncomplete } from "../layout/declarations.js";
import type { Placed } from "../layout/infer.js";
import { isRecord, type Layout, type PointerLayout } from "../layout/model.js";
import { u8 } from "../layout/scalars.js";
import { dataOf, isBytes, type Bytes } from "../memory/any-bytes.js";
import { addressOf, bytesAt, isReference, placeOf } from "../memory/place.js";
import { bytesIn } from "../memory/scratch.js";
import { codecOf, lengthOf } from "../memory/values/codec.js";
import { refuseValue } from "../memory/values/refusals.js";
import { isNativeNumber, isTypedArrayOf } from "../memory/values/typed-arrays.js";
import { revived } from "./anchor.js";
import type { Caller } from "./caller.js";
import { asDeclared } from "./pointer-results.js";

/** Of what `void *` points to: enough for any number. */
const UNTYPED_ALIGN = 8;

/** Gives an address, or else the value as it came, for the pointer's codec to take or refuse. */
export function pointerArgument(
  caller: Caller,
  type: PointerLayout,
  given: unknown,
  label: string,
): unknown {
  const { temporaries } = caller;
  const { to, target, access } = type;
  if (typeof given === "string" && to === "string")
    return addressOf(temporaries.allocCString(given));
  const value = revived(given);
  if (typeof value !== "object" || value === null || isReference(value)) return value;
  if (takesAsBytes(type, value)) return lendBytes(caller, type, value, label);
  if (!target) return value;
  if (access && isIncomplete(target)) throw refuseValue(value, label, `a ${target.name} or null`);

  const earlier = access === "mut" && temporaries.loans.find((other) => other === value);
  if (earlier) return earlier.address;
  const isMany = isElements(target, value);
  const copy = (
    isMany
      ? temporaries.allocSlice(target, withTextCopied(caller, target, value, label))
      : temporaries.alloc(target, value)
  ) as Placed;
  if (access !== "mut") return addressOf(copy);
  const settle = copyingBack(caller, copy, target, isMany ? value : [value]);
  return temporaries.loans.add({ value, address: addressOf(copy), settle });
}

function takesAsBytes({ to, target, access }: PointerLayout, value: object): value is Bytes {
  if (to === "function" || (to === "data" && !access) || !isBytes(value)) return false;
  if (to === "data" && !target) return true;
  const element = target ?? u8;
  if (!isNativeNumber(element)) return false;
  const { BYTES_PER_ELEMENT = 1 } = value as Partial<Uint8Array>;
  return element.size === 1 ? BYTES_PER_ELEMENT === 1 : isTypedArrayOf(element, value);
}

function lendBytes(
  { temporaries }: Caller,
  { to, target, access }: PointerLayout,
  value: Bytes,
  label: string,
): number {
  const { lease, loans, heap } = temporaries;
  const bytes = bytesOf(value);
  if (bytes.buffer === heap.memory.buffer) return bytes.byteOffset;
  const earlier = access === "mut" && loans.find((other) => overlap(other, bytes));
  if (earlier) return addressWithin(bytesOf(earlier.value as Bytes), earlier.address, bytes, label);

  const { length } = bytes;
  const size = to === "string" ? length + 1 : length;
  const address = temporaries.push(u8, size, target?.align ?? UNTYPED_ALIGN);
  const memory = lease.open(address).u8;
  memory.set(bytes, address);
  if (to === "string") memory[address + length] = 0;
  if (access !== "mut") return address;
  const settle = (): void =>
    bytesOf(value).set(lease.open(address).u8.subarray(address, address + length));
  return loans.add({ value, address, settle });
}

function bytesOf(value: Bytes): Uint8Array {
  // An empty one may have lost its buffer, which `dataOf` reports.
  if (value instanceof Uint8Array && value.length > 0) return value;
  const data = dataOf(value);
  return bytesIn(data, 0, data.byteLength);
}

function overlap(other: object, bytes: Uint8Array): boolean {
  if (!isBytes(other)) return false;
  const { buffer, byteOffset, length } = bytesOf(other);
  const end = Math.min(byteOffset + length, bytes.byteOffset + bytes.length);
  return buffer === bytes.buffer && Math.max(byteOffset, bytes.byteOffset) < end;
}

/** Two copies of the same bytes would undo each other's changes, so they must share one. */
function addressWithin(
  outer: Uint8Array,
  address: number,
  inner: Uint8Array,
  label: string,
): number {
  const offset = inner.byteOffset - outer.byteOffset;
  if (offset >= 0 && offset + inner.length <= outer.length) return address + offset;
  throw new ValueError(
    "INVALID_VALUE",
    `${label} overlaps an earlier argument, and the function may write to both: put the bytes in the module's memory with heap.allocSlice`,
    { target: label },
  );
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
  caller: Caller,
  element: Layout,
  values: ArrayLike<unknown>,
  label: string,
): ArrayLike<unknown> {
  if (element.kind !== "pointer" || element.to !== "string") return values;
  return Array.from(values, (each) =>
    typeof each === "string" ? pointerArgument(caller, element, each, label) : each,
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
    const memory = lease.open(address);
    codecOf(element).store(memory.data, address, changed, memory);
  }
}

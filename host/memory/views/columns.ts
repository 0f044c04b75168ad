// One field of every element of a slice, to and from a typed array.

import { BoundsError, LayoutError, ValueError } from "../../errors.js";
import { fieldAt } from "../../layout/fields.js";
import { isRecord, type Field, type Layout } from "../../layout/model.js";
import { count, show } from "../../phrases.js";
import type { Use } from "../access-check.js";
import type { Place } from "../lease.js";
import type { LinearMemory } from "../linear-memory.js";
import { fieldCodec, lengthOf } from "../values/codec.js";
import { refuseValue, within } from "../values/refusals.js";
import {
  bytesOfArray,
  isNativeNumber,
  isTypedArrayOf,
  typedArrayFor,
  type TypedArray,
  type TypedArrayClass,
} from "../values/typed-arrays.js";
import { copyStrided, type Spaced } from "./strided.js";

export interface Elements extends Place {
  readonly length: number;
}

/** The element itself, as if it were a field. */
export function wholeElement(type: Layout): Field {
  return { name: "", type, offset: 0, size: type.size };
}

export function fieldOf(element: Layout, path: string): Field {
  if (isRecord(element) && typeof path === "string") return fieldAt(element, path);
  const reason = isRecord(element) ? "that is not a name" : "it is not a struct or union";
  const message = `${element.name} has no field ${show(path)}: ${reason}`;
  throw new LayoutError("UNKNOWN_FIELD", message, { type: element.name, path });
}

export function readColumn(elements: Elements, field: Field, into: unknown): TypedArray {
  const { address, type, length } = elements;
  const Numbers = classFor(type, field);
  const memory = openColumn("read", elements, field, length);
  const target =
    into === undefined ? new Numbers(length) : checkTarget(into, elements, field, Numbers);
  if (isWhole(elements, field)) {
    bytesOfArray(target).set(memory.u8.subarray(address, address + length * type.size));
    return target;
  }
  // What is written to a target in the same memory may be yet to be read.
  const safe = isIn(memory, elements, target) ? new Numbers(length) : target;
  if (isAligned(elements, field))
    copyStrided(spacedIn(memory, elements, field), { array: safe, step: 1 }, length);
  else {
    const { load } = fieldCodec(type.name, field);
    for (let index = 0; index < length; index++)
      safe[index] = load(memory.data, address + index * type.size + field.offset) as never;
  }
  if (safe !== target) target.set(safe as never);
  return target;
}

export function writeColumn(elements: Elements, field: Field, values: unknown): void {
  const { lease, address, type, length } = elements;
  const Numbers = classFor(type, field);
  const label = `${type.name}.${field.name}`;
  const given = lengthOf(values);
  if (given === undefined || given > length)
    throw refuseValue(values, label, `an array of at most ${length}`);
  if (given === 0 && ArrayBuffer.isView(values)) bytesOfArray(values);
  const fits = isTypedArrayOf(field.type, values) && !field.bits;
  let numbers = fits
    ? values
    : checked(values as ArrayLike<unknown>, type, field, new Numbers(given), lease.memory);
  const memory = openColumn("write", elements, field, given);
  if (isIn(memory, elements, numbers)) numbers = Uint8Array.prototype.slice.call(numbers);
  if (isAligned(elements, field))
    return copyStrided({ array: numbers, step: 1 }, spacedIn(memory, elements, field), given);
  const { store } = fieldCodec(type.name, field);
  for (let index = 0; index < given; index++)
    store(memory.data, address + index * type.size + field.offset, numbers[index]);
}

/** Opens the bytes from the field of the first element to that of the last that is used. */
function openColumn(
  use: Use,
  { lease, address, type }: Elements,
  field: Field,
  used: number,
): LinearMemory {
  lease.open(address);
  const size = used === 0 ? 0 : (used - 1) * type.size + field.size;
  const name = field.name === "" ? undefined : `${type.name}.${field.name}`;
  return lease.openTo(use, address + field.offset, size, name);
}

/** Each value goes through the field's own codec, which refuses one that does not fit. */
function checked(
  values: ArrayLike<unknown>,
  element: Layout,
  field: Field,
  numbers: TypedArray,
  memory: LinearMemory,
): TypedArray {
  const { load, store } = fieldCodec(element.name, field);
  const data = new DataView(new ArrayBuffer(2 * field.type.size));
  let index = 0;
  try {
    for (; index < numbers.length; index++) {
      store(data, 0, values[index], memory);
      numbers[index] = load(data, 0) as never;
    }
  } catch (error) {
    throw within(error, element.name, `[${index}].${field.name}`);
  }
  return numbers;
}

function classFor(element: Layout, { name, type }: Field): TypedArrayClass {
  const Numbers = typedArrayFor(type);
  if (Numbers) return Numbers;
  const what = name === "" ? type.name : `${element.name}.${name}, which is ${type.name}`;
  throw new ValueError("INVALID_VALUE", `no typed array holds ${what}`, { type: type.name });
}

function checkTarget(
  into: unknown,
  { length }: Elements,
  field: Field,
  Numbers: TypedArrayClass,
): TypedArray {
  if (!isTypedArrayOf(field.type, into)) {
    const message = `${field.type.name} is copied into a ${Numbers.name}, not ${show(into)}`;
    throw new ValueError("INVALID_VALUE", message, { expected: Numbers.name });
  }
  if (into.length >= length) return into;
  bytesOfArray(into);
  const message = `cannot copy ${count(length, "element")} into a ${Numbers.name} of ${into.length}`;
  throw new BoundsError("INDEX_OUT_OF_RANGE", message, { length, room: into.length });
}

function isWhole({ type }: Elements, field: Field): boolean {
  return field.size === type.size && !field.bits && isNativeNumber(field.type);
}

function isAligned({ address, type }: Elements, field: Field): boolean {
  const { size } = field.type;
  return (
    !field.bits &&
    isNativeNumber(field.type) &&
    (address + field.offset) % size === 0 &&
    type.size % size === 0
  );
}

function spacedIn(memory: LinearMemory, { address, type, length }: Elements, field: Field): Spaced {
  const step = type.size / field.type.size;
  const [start, end] = length === 0 ? [0, 0] : [address + field.offset, (length - 1) * step + 1];
  return { array: new (classFor(type, field))(memory.u8.buffer, start, end), step };
}

function isIn(
  memory: LinearMemory,
  { address, type, length }: Elements,
  array: TypedArray,
): boolean {
  const { buffer, byteOffset, byteLength } = array;
  // A shared memory has a new buffer object each time that it grows.
  const mayShare = memory.isShared ? !(buffer instanceof ArrayBuffer) : buffer === memory.u8.buffer;
  return mayShare && byteOffset < address + length * type.size && address < byteOffset + byteLength;
}

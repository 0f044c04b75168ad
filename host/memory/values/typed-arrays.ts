// Which values already hold a layout's elements as the bytes that linear memory would.

import type { Layout } from "../../layout/model.js";
import { scalarBehind } from "../../layout/scalars.js";
import { dataOf } from "../any-bytes.js";
import { isLittleEndianHost } from "../generation/generate.js";
import { PLACE, bytesAt, isReference } from "../place.js";
import { bytesIn } from "../scratch.js";

export type NumberArray =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array;
export type BigIntArray = BigUint64Array | BigInt64Array;
export type TypedArray = NumberArray | BigIntArray;

export interface TypedArrayClass {
  readonly name: string;
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
}

const CLASSES = {
  u8: Uint8Array,
  i8: Int8Array,
  u16: Uint16Array,
  i16: Int16Array,
  u32: Uint32Array,
  i32: Int32Array,
  u64: BigUint64Array,
  i64: BigInt64Array,
  f32: Float32Array,
  f64: Float64Array,
} as Readonly<Record<string, TypedArrayClass | undefined>>;

/** The typed array that holds the type's values, whatever their byte order in memory. */
export function typedArrayFor(type: Layout): TypedArrayClass | undefined {
  const scalar = scalarBehind(type);
  return scalar && CLASSES[scalar.bigEndian ? scalar.name.slice(0, -"be".length) : scalar.name];
}

/** Whether its bytes in memory are those that it has in a typed array. */
export function isNativeNumber(type: Layout): boolean {
  return isLittleEndianHost && !!typedArrayFor(type) && !scalarBehind(type)!.bigEndian;
}

export function isTypedArrayOf(type: Layout, value: unknown): value is TypedArray {
  if (!ArrayBuffer.isView(value)) return false;
  // By its tag, since it may be a Buffer or come from another realm.
  const tag: string = (value as TypedArray)[Symbol.toStringTag];
  return (tag === "Uint8ClampedArray" ? "Uint8Array" : tag) === typedArrayFor(type)?.name;
}

/** It refuses an array whose memory has grown, which would otherwise look empty. */
export function bytesOfArray(values: ArrayBufferView): Uint8Array {
  return bytesIn(dataOf(values), 0, values.byteLength);
}

/** The bytes of a slice or typed array of this element, not copied. Undefined for any other value. */
export function elementBytes(element: Layout, values: unknown): Uint8Array | undefined {
  if (isTypedArrayOf(element, values))
    return isNativeNumber(element) ? bytesOfArray(values) : undefined;
  const place = isReference(values) ? values[PLACE]() : undefined;
  return place?.length !== undefined && isSameType(place.type, element)
    ? bytesAt(place)
    : undefined;
}

type Identity = Pick<Layout, "kind" | "name" | "size">;

/** Layouts that were read twice from a module are the same type, though not the same object. */
export function isSameType(a: Identity, b: Identity): boolean {
  return a === b || (a.kind === b.kind && a.name === b.name && a.size === b.size);
}

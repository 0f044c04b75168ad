// The TypeScript types of what refers to linear memory.

import type { FieldTypes, Input, Placed, Value } from "../../layout/infer.js";
import type {
  ArrayLayout,
  Layout,
  RecordLayout,
  ScalarLayout,
  TaggedLayout,
} from "../../layout/model.js";
import type { TextOptions } from "../text/utf8.js";

/** What `heap.view` and `heap.alloc` give: a struct's fields, a slice, or a cell of one value. */
export type View<T> = Layout extends T
  ? unknown
  : T extends ArrayLayout | RecordLayout<"struct" | "union", unknown>
    ? Part<T>
    : Cell<T>;

/** What a field or an element gives: a view of a struct or array, and otherwise its value. */
export type Part<T> = Layout extends T
  ? unknown
  : T extends ArrayLayout<infer Element>
    ? Slice<Element>
    : T extends RecordLayout<"struct" | "union", infer M>
      ? { -readonly [K in keyof FieldTypes<M>]: Part<FieldTypes<M>[K]> } & Placed<T>
      : T extends TaggedLayout<unknown>
        ? Readonly<Value<T>>
        : Value<T>;

/** Something that frees its block when it is disposed, as by `using`. */
export type Owned<V> = V & Disposable;

/** One value in linear memory, and so the natural out-parameter. */
export interface Cell<T> extends Placed<T> {
  get(): Value<T>;
  set(value: Input<T>): void;
  /** Stores what `change` makes of the value, and returns that. */
  update(change: (value: Value<T>) => Input<T>): Value<T>;
}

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

type TypedArrayOf<T> =
  T extends ScalarLayout<number>
    ? NumberArray
    : T extends ScalarLayout<bigint>
      ? BigIntArray
      : never;

/** Consecutive elements in linear memory. Every index is checked. */
export interface Slice<T = Layout> extends Iterable<Part<T>>, Placed<ArrayLayout<T & Layout>> {
  readonly length: number;
  /** The same as `get` and `set`, but several times slower. */
  [index: number]: Part<T>;
  /** Throws if there is no such element. */
  get(index: number): Part<T>;
  set(index: number, value: Input<T>): void;
  /** The element, or `undefined`. A negative index counts from the end. */
  at(index: number): Part<T> | undefined;
  readonly first: Part<T> | undefined;
  readonly last: Part<T> | undefined;
  /** The elements from `start` up to `end`, not copied. Throws if they are not all there. */
  subslice(start: number, end?: number): Slice<T>;
  /** The elements before `index`, and the rest. */
  splitAt(index: number): [Slice<T>, Slice<T>];
  /** Each run of `size` neighbours, in order. */
  windows(size: number): IterableIterator<Slice<T>>;
  /** The same start with another length: how a flexible array member gets its elements. */
  withLength(length: number): Slice<T>;
  /** Writes the leading elements. If one does not fit, none is written. */
  assign(values: ArrayLike<Input<T>>): void;
  /** Copies the elements out as plain values. */
  toArray(): Value<T>[];
  /** A typed array on the same bytes. It is not checked, and goes empty when the memory grows. */
  uncheckedTypedArray(): TypedArrayOf<T>;
}

/** UTF-8 text in linear memory, not copied until it is asked for. */
export interface Str extends Placed {
  /** The bytes of the text, without any NUL that follows it. */
  readonly bytes: Slice<ScalarLayout<number>>;
  readonly byteLength: number;
  isUtf8(): boolean;
  /** Decodes the text. Invalid bytes throw, unless `lossy` is set. */
  toString(options?: TextOptions): string;
}

// The TypeScript types of what refers to linear memory.

import type { FieldTypes, Input, Placed, Value } from "../../layout/infer.js";
import type {
  ArrayLayout,
  Layout,
  RecordLayout,
  ScalarLayout,
  TaggedLayout,
} from "../../layout/model.js";
import type { BigIntArray, NumberArray, TypedArray } from "../values/typed-arrays.js";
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

type TypedArrayOf<T> =
  T extends ScalarLayout<number>
    ? NumberArray
    : T extends ScalarLayout<bigint>
      ? BigIntArray
      : never;

/** The typed arrays that may hold a value. A layout's type does not say which one does. */
type ArrayFor<V> = unknown extends V
  ? TypedArray
  : V extends number
    ? NumberArray
    : V extends bigint
      ? BigIntArray
      : never;

/** The paths to the numbers in a value: `"x"`, `"origin.x"` or `"points[2].x"`. */
type NumberPath<V> = unknown extends V
  ? string
  : {
      [K in keyof V & string]: V[K] extends number | bigint
        ? K
        : V[K] extends object
          ? `${K}${"." | "["}${string}`
          : unknown extends V[K]
            ? string
            : never;
    }[keyof V & string];

type At<V, Path> = Path extends keyof V
  ? V[Path]
  : Path extends `${infer Head extends keyof V & string}.${infer Rest}`
    ? At<V[Head], Rest>
    : unknown;

/** Consecutive elements in linear memory. Every index is checked. */
export interface Slice<T = Layout> extends Iterable<Part<T>>, Placed<ArrayLayout<T & Layout>> {
  readonly length: number;
  /** The same as `get` and `set`, but some forty times slower: not for loops. */
  [index: number]: Part<T>;
  /** Throws if there is no such element. */
  get(index: number): Part<T>;
  set(index: number, value: Input<T>): void;
  /** The element, or `undefined`. A negative index counts from the end. */
  at(index: number): Part<T> | undefined;
  readonly first: Part<T> | undefined;
  readonly last: Part<T> | undefined;
  /** Exchanges two elements. A variable cannot do that for structs: it holds only a view. */
  swap(first: number, second: number): void;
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
  /** Copies numbers out, into a new typed array of their type or the start of the one given. */
  toTypedArray(): ArrayFor<Value<T>>;
  toTypedArray<A extends TypedArray | Uint8ClampedArray>(into: A): A;
  /**
   * Copies one number of every struct out, as `toTypedArray` does.
   * @example const xs = rects.readField("origin.x");
   */
  readField<P extends NumberPath<Value<T>>>(path: P): ArrayFor<At<Value<T>, P>>;
  readField<A extends TypedArray | Uint8ClampedArray>(path: NumberPath<Value<T>>, into: A): A;
  /** Writes one number of each leading struct. If one does not fit, none is written. */
  writeField(path: NumberPath<Value<T>>, values: ArrayLike<number> | ArrayLike<bigint>): void;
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

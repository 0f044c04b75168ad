// The TypeScript types of a layout's plain values. A layout that is only known at run time has
// values of type `unknown`.

import type {
  ArrayLayout,
  CharsLayout,
  EnumLayout,
  Layout,
  Member,
  OpaqueLayout,
  PointerLayout,
  RecordLayout,
  ScalarLayout,
  TaggedLayout,
} from "./model.js";

/** Marks what refers to a place in memory: a view, slice, cell or string. */
export declare const placeType: unique symbol;

export interface Placed<T = unknown> {
  readonly [placeType]?: T;
}

/** Shows an intersection as one object type. */
export type Flatten<T> = { [K in keyof T]: T[K] } & {};

type Intersect<U> = (U extends unknown ? (each: U) => void : never) extends (all: infer I) => void
  ? I
  : never;

type TypeOf<M> = M extends Member<infer T> ? T : M;
type AnonymousKeys<M> = { [K in keyof M]: M[K] extends Member<Layout, false> ? K : never }[keyof M];
type Lifted<T> = T extends RecordLayout<"struct" | "union", infer M> ? FieldTypes<M> : never;

/** The layout of each field by name, with the fields of anonymous members lifted. */
export type FieldTypes<M> = unknown extends M
  ? Record<string, Layout>
  : string extends keyof M
    ? Record<string, Layout>
    : { [K in keyof M as K extends AnonymousKeys<M> ? never : K]: TypeOf<M[K]> } & Intersect<
        Lifted<TypeOf<M[AnonymousKeys<M>]>>
      >;

/** The plain value that reading a layout gives. */
export type Value<T> = Layout extends T
  ? unknown
  : T extends ScalarLayout<infer V>
    ? V
    : T extends EnumLayout<infer V>
      ? V
      : T extends PointerLayout<unknown, infer V>
        ? V
        : T extends CharsLayout
          ? string
          : T extends OpaqueLayout
            ? Uint8Array
            : T extends ArrayLayout<infer Element>
              ? Value<Element>[]
              : T extends RecordLayout<"struct" | "union", infer M>
                ? Flatten<Values<M>>
                : T extends TaggedLayout<infer Cases>
                  ? TaggedValue<Cases>
                  : never;

type Values<M> = { -readonly [K in keyof FieldTypes<M>]: Value<FieldTypes<M>[K]> };

type TaggedValue<Cases> = unknown extends Cases
  ? { tag: string; [field: string]: unknown }
  : { [K in keyof Cases]: Flatten<{ tag: K } & Values<Cases[K]>> }[keyof Cases];

/** What can be written to a layout. Fields may be left out, and a view stands for its bytes. */
export type Input<T> = Layout extends T
  ? unknown
  : T extends PointerLayout<unknown, infer V>
    ? V | number | Placed | null
    : T extends ArrayLayout<infer Element>
      ? ArrayLike<Input<Element>> | Placed<T>
      : T extends RecordLayout<"struct" | "union", infer M>
        ? Inputs<M> | Placed<T>
        : T extends TaggedLayout<infer Cases>
          ? TaggedInput<Cases>
          : Value<T>;

type Inputs<M> = { readonly [K in keyof FieldTypes<M>]?: Input<FieldTypes<M>[K]> };

type TaggedInput<Cases> = unknown extends Cases
  ? TaggedValue<Cases>
  : { [K in keyof Cases]: { readonly tag: K } & Inputs<Cases[K]> }[keyof Cases];

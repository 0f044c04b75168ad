// The TypeScript types of what a bound function or a callback takes and gives.

import type { Callback, CallbackLayout, actionType } from "../heap/callback.js";
import type { Input, Placed, Value } from "../layout/infer.js";
import type {
  AnyRecord,
  ArrayLayout,
  EnumLayout,
  Layout,
  PointerLayout,
  ScalarLayout,
} from "../layout/model.js";
import type { AccessPointer, Handle, HandleLayout, handleName } from "../layout/passed-pointers.js";
import type { Bytes } from "../memory/any-bytes.js";
import type { Str, View } from "../memory/views/view-types.js";
import type { OutParameter, OwnedString } from "./signature.js";

/** Any number but a handle, which would be a mistake for a pointer to one. */
type Address = number & { readonly [handleName]?: undefined };

/** What may be given for a `char *`: text, bytes, a string in memory, an address or null. */
export type Text = string | Bytes | Placed | number | null;

type Element<T> = T extends PointerLayout ? Argument<T> : Input<T>;

type Pointed<T> = T extends PointerLayout
  ? Placed | readonly Element<T>[]
  : T extends ScalarLayout | EnumLayout
    ? Placed<T> | Placed<ArrayLayout<T>> | Str | ArrayLike<Input<T>> | DataView | ArrayBufferLike
    : T extends ArrayLayout
      ? Input<T>
      : T extends Layout
        ? Input<T> | Placed<T> | Placed<ArrayLayout<T>> | readonly Input<T>[]
        : never;

/** What may be given for a `T *`, or without a type for a `void *`. A number is an address. */
export type Pointer<T = null> = [T] extends [null]
  ? Bytes | Placed | number | null
  : Pointed<T> | Address | null;

/** What may be given for a function pointer of a `callback` type. */
export type FunctionPointer<T> =
  T extends CallbackLayout<infer A> ? A | Callback<A> | number | null : never;

type Resolved<Target> = Target extends () => infer Lazy ? Lazy : Target;

type OneOrMany<T> = T extends ArrayLayout ? Input<T> : Input<T> | ArrayLike<Input<T>>;

type Copied<Target> = Target extends string
  ? string | Bytes
  : Resolved<Target> extends Layout
    ? OneOrMany<Resolved<Target>>
    : never;

type Has<P, Key> = Key extends keyof P ? true : false;

export type Argument<P> =
  Has<P, typeof actionType> extends true
    ? FunctionPointer<P>
    : Has<P, typeof handleName> extends true
      ? Value<P> | null
      : P extends AccessPointer<infer Target>
        ? Target extends string
          ? Text
          : Pointer<Resolved<Target>>
        : P extends PointerLayout<infer Target>
          ? Copied<Target> | Input<P>
          : Input<P>;

export type Arguments<Ps> = Ps extends readonly [infer P, ...infer Rest]
  ? P extends OutParameter<infer T, infer Reads>
    ? [Reads] extends [true]
      ? [Argument<T>, ...Arguments<Rest>]
      : Arguments<Rest>
    : [Argument<P>, ...Arguments<Rest>]
  : Ps extends readonly []
    ? []
    : unknown[];

/** The layout that a pointer leads to. */
export type TargetOf<P> = P extends PointerLayout<infer Target> ? Resolved<Target> : never;

export type Returned<R> = R extends OwnedString | PointerLayout<string>
  ? string | null
  : Has<R, typeof handleName> extends true
    ? R extends HandleLayout<infer Name>
      ? Handle<Name> | null
      : never
    : R extends AccessPointer
      ? TargetOf<R> extends AnyRecord
        ? View<TargetOf<R>> | null
        : number
      : Value<R>;

type Outs<Ps> = Ps extends readonly [infer P, ...infer Rest]
  ? P extends OutParameter<infer T>
    ? [Returned<T>, ...Outs<Rest>]
    : Outs<Rest>
  : [];

export type Results<Ps, R> =
  Outs<Ps> extends []
    ? R extends undefined
      ? undefined
      : Returned<R>
    : R extends undefined
      ? Outs<Ps>
      : [Returned<R>, ...Outs<Ps>];

/** The JavaScript function behind a callback. */
export type CallbackFunction<Ps extends readonly unknown[], R> = (
  ...args: { -readonly [K in keyof Ps]: Returned<Ps[K]> }
) => R extends undefined ? void : Input<R>;

// What a bound function takes and gives, and the TypeScript types that follow from it.

import { isFlexible } from "../layout/arrays.js";
import type { Input, Value } from "../layout/infer.js";
import { checkLayout, invalidLayout } from "../layout/limits.js";
import type { ArrayLayout, Layout, PointerLayout } from "../layout/model.js";

/** A parameter that C declares as `T *`, and writes through. */
export interface OutParameter<T extends Layout = Layout, Reads extends boolean = boolean> {
  readonly kind: "out";
  readonly type: T;
  /** Whether the function also reads it, so that the caller gives a value. */
  readonly reads: Reads;
}

/** A C string that the function allocates for its caller. */
export interface OwnedString {
  readonly kind: "ownedString";
  readonly free?: (address: number) => unknown;
}

export type WasmNumber = number | bigint;

export type Parameter = Layout | OutParameter;
export type Result = Layout | OwnedString | undefined;

/** A `T *` that the function fills. It takes no argument, and its value follows the result. */
export function out<T extends Layout>(type: T): OutParameter<T, false> {
  checkLayout(type, "an out-parameter's type");
  if (isFlexible(type))
    throw invalidLayout(`an out-parameter needs room, and ${type.name} has no length: give it one`);
  return { kind: "out", type, reads: false };
}

/** A `T *` that the function reads and changes. Its new value follows the result. */
export function inout<T extends Layout>(type: T): OutParameter<T, true> {
  return { ...out(type), reads: true };
}

/** A result that the caller must free: with `free`, or else with the heap's own. */
export function ownedString(free?: (address: number) => unknown): OwnedString {
  if (free !== undefined && typeof free !== "function")
    throw invalidLayout("ownedString takes the function that frees it, or nothing");
  return { kind: "ownedString", free };
}

type OneOrMany<T> = T extends ArrayLayout ? Input<T> : Input<T> | ArrayLike<Input<T>>;

type Pointed<Target> = Target extends string
  ? string
  : Target extends () => infer Lazy
    ? OneOrMany<Lazy>
    : Target extends Layout
      ? OneOrMany<Target>
      : never;

/** A pointer also takes plain values, which are copied in for the call. A number is an address. */
type Argument<P> = P extends PointerLayout<infer Target> ? Pointed<Target> | Input<P> : Input<P>;

export type Arguments<Ps> = Ps extends readonly [infer P, ...infer Rest]
  ? P extends OutParameter<infer T, infer Reads>
    ? [Reads] extends [true]
      ? [Argument<T>, ...Arguments<Rest>]
      : Arguments<Rest>
    : [Argument<P>, ...Arguments<Rest>]
  : Ps extends readonly []
    ? []
    : unknown[];

type Returned<R> = R extends OwnedString | PointerLayout<string> ? string | null : Value<R>;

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

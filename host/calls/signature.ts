// What a bound function takes and gives.

import { isFlexible } from "../layout/arrays.js";
import { checkLayout, invalidLayout } from "../layout/limits.js";
import type { Layout, Signature } from "../layout/model.js";
import { mutPointer } from "../layout/passed-pointers.js";
import { cString } from "../layout/pointers.js";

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

/** As C would declare it. */
export function asSignature(
  parameters: readonly Parameter[],
  result: Result,
  names: readonly string[] = parameters.map(() => ""),
): Signature {
  return {
    parameters: parameters.map((each) => (each.kind === "out" ? mutPointer(each.type) : each)),
    result: result?.kind === "ownedString" ? cString : result,
    names,
  };
}

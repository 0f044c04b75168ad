// Turns arguments into WebAssembly's numbers.

import type { AddressSize } from "../heap/address-size.js";
import type { WasmType } from "../heap/export-type.js";
import type { Placed } from "../layout/infer.js";
import { isRecord, type Layout, type PointerLayout, type ScalarLayout } from "../layout/model.js";
import { scalarBehind } from "../layout/scalars.js";
import { addressOf, isReference } from "../memory/place.js";
import { zeroBytes } from "../memory/scratch.js";
import { codecOf, lengthOf, partCodec } from "../memory/values/codec.js";
import { scalarCheck } from "../memory/values/scalar-codec.js";
import { passingOf } from "./abi.js";
import { revived } from "./anchor.js";
import type { WasmNumber } from "./signature.js";
import type { Temporaries } from "./temporaries.js";
import { wasmTypesOf } from "./wasm-type.js";
import { asPassed } from "./wasm64.js";

/** What the parts of one bound function share. */
export interface Caller {
  readonly temporaries: Temporaries;
  readonly addressSize: AddressSize;
}

/** Makes one of the numbers of a call. */
export interface Lowering {
  /** Undefined if the value is only checked, and not passed. */
  readonly type: WasmType | undefined;
  readonly lower: (value: unknown) => WasmNumber;
  /** The type, if `lower` copies a value and gives the copy's address. */
  readonly copies?: Layout;
}

/** `label` names the argument in errors. */
export function lowerings(declared: Layout, label: string, caller: Caller): Lowering[] {
  const type = asPassed(declared, caller.addressSize);
  const passing = passingOf(type);
  if (passing.how === "direct") return direct(type, passing.scalar, label, caller.temporaries);
  if (passing.how === "indirect")
    return [{ ...byAddress(copying(type, caller.temporaries), caller), copies: type }];
  const { store } = partCodec(type, label, false);
  const unused = new DataView(new ArrayBuffer(type.size));
  return [{ type: undefined, lower: (value) => (store(unused, 0, revived(value)), 0) }];
}

/** The address of a value that the function fills. If it `reads` it too, the caller gives one. */
export function outLowering(declared: Layout, reads: boolean, caller: Caller): Lowering {
  const { temporaries, addressSize } = caller;
  const type = asPassed(declared, addressSize);
  if (!reads) return byAddress(zeroed(type, temporaries), caller);
  const copy = copying(type, temporaries);
  if (type.kind !== "pointer") return { ...byAddress(copy, caller), copies: type };
  return byAddress((value) => copy(pointerArgument(temporaries, type, value)), caller);
}

function byAddress(place: (value: unknown) => number, { addressSize }: Caller): Lowering {
  if (addressSize === 4) return { type: "i32", lower: place };
  return { type: "i64", lower: (value) => BigInt(place(value)) };
}

function zeroed(type: Layout, temporaries: Temporaries): () => number {
  const { size, align } = type;
  return () => {
    const address = temporaries.push(type, size, align);
    zeroBytes(temporaries.memory, address, size);
    return address;
  };
}

function copying(type: Layout, temporaries: Temporaries): (value: unknown) => number {
  // Null, so that a missing argument is refused and not taken as zeroes.
  return (value) => addressOf(temporaries.alloc(type, revived(value) ?? null) as Placed);
}

function direct(
  type: Layout,
  scalar: ScalarLayout,
  label: string,
  temporaries: Temporaries,
): Lowering[] {
  const [wasmType] = wasmTypesOf(scalar);
  if (
    (type.kind === "scalar" || type.kind === "enum") &&
    scalar.size <= 8 &&
    !scalarBehind(type)!.bigEndian
  )
    return [{ type: wasmType, lower: scalarCheck(scalarBehind(type)!, label) }];

  const { store } = partCodec(type, label, false);
  const { load } = codecOf(scalar);
  const data = new DataView(new ArrayBuffer(16));
  const encode = (given: unknown): void => {
    const value =
      type.kind === "pointer" ? pointerArgument(temporaries, type, given) : revived(given);
    data.setFloat64(0, 0);
    data.setFloat64(8, 0);
    store(data, 0, value, temporaries.memory);
  };
  if (scalar.size === 16)
    return [
      { type: "i64", lower: (value) => (encode(value), data.getBigInt64(0, true)) },
      { type: "i64", lower: () => data.getBigInt64(8, true) },
    ];
  const lower = (value: unknown): WasmNumber => (encode(value), load(data, 0) as WasmNumber);
  if (type.kind !== "pointer" || type.size === 8) return [{ type: wasmType, lower }];
  return [
    {
      type: wasmType,
      lower: (value) => (typeof value === "number" && value >>> 0 === value ? value : lower(value)),
    },
  ];
}

/** An address, a view and null stand for themselves. Text, values and arrays are copied in. */
function pointerArgument(
  temporaries: Temporaries,
  { to, target }: PointerLayout,
  given: unknown,
): unknown {
  if (typeof given === "string" && to === "string")
    return addressOf(temporaries.allocCString(given));
  const value = revived(given);
  const isPlain = typeof value === "object" && value !== null && !isReference(value);
  if (!isPlain || !target) return value;
  const copy = isElements(target, value)
    ? temporaries.allocSlice(target, value)
    : temporaries.alloc(target, value);
  return addressOf(copy as Placed);
}

/** Whether a value is many of `target`, and not one that happens to have a `length`. */
function isElements(target: Layout, value: object): value is ArrayLike<unknown> {
  if (target.kind === "array") return false;
  if (target.kind === "opaque" || target.kind === "tagged" || isRecord(target))
    return Array.isArray(value);
  return lengthOf(value) !== undefined;
}

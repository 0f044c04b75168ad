// Turns arguments into WebAssembly's numbers.

import type { WasmType } from "../heap/export-type.js";
import { passingOf } from "../layout/abi.js";
import type { Placed } from "../layout/infer.js";
import type { Layout, PointerLayout, ScalarLayout } from "../layout/model.js";
import { scalarBehind } from "../layout/scalars.js";
import { addressOf } from "../memory/place.js";
import { zeroBytes } from "../memory/scratch.js";
import { codecOf, partCodec } from "../memory/values/codec.js";
import { scalarCheck } from "../memory/values/scalar-codec.js";
import { revived } from "./anchor.js";
import type { Caller } from "./caller.js";
import { functionArgument } from "./function-arguments.js";
import { pointerArgument } from "./pointer-arguments.js";
import type { WasmNumber } from "./signature.js";
import type { Temporaries } from "./temporaries.js";
import { wasmTypesOf } from "./wasm-type.js";
import { asPassed } from "./wasm64.js";

/** Makes one of the numbers of a call. */
export interface Lowering {
  /** Undefined if the value is only checked, and not passed. */
  readonly type: WasmType | undefined;
  readonly lower: (value: unknown, extent?: unknown) => WasmNumber;
  /** The type, if `lower` copies a value and gives the copy's address. */
  readonly copies?: Layout;
}

/** `label` names the argument in errors. */
export function lowerings(declared: Layout, label: string, caller: Caller): Lowering[] {
  const type = asPassed(declared, caller.addressSize);
  const passing = passingOf(type);
  if (passing.how === "direct") return direct(type, passing.scalar, label, caller);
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
  const toAddress = addressing(type, "an in-out parameter", caller);
  return byAddress((value) => copy(toAddress(value)), caller);
}

function addressing(
  type: PointerLayout,
  label: string,
  caller: Caller,
): (value: unknown, extent?: unknown) => unknown {
  return (type.to === "function" ? functionArgument : pointerArgument)(caller, type, label);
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

function direct(type: Layout, scalar: ScalarLayout, label: string, caller: Caller): Lowering[] {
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
  const { memory } = caller.temporaries;
  const prepare: (value: unknown, extent?: unknown) => unknown =
    type.kind === "pointer" ? addressing(type, label, caller) : revived;
  const encode = (value: unknown): void => {
    data.setFloat64(0, 0);
    data.setFloat64(8, 0);
    store(data, 0, value, memory);
  };
  if (scalar.size === 16)
    return [
      { type: "i64", lower: (value) => (encode(prepare(value)), data.getBigInt64(0, true)) },
      { type: "i64", lower: () => data.getBigInt64(8, true) },
    ];
  const toNumber = (value: unknown): WasmNumber => (encode(value), load(data, 0) as WasmNumber);
  if (type.kind !== "pointer" || type.size === 8)
    return [{ type: wasmType, lower: (value, extent) => toNumber(prepare(value, extent)) }];
  const lower = (given: unknown, extent?: unknown): WasmNumber => {
    if (given === null) return 0;
    const value = typeof given === "number" ? given : prepare(given, extent);
    return typeof value === "number" && value >>> 0 === value ? value : toNumber(value);
  };
  return [{ type: wasmType, lower }];
}

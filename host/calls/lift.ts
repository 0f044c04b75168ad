// Turns what an export returns, or has written, into a result.

import { takingNumbers } from "../heap/address-size.js";
import type { WasmType } from "../heap/export-type.js";
import { passingOf } from "../layout/abi.js";
import { invalidLayout } from "../layout/limits.js";
import type { Layout, ScalarLayout } from "../layout/model.js";
import { scalarBehind } from "../layout/scalars.js";
import { toAddress } from "../memory/linear-memory.js";
import { codecOf } from "../memory/values/codec.js";
import { show } from "../phrases.js";
import type { Caller } from "./caller.js";
import { asDeclared, isDecoded, takeString } from "./pointer-results.js";
import type { Result, WasmNumber } from "./signature.js";
import { wasmTypesOf } from "./wasm-type.js";
import { asPassed } from "./wasm64.js";

/** `outer` is how much of the call block was in use before the call. */
export type Lift = (number: WasmNumber, outer?: number) => unknown;

export interface Lifting {
  /** What the export must return, unless the result is ignored. */
  readonly results?: readonly WasmType[];
  /** Absent if there is no result. */
  readonly lift?: Lift;
}

/** A number narrower than 32 bits comes back in an i32, whose upper bits mean nothing. */
const NARROWINGS: Readonly<Record<string, ((number: number) => unknown) | undefined>> = {
  bool: (number) => (number & 0xff) !== 0,
  u8: (number) => number & 0xff,
  i8: (number) => (number << 24) >> 24,
  u16: (number) => number & 0xffff,
  i16: (number) => (number << 16) >> 16,
  u32: (number) => number >>> 0,
  i32: (number) => number | 0,
  f32: Math.fround,
  f64: (number) => number,
};

/** Whether the result is written to an address that goes before the arguments. */
export function isWrittenOut(result: Result): boolean {
  if (result === undefined || result.kind === "ownedString") return false;
  const passing = passingOf(result);
  return passing.how === "indirect" || (passing.how === "direct" && passing.scalar.size === 16);
}

/** For a result that is not written out. */
export function lifting(declared: Result, caller: Caller): Lifting {
  const { temporaries, addressSize } = caller;
  if (declared === undefined) return {};
  if (declared.kind === "ownedString") {
    const free = declared.free && takingNumbers(declared.free);
    return {
      results: [addressSize === 8 ? "i64" : "i32"],
      lift: (address) => takeString(temporaries.heap, toAddress(address), free),
    };
  }
  const result = asPassed(declared, addressSize);
  const passing = passingOf(result);
  const data = new DataView(new ArrayBuffer(Math.max(result.size, 8)));
  const { load } = codecOf(result);
  if (passing.how !== "direct") return { results: [], lift: () => load(data, 0) };

  const { scalar } = passing;
  const results = wasmTypesOf(scalar);
  const lift: Lift = (returned, outer) => {
    storeReturned(data, scalar, returned);
    return asDeclared(caller, declared, load(data, 0), outer);
  };
  const narrow = isDecoded(result) ? undefined : NARROWINGS[scalarBehind(result)?.name ?? ""];
  if (!narrow) return { results, lift };
  return {
    results,
    lift: (returned) => (typeof returned === "number" ? narrow(returned) : lift(returned)),
  };
}

/** Reads what the function has written to an address. */
export function readingOut(declared: Layout, caller: Caller): Lift {
  const { lease } = caller.temporaries;
  const { load } = codecOf(asPassed(declared, caller.addressSize));
  const read: Lift = (given) => {
    const address = Number(given);
    return load(lease.open(address).data, address);
  };
  return declared.kind === "pointer"
    ? (address, outer) => asDeclared(caller, declared, read(address), outer)
    : read;
}

function storeReturned(
  data: DataView,
  { name, encoding, size }: ScalarLayout,
  value: WasmNumber,
): void {
  if (typeof value !== (size === 8 && encoding !== "float" ? "bigint" : "number")) {
    const hint = typeof value === "number" ? " (with Emscripten, link with -sWASM_BIGINT)" : "";
    throw invalidLayout(
      `the export returned ${show(value)}, which its signature's ${name} cannot be${hint}`,
    );
  }
  if (typeof value === "bigint") data.setBigInt64(0, value, true);
  else if (encoding !== "float") data.setInt32(0, value, true);
  else if (size === 4) data.setFloat32(0, value, true);
  else data.setFloat64(0, value, true);
}

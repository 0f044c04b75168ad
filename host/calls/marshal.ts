// Turns one argument into WebAssembly's numbers, and its numbers back into a result.

import { takingNumbers, type AddressSize } from "../heap/address-size.js";
import type { WasmType } from "../heap/export-type.js";
import type { Heap } from "../heap/heap.js";
import type { Placed } from "../layout/infer.js";
import { invalidLayout } from "../layout/limits.js";
import { isRecord, type Layout, type PointerLayout, type ScalarLayout } from "../layout/model.js";
import { codecOf, lengthOf, partCodec } from "../memory/values/codec.js";
import { toAddress } from "../memory/linear-memory.js";
import { addressOf, isReference } from "../memory/place.js";
import { show } from "../phrases.js";
import { passingOf } from "./abi.js";
import type { OutParameter, Result } from "./signature.js";
import { wasmTypesOf } from "./wasm-type.js";
import { widened } from "./wasm64.js";

export type WasmNumber = number | bigint;

/** One call in progress. Each has its own, so a call may re-enter. */
export class Call {
  readonly numbers: WasmNumber[] = [];
  /** For each out-parameter, reads its value. */
  readonly outs: (() => unknown)[] = [];
  readonly #temporaries: Placed[] = [];

  constructor(
    readonly heap: Heap,
    private readonly addressSize: AddressSize,
  ) {}

  passAddress(address: number): void {
    this.numbers.push(this.addressSize === 8 ? BigInt(address) : address);
  }

  /** The address of a copy that lasts for the call. */
  copy(type: Layout, value?: unknown): number {
    return this.#keep(this.heap.alloc(type, value) as Placed);
  }

  copyElements(element: Layout, values: ArrayLike<unknown>): number {
    return this.#keep(this.heap.allocSlice(element, values));
  }

  copyText(text: string): number {
    return this.#keep(this.heap.allocCString(text));
  }

  release(): void {
    for (const temporary of this.#temporaries.reverse()) this.heap.free(temporary);
  }

  #keep(temporary: Placed): number {
    this.#temporaries.push(temporary);
    return addressOf(temporary);
  }
}

export interface Lowering {
  /** The numbers that it adds to the call. */
  readonly types: readonly WasmType[];
  readonly lower: (call: Call, value: unknown) => void;
}

export interface Lifting {
  /** The numbers that it puts before the arguments. */
  readonly types: readonly WasmType[];
  /** What the export must return, unless the result is ignored. */
  readonly results?: readonly WasmType[];
  /** Runs before the arguments are lowered, and returns what reads the result afterwards. */
  readonly prepare: (call: Call) => (returned: WasmNumber) => unknown;
}

/** `label` names the argument in errors. */
export function lowering(
  declared: Layout | OutParameter,
  label: string,
  addressSize: AddressSize,
): Lowering {
  if (declared.kind === "out") {
    const stored = asPassed(declared.type, addressSize);
    return {
      types: addressTypes(addressSize),
      lower: (call, value) => lowerOut(call, declared, stored, value),
    };
  }
  const parameter = asPassed(declared, addressSize);
  const passing = passingOf(parameter);
  const { store } = partCodec(parameter, label, false);
  if (passing.how === "ignored") {
    // Stored only so that a wrong value is refused.
    const unused = new DataView(new ArrayBuffer(parameter.size));
    return { types: [], lower: (_, value) => store(unused, 0, value) };
  }
  if (passing.how !== "direct") {
    // Null, so that a missing argument is refused and not taken as zeroes.
    return {
      types: addressTypes(addressSize),
      lower: (call, value) => call.passAddress(call.copy(parameter, value ?? null)),
    };
  }
  const { scalar } = passing;
  const { load } = codecOf(scalar);
  const data = new DataView(new ArrayBuffer(16));
  return {
    types: wasmTypesOf(scalar),
    lower(call, given) {
      const value = parameter.kind === "pointer" ? pointerArgument(call, parameter, given) : given;
      data.setBigUint64(0, 0n);
      data.setBigUint64(8, 0n);
      store(data, 0, value, call.heap.ledger.memory);
      if (scalar.size === 16)
        call.numbers.push(data.getBigInt64(0, true), data.getBigInt64(8, true));
      else call.numbers.push(load(data, 0) as WasmNumber);
    },
  };
}

export function lifting(declared: Result, addressSize: AddressSize): Lifting {
  if (declared === undefined) return { types: [], prepare: () => () => undefined };
  if (declared.kind === "ownedString") {
    const free = declared.free && takingNumbers(declared.free);
    return {
      types: [],
      results: addressTypes(addressSize),
      prepare:
        ({ heap }) =>
        (address) =>
          takeString(heap, toAddress(address), free),
    };
  }
  const result = asPassed(declared, addressSize);
  const passing = passingOf(result);
  if (passing.how === "indirect" || (passing.how === "direct" && passing.scalar.size === 16)) {
    return {
      types: addressTypes(addressSize),
      results: [],
      prepare(call) {
        const address = call.copy(result);
        call.passAddress(address);
        return () => call.heap.read(result, address);
      },
    };
  }
  const data = new DataView(new ArrayBuffer(Math.max(result.size, 8)));
  const { load } = codecOf(result);
  return {
    types: [],
    results: passing.how === "direct" ? wasmTypesOf(passing.scalar) : [],
    prepare: (call) => (returned) => {
      if (passing.how === "direct") storeReturned(data, passing.scalar, returned);
      return asDeclared(call.heap, declared, load(data, 0));
    },
  };
}

function addressTypes(addressSize: AddressSize): WasmType[] {
  return [addressSize === 8 ? "i64" : "i32"];
}

function asPassed(type: Layout, addressSize: AddressSize): Layout {
  return addressSize === 8 ? widened(type) : type;
}

function lowerOut(call: Call, declared: OutParameter, type: Layout, given: unknown): void {
  const value = declared.reads
    ? type.kind === "pointer"
      ? pointerArgument(call, type, given)
      : (given ?? null)
    : undefined;
  const address = call.copy(type, value);
  call.passAddress(address);
  call.outs.push(() => asDeclared(call.heap, declared.type, call.heap.read(type, address)));
}

/** An address, a view and null stand for themselves. Text, values and arrays are copied in. */
function pointerArgument(call: Call, { to, target }: PointerLayout, value: unknown): unknown {
  if (typeof value === "string" && to === "string") return call.copyText(value);
  const isPlain = typeof value === "object" && value !== null && !isReference(value);
  if (!isPlain || !target) return value;
  return isElements(target, value) ? call.copyElements(target, value) : call.copy(target, value);
}

/** Whether a value is many of `target`, and not one that happens to have a `length`. */
function isElements(target: Layout, value: object): value is ArrayLike<unknown> {
  if (target.kind === "array") return false;
  if (target.kind === "opaque" || target.kind === "tagged" || isRecord(target))
    return Array.isArray(value);
  return lengthOf(value) !== undefined;
}

/** A string is read while the temporaries still exist, since it may point into an argument. */
function asDeclared(heap: Heap, type: Layout, value: unknown): unknown {
  if (type.kind !== "pointer") return value;
  if (type.to === "string") return heap.readCString(value as WasmNumber);
  return type.size === 4 ? toAddress(value as WasmNumber) : value;
}

function takeString(
  heap: Heap,
  address: number,
  free?: (address: number) => unknown,
): string | null {
  if (address === 0) return null;
  try {
    return heap.readCString(address);
  } finally {
    if (free) free(address);
    else heap.releaseUnowned(address);
  }
}

/** A number narrower than 32 bits comes back in an i32, whose upper bits mean nothing. */
function storeReturned(
  data: DataView,
  { name, encoding, size }: ScalarLayout,
  value: WasmNumber,
): void {
  if (typeof value !== (size === 8 && encoding !== "float" ? "bigint" : "number")) {
    throw invalidLayout(
      `the export returned ${show(value)}, which its signature's ${name} cannot be`,
    );
  }
  if (typeof value === "bigint") data.setBigInt64(0, value, true);
  else if (encoding !== "float") data.setInt32(0, value, true);
  else if (size === 4) data.setFloat32(0, value, true);
  else data.setFloat64(0, value, true);
}

// The values that cross between WebAssembly and the host: the edges of each kind of number.

import type { Layout } from "../layout/model.js";
import { integerRange, integerValue, scalarBehind, u128 } from "../layout/scalars.js";
import { toBytes } from "../memory/values/bytes.js";

export const SLOT_SIZE = 16;

export interface Sample {
  /** The value in a probe's slot. Integers are widened to 64 bits. */
  readonly slot: Uint8Array;
  /** The value as the host has it. Undefined for a NaN payload, which only bytes can carry. */
  readonly value: unknown;
}

const FLOATS = [0, -0, 1.5, -2.75, Infinity, -Infinity];
const FLOAT_EDGES = {
  4: { values: [2 ** -149, (2 - 2 ** -23) * 2 ** 127], payload: 0x7fa0_0001n },
  8: { values: [Number.MIN_VALUE, Number.MAX_VALUE], payload: 0x7ff8_0000_0000_1234n },
};
/** Every byte differs, so that bytes in the wrong order show. */
const PATTERN = 0xf1e2_d3c4_b5a6_9788_7968_5a4b_3c2d_1e0fn;

export function samplesOf(type: Layout, bitWidth = type.size * 8): Sample[] {
  const scalar = scalarBehind(type);
  if (!scalar) return [0n, PATTERN].map((bits) => ({ slot: slotOf(bits), value: slotOf(bits) }));
  if (scalar.encoding === "bool")
    return [false, true].map((value) => ({ slot: slotOf(BigInt(value)), value }));
  if (scalar.encoding === "float") {
    const { values, payload } = FLOAT_EDGES[scalar.size as 4 | 8];
    const numbers = [...FLOATS, ...values].map((value) => ({
      slot: widen(toBytes(scalar, value)),
      value,
    }));
    return [...numbers, { slot: slotOf(payload), value: undefined }];
  }
  const [min, max] = integerRange(scalar, bitWidth);
  const pattern = min < 0n ? BigInt.asIntN(bitWidth, PATTERN) : BigInt.asUintN(bitWidth, PATTERN);
  const edges = [...new Set([min, -1n, 0n, 1n, pattern, max])].filter(
    (value) => value >= min && value <= max,
  );
  return edges.map((value) => ({
    slot: slotOf(BigInt.asUintN(64, value)),
    value: integerValue(scalar, value),
  }));
}

export function slotOf(bits: bigint): Uint8Array {
  return toBytes(u128, bits);
}

function widen(bytes: Uint8Array): Uint8Array {
  const slot = new Uint8Array(SLOT_SIZE);
  slot.set(bytes);
  return slot;
}

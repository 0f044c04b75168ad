// Numbers to and from bytes: whole scalars and bit-fields.

import type { BitRange, ScalarLayout } from "../../layout/model.js";
import { integerRange, integerValue } from "../../layout/scalars.js";
import type { LinearMemory } from "../linear-memory.js";
import { refuseValue } from "./refusals.js";

/** Converts between one type's plain values and its bytes. The caller has checked the bounds. */
export interface Codec {
  readonly load: (data: DataView, at: number) => unknown;
  /**
   * Throws if the value does not fit. A compound value may then be half stored. `destination` is the
   * memory that the bytes are meant for, which a view must be in for a pointer to take its address.
   */
  readonly store: (data: DataView, at: number, value: unknown, destination?: LinearMemory) => void;
}

export function scalarCodec(type: ScalarLayout, label: string): Codec {
  const check = scalarCheck(type, label);
  const { load, store } = rawCodec(type);
  return { load, store: (data, at, value) => store(data, at, check(value)) };
}

export function bitFieldCodec(
  type: ScalarLayout,
  { offset, width }: BitRange,
  label: string,
): Codec {
  const check = scalarCheck(type, label, width);
  const size = Math.ceil((offset + width) / 8);
  const shift = BigInt(offset);
  const mask = ((1n << BigInt(width)) - 1n) << shift;

  function loadUnit(data: DataView, at: number): bigint {
    let unit = 0n;
    for (let i = size - 1; i >= 0; i--) unit = (unit << 8n) | BigInt(data.getUint8(at + i));
    return unit;
  }

  return {
    load(data, at) {
      const bits = (loadUnit(data, at) & mask) >> shift;
      if (type.encoding === "bool") return bits !== 0n;
      return integerValue(type, type.encoding === "signed" ? BigInt.asIntN(width, bits) : bits);
    },
    store(data, at, value) {
      const bits = (BigInt(check(value)) << shift) & mask;
      let unit = (loadUnit(data, at) & ~mask) | bits;
      for (let i = 0; i < size; i++, unit >>= 8n) data.setUint8(at + i, Number(unit & 0xffn));
    },
  };
}

/** Returns a function that refuses a value or gives it in the form that the raw store takes. */
export function scalarCheck(
  type: ScalarLayout,
  label: string,
  width = type.size * 8,
): (value: unknown) => number | bigint {
  if (type.encoding === "bool") {
    return (value) => {
      if (typeof value === "boolean") return Number(value);
      throw refuseValue(value, label, "true or false");
    };
  }
  if (type.encoding === "float") {
    return (value) => {
      if (typeof value === "number") return value;
      throw refuseValue(value, label, "a number");
    };
  }
  const [min, max] = integerRange(type, width);
  if (type.size >= 8) {
    return (value) => {
      if (typeof value === "bigint" && value >= min && value <= max) return value;
      throw refuseValue(value, label, `a bigint from ${min} to ${max}`);
    };
  }
  const [low, high] = [Number(min), Number(max)];
  return (value) => {
    if (typeof value === "number" && value >= low && value <= high && Number.isInteger(value))
      return value;
    throw refuseValue(value, label, `a whole number from ${min} to ${max}`);
  };
}

/** A codec whose store takes a checked value. */
function rawCodec({ encoding, size, bigEndian }: ScalarLayout): Codec {
  const little = !bigEndian;
  const signed = encoding === "signed";
  if (encoding === "float") {
    return size === 4
      ? {
          load: (data, at) => data.getFloat32(at, little),
          store: (data, at, value) => data.setFloat32(at, value as number, little),
        }
      : {
          load: (data, at) => data.getFloat64(at, little),
          store: (data, at, value) => data.setFloat64(at, value as number, little),
        };
  }
  switch (size) {
    case 1:
      return {
        load:
          encoding === "bool"
            ? (data, at) => data.getUint8(at) !== 0
            : (data, at) => (signed ? data.getInt8(at) : data.getUint8(at)),
        store: (data, at, value) => data.setUint8(at, value as number),
      };
    case 2:
      return {
        load: (data, at) => (signed ? data.getInt16(at, little) : data.getUint16(at, little)),
        store: (data, at, value) => data.setUint16(at, value as number, little),
      };
    case 4:
      return {
        load: (data, at) => (signed ? data.getInt32(at, little) : data.getUint32(at, little)),
        store: (data, at, value) => data.setUint32(at, value as number, little),
      };
    case 8:
      return {
        load: (data, at) => (signed ? data.getBigInt64(at, little) : data.getBigUint64(at, little)),
        store: (data, at, value) => data.setBigUint64(at, value as bigint, little),
      };
    default:
      return int128Codec(signed, little);
  }
}

function int128Codec(signed: boolean, little: boolean): Codec {
  const [low, high] = little ? [0, 8] : [8, 0];
  return {
    load(data, at) {
      const value =
        (data.getBigUint64(at + high, little) << 64n) | data.getBigUint64(at + low, little);
      return signed ? BigInt.asIntN(128, value) : value;
    },
    store(data, at, value) {
      data.setBigUint64(at + low, value as bigint, little);
      data.setBigUint64(at + high, (value as bigint) >> 64n, little);
    },
  };
}

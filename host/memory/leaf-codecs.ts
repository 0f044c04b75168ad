// Codecs of the types that hold one value but are not plain numbers.

import { StringError, ValueError } from "../errors.js";
import {
  isRecord,
  type CharsLayout,
  type Layout,
  type OpaqueLayout,
  type PointerLayout,
} from "../layout/model.js";
import { scalarBehind } from "../layout/scalars.js";
import { count, show } from "../phrases.js";
import { toAddress } from "./linear-memory.js";
import { PLACE, addressOf, isReference } from "./place.js";
import { refuseValue, scalarCodec, type Codec } from "./scalar-codec.js";
import { borrowScratch, bytesIn, returnScratch } from "./scratch.js";
import { MAX_BYTES_PER_UNIT, decodeUtf8, encodeForC } from "./utf8.js";

export function pointerCodec(type: PointerLayout, label: string): Codec {
  const { load, store } = scalarCodec(scalarBehind(type)!, label);
  return {
    load,
    store(data, at, value) {
      if (typeof value === "bigint") return store(data, at, value);
      if (isReference(value)) checkPointee(type, value[PLACE]().type, label);
      const address = value === null || isReference(value) ? addressOf(value) : value;
      if (!Number.isInteger(address)) throw refuseValue(value, label, "an address, a view or null");
      store(data, at, type.size === 8 ? BigInt(address as number) : toAddress(address as number));
    },
  };
}

/** A larger struct may start with the target, as C's do. A smaller one would be read past its end. */
function checkPointee({ target }: PointerLayout, given: Layout, label: string): void {
  if (!target || !isRecord(target) || !isRecord(given) || given.size >= target.size) return;
  const message = `cannot point ${label} at a ${given.name} of ${count(given.size, "byte")}: a ${target.name} takes ${target.size}`;
  throw new ValueError("INVALID_VALUE", message, {
    target: label,
    size: given.size,
    targetSize: target.size,
  });
}

export function charsCodec({ size }: CharsLayout, label: string, lossy: boolean): Codec {
  return {
    load(data, at) {
      const bytes = bytesIn(data, at, size);
      const nul = bytes.indexOf(0);
      return decodeUtf8(bytes, 0, nul < 0 ? size : nul, lossy);
    },
    store(data, at, text) {
      if (typeof text !== "string") throw refuseValue(text, label, "a string");
      const scratch = borrowScratch(text.length * MAX_BYTES_PER_UNIT);
      const length = encodeForC(text, scratch.u8, false);
      if (length > size) {
        const message = `cannot write ${show(text)} to ${label}: it takes ${count(length, "byte")}, and ${size} fit`;
        throw new StringError("TOO_LONG", message, { length, capacity: size });
      }
      bytesIn(data, at, size).fill(0, length).set(scratch.u8.subarray(0, length));
      returnScratch(scratch);
    },
  };
}

export function opaqueCodec({ size }: OpaqueLayout, label: string): Codec {
  return {
    load: (data, at) => bytesIn(data, at, size).slice(),
    store(data, at, bytes) {
      if (!(bytes instanceof Uint8Array) || bytes.length !== size) {
        throw refuseValue(bytes, label, `a Uint8Array of ${count(size, "byte")}`);
      }
      bytesIn(data, at, size).set(bytes);
    },
  };
}

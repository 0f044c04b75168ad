// Codecs of the types that hold one value but are not plain numbers.

import { StringError } from "../../errors.js";
import { type CharsLayout, type OpaqueLayout, type PointerLayout } from "../../layout/model.js";
import { scalarBehind } from "../../layout/scalars.js";
import { count, show } from "../../phrases.js";
import { dataOf, isBytes } from "../any-bytes.js";
import { toAddress, type LinearMemory } from "../linear-memory.js";
import { CALLBACK_ORIGIN, PLACE, addressOf, isReference } from "../place.js";
import { checkPointee, refuseForeignCallback } from "./pointees.js";
import { refusal, refuseValue } from "./refusals.js";
import { scalarCodec, type Codec } from "./scalar-codec.js";
import { borrowScratch, bytesIn, returnScratch } from "../scratch.js";
import { MAX_BYTES_PER_UNIT, decodeUtf8, encodeForC } from "../text/utf8.js";

export function pointerCodec(type: PointerLayout, label: string): Codec {
  const { load, store } = scalarCodec(scalarBehind(type)!, label);
  const expected =
    type.to === "function"
      ? "a callback from heap.callback, a table index or null"
      : "an address, a view or null";
  /** Whether the value has an address of the right kind. Throws if it must not be pointed at. */
  const pointsAt = (value: object | null, destination: LinearMemory | undefined): boolean => {
    if (value === null) return true;
    if (type.to !== "function") {
      if (!isReference(value)) return false;
      checkPointee(type.target, value[PLACE](), destination, label);
      return true;
    }
    const origin = (value as { [CALLBACK_ORIGIN]?: { memory: LinearMemory } })[CALLBACK_ORIGIN];
    if (origin && destination?.isSameAs(origin.memory) === false)
      throw refuseForeignCallback(label);
    return origin !== undefined;
  };
  return {
    load,
    store(data, at, value, destination) {
      if (typeof value === "bigint") return store(data, at, value);
      const isPlaced = typeof value === "object" && pointsAt(value, destination);
      const address = isPlaced ? addressOf(value) : value;
      if (!Number.isInteger(address)) throw refuseValue(value, label, expected);
      store(data, at, type.size === 8 ? BigInt(address as number) : toAddress(address as number));
    },
  };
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
      const length = encodeField(text, scratch.u8, label);
      if (length > size) {
        throw refusal(label, (target) => {
          const message = `cannot write ${show(text)} to ${target}: it takes ${count(length, "byte")}, and ${size} fit`;
          return new StringError("TOO_LONG", message, { target, length, capacity: size });
        });
      }
      bytesIn(data, at, size).fill(0, length).set(scratch.u8.subarray(0, length));
      returnScratch(scratch);
    },
  };
}

function encodeField(text: string, bytes: Uint8Array, label: string): number {
  try {
    return encodeForC(text, bytes, false);
  } catch (error) {
    if (!(error instanceof StringError)) throw error;
    const { code, message, details } = error;
    throw refusal(
      label,
      (target) => new StringError(code, `${message}, for ${target}`, { ...details, target }),
    );
  }
}

export function opaqueCodec({ size }: OpaqueLayout, label: string): Codec {
  return {
    load: (data, at) => bytesIn(data, at, size).slice(),
    store(data, at, bytes) {
      const source = isBytes(bytes) ? dataOf(bytes) : undefined;
      if (source?.byteLength !== size)
        throw refuseValue(bytes, label, `a Uint8Array of ${count(size, "byte")}`);
      bytesIn(data, at, size).set(bytesIn(source, 0, size));
    },
  };
}

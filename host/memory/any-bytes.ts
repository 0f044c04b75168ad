// Bytes as callers have them: a buffer, or any view of a part of one.

import { ValueError } from "../errors.js";
import { show } from "../phrases.js";

export type Bytes = ArrayBufferView | ArrayBufferLike;

export function isBytes(value: unknown): value is Bytes {
  // By its tag, since it may come from another realm.
  return ArrayBuffer.isView(value) || /ArrayBuffer]$/.test(Object.prototype.toString.call(value));
}

export function dataOf(bytes: Bytes): DataView {
  if (!isBytes(bytes)) {
    const message = `expected bytes, such as a Uint8Array, not ${show(bytes)}`;
    throw new ValueError("INVALID_VALUE", message);
  }
  try {
    return ArrayBuffer.isView(bytes)
      ? new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
      : new DataView(bytes);
  } catch {
    const message = "these bytes are gone: their buffer was transferred, or its memory has grown";
    throw new ValueError("INVALID_VALUE", message);
  }
}

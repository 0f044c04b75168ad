import { dataOf, type Bytes } from "../memory/values/bytes.js";

/**
 * Any view of bytes, as one that every API takes. `Blob`, `TextDecoder` and `WebAssembly` may refuse
 * a buffer that is shared or resizable, so those are copied.
 */
export function unsharedBytes(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const { buffer, byteOffset, byteLength } = dataOf(bytes);
  const view = new Uint8Array(buffer, byteOffset, byteLength);
  const isPlain = buffer instanceof ArrayBuffer && !buffer.resizable;
  return isPlain ? (view as Uint8Array<ArrayBuffer>) : view.slice();
}

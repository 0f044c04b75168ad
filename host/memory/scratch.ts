/** Bytes outside linear memory, where a value is encoded and checked before any of it is stored. */
export interface Scratch {
  readonly bytes: Uint8Array;
  readonly data: DataView;
}

const MIN_SIZE = 1024;
const MAX_KEPT_SIZE = 1 << 20;

let spare: Scratch | undefined;

/** Its contents are arbitrary. A call that re-enters before the return gets a buffer of its own. */
export function borrowScratch(size: number): Scratch {
  const scratch = spare;
  spare = undefined;
  if (scratch && scratch.bytes.length >= size) return scratch;
  const bytes = new Uint8Array(Math.max(size, MIN_SIZE));
  return { bytes, data: new DataView(bytes.buffer) };
}

export function returnScratch(scratch: Scratch): void {
  if (scratch.bytes.length <= MAX_KEPT_SIZE) spare = scratch;
}

/** Below this, a loop beats the call into the runtime that `set` and `fill` make. */
const LOOP_LIMIT = 40;

export function copyBytes(
  from: Uint8Array,
  start: number,
  to: Uint8Array,
  at: number,
  size: number,
): void {
  if (size > LOOP_LIMIT) to.set(from.subarray(start, start + size), at);
  else for (let i = 0; i < size; i++) to[at + i] = from[start + i]!;
}

export function zeroBytes(bytes: Uint8Array, at: number, size: number): void {
  if (size > LOOP_LIMIT) bytes.fill(0, at, at + size);
  else for (let i = 0; i < size; i++) bytes[at + i] = 0;
}

export function bytesIn(data: DataView, at: number, size: number): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset + at, size);
}

/** Two views of the same bytes, as a `LinearMemory` has. */
export interface Window {
  readonly u8: Uint8Array;
  readonly data: DataView;
}

/** Bytes outside linear memory, where a value is encoded and checked before any of it is stored. */
export type Scratch = Window;

const MIN_SIZE = 1024;
const MAX_KEPT_SIZE = 1 << 20;

let spare: Scratch | undefined;
/** A larger one is kept only until the collector wants it. */
let large: WeakRef<Scratch> | undefined;

/** Its contents are arbitrary. A call that re-enters before the return gets a buffer of its own. */
export function borrowScratch(size: number): Scratch {
  const scratch = spare;
  if (!scratch || scratch.u8.length < size) return otherScratch(size);
  spare = undefined;
  return scratch;
}

function otherScratch(size: number): Scratch {
  const kept = large?.deref();
  if (kept && size > MAX_KEPT_SIZE && kept.u8.length >= size) {
    large = undefined;
    return kept;
  }
  const u8 = new Uint8Array(Math.max(size, MIN_SIZE));
  return { u8, data: new DataView(u8.buffer) };
}

export function returnScratch(scratch: Scratch): void {
  if (scratch.u8.length <= MAX_KEPT_SIZE) spare = scratch;
  else large = new WeakRef(scratch);
}

/** Below this, a loop beats the call into the runtime that `set` and `fill` make. */
const LOOP_LIMIT = 128;

export function copyBytes(from: Window, start: number, to: Window, at: number, size: number): void {
  if (size > LOOP_LIMIT) return to.u8.set(from.u8.subarray(start, start + size), at);
  const source = from.data;
  const target = to.data;
  let i = 0;
  for (; i + 4 <= size; i += 4) target.setInt32(at + i, source.getInt32(start + i, true), true);
  for (; i < size; i++) target.setUint8(at + i, source.getUint8(start + i));
}

export function zeroBytes(window: Window, at: number, size: number): void {
  if (size > LOOP_LIMIT) return void window.u8.fill(0, at, at + size);
  const { data } = window;
  let i = 0;
  for (; i + 8 <= size; i += 8) data.setFloat64(at + i, 0, true);
  for (; i < size; i++) data.setUint8(at + i, 0);
}

export function bytesIn(data: DataView, at: number, size: number): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset + at, size);
}

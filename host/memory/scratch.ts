/** Views of the same bytes, as a `LinearMemory` has. */
export interface Window {
  readonly u8: Uint8Array;
  readonly i32: Int32Array;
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
  return { u8, i32: new Int32Array(u8.buffer, 0, u8.length >>> 2), data: new DataView(u8.buffer) };
}

export function returnScratch(scratch: Scratch): void {
  if (scratch.u8.length <= MAX_KEPT_SIZE) spare = scratch;
  else large = new WeakRef(scratch);
}

/** Below this, a loop beats the call into the runtime that `set` and `fill` make. */
const LOOP_LIMIT = 128;
/** Below this, the index of a word can be worked out in 32 bits. */
const WORD_LIMIT = 2 ** 31 - LOOP_LIMIT;

export function copyBytes(from: Window, start: number, to: Window, at: number, size: number): void {
  if (size > LOOP_LIMIT) return to.u8.set(from.u8.subarray(start, start + size), at);
  let i = 0;
  if (((start | at) & 3) === 0 && start < WORD_LIMIT && at < WORD_LIMIT) {
    const source = from.i32;
    const target = to.i32;
    for (; i + 4 <= size; i += 4) target[(at + i) >> 2] = source[(start + i) >> 2]!;
  } else
    for (; i + 4 <= size; i += 4)
      to.data.setInt32(at + i, from.data.getInt32(start + i, true), true);
  for (; i < size; i++) to.u8[at + i] = from.u8[start + i]!;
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

// Copies numbers that are evenly spaced, bit for bit. Each width has a loop of its own, which so sees
// one kind of array.

import type { TypedArray } from "../values/typed-arrays.js";

/** The numbers are the array's elements from the first on, `step` apart. */
export interface Spaced<A = TypedArray> {
  readonly array: A;
  readonly step: number;
}

/** Both arrays have elements of one size, and enough of them. */
export function copyStrided(from: Spaced, to: Spaced, count: number): void {
  const as = <A>(Numbers: Width<A>, { array }: Spaced): A =>
    new Numbers(array.buffer, array.byteOffset, array.byteLength / Numbers.BYTES_PER_ELEMENT);
  const copy = <A>(Numbers: Width<A>, loop: Loop<A>): void =>
    loop(as(Numbers, from), from.step, as(Numbers, to), to.step, count);
  const size = from.array.BYTES_PER_ELEMENT;
  if (size === 1) copy(Uint8Array, copyBytes);
  else if (size === 2) copy(Uint16Array, copyHalves);
  else if (size === 4) copy(Int32Array, copyWords);
  else copy(BigInt64Array, copyLongs);
}

interface Width<A> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): A;
}

type Loop<A> = (from: A, fromStep: number, to: A, toStep: number, count: number) => void;

const copyBytes: Loop<Uint8Array> = (from, fromStep, to, toStep, count) => {
  for (let i = 0, j = 0; count-- > 0; i += fromStep, j += toStep) to[j] = from[i]!;
};

const copyHalves: Loop<Uint16Array> = (from, fromStep, to, toStep, count) => {
  for (let i = 0, j = 0; count-- > 0; i += fromStep, j += toStep) to[j] = from[i]!;
};

const copyWords: Loop<Int32Array> = (from, fromStep, to, toStep, count) => {
  for (let i = 0, j = 0; count-- > 0; i += fromStep, j += toStep) to[j] = from[i]!;
};

/** As integers, since an engine may change a NaN's payload. Eight a turn makes up for what they cost. */
const copyLongs: Loop<BigInt64Array> = (from, fromStep, to, toStep, count) => {
  let i = 0;
  let j = 0;
  for (; count >= 8; count -= 8, i = (i + fromStep) | 0, j = (j + toStep) | 0) {
    to[j] = from[i]!;
    to[(j = (j + toStep) | 0)] = from[(i = (i + fromStep) | 0)]!;
    to[(j = (j + toStep) | 0)] = from[(i = (i + fromStep) | 0)]!;
    to[(j = (j + toStep) | 0)] = from[(i = (i + fromStep) | 0)]!;
    to[(j = (j + toStep) | 0)] = from[(i = (i + fromStep) | 0)]!;
    to[(j = (j + toStep) | 0)] = from[(i = (i + fromStep) | 0)]!;
    to[(j = (j + toStep) | 0)] = from[(i = (i + fromStep) | 0)]!;
    to[(j = (j + toStep) | 0)] = from[(i = (i + fromStep) | 0)]!;
  }
  for (; count-- > 0; i += fromStep, j += toStep) to[j] = from[i]!;
};

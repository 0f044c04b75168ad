// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// Reading the bytes of one type as another. Sizes are checked when compiling, alignment and
// validity when running.
//
// To asc an enum is just i32. Where `To` names one, the transform passes a class that knows its
// values as `Rule`.

import {
  alignOf,
  areValidAt,
  canBeInvalid,
  isInline,
  isValidAt,
  readAt,
  sizeOf,
  writeAt,
} from "./layout";
import { Slice } from "./slice";

/** Gives a scalar an address. It holds the largest one, a v128. */
@inline
const SCRATCH = memory.data(16, 16);

/**
 * The bytes of `value` as a `To`. From struct to struct, the result is the same memory.
 * @example transmute<f32, u32>(1.0) // 0x3f800000
 */
@inline
export function transmute<From, To, Rule = To>(value: From): To {
  if (!isInline<From>() && isInline<To>())
    ERROR("a struct needs memory to be in: use transmuteInto");
  checkSameSize<From, To>();
  if (isPlainNumber<From>() && isPlainNumber<Rule>()) {
    if (isFloat<From>() == isFloat<To>()) return <To>value;
    else return reinterpret<To>(value);
  } else {
    const address = addressOfValue<From>(value);
    if (isInline<To>()) checkAligned<To>(address);
    if (!isValidAt<Rule>(address)) refuseBits<To>(address, sizeOf<To>());
    return readAt<To>(address);
  }
}

/** Whether `transmute` would succeed. */
@inline
export function canTransmute<From, To, Rule = To>(value: From): bool {
  checkSameSize<From, To>();
  const address = addressOfValue<From>(value);
  return (!isInline<To>() || isAligned<To>(address)) && isValidAt<Rule>(address);
}

/** Copies the bytes of `value` into a struct. If they are not valid for it, it is left as it was. */
export function transmuteInto<From, To>(value: From, target: To): To {
  if (!isInline<To>()) ERROR("transmuteInto fills a struct. For other types, use transmute.");
  checkSameSize<From, To>();
  const address = addressOfValue<From>(value);
  if (!isValidAt<To>(address)) refuseBits<To>(address, sizeOf<To>());
  memory.copy(changetype<usize>(target), address, sizeOf<To>());
  return target;
}

/** The same slice with another element type. Nothing is copied. */
export function castSlice<From, To, Rule = To>(slice: Slice<From>): Slice<To> {
  checkAligned<To>(slice.address);
  const leftOver = slice.byteLength % sizeOf<To>();
  if (leftOver != 0) {
    throw new Error(
      `cannot view ${slice.byteLength} bytes as ${nameof<To>()}[]: ${leftOver} are left over`,
    );
  }
  for (
    let at = slice.address;
    canBeInvalid<Rule>() && at < slice.address + slice.byteLength;
    at += sizeOf<To>()
  ) {
    if (!isValidAt<Rule>(at)) refuseBits<To>(at, sizeOf<To>());
  }
  return changetype<Slice<To>>(slice);
}

/** Null if the start is misaligned, bytes are left over, or an element is not valid. */
export function tryCastSlice<From, To, Rule = To>(slice: Slice<From>): Slice<To> | null {
  const fits = isAligned<To>(slice.address) && slice.byteLength % sizeOf<To>() == 0;
  const isValid = fits && areValidAt<Rule>(slice.address, slice.byteLength / sizeOf<To>());
  return isValid ? changetype<Slice<To>>(slice) : null;
}

/** A copy of the bytes of any value. */
export function toBytes<T>(value: T): StaticArray<u8> {
  const bytes = new StaticArray<u8>(<i32>sizeOf<T>());
  writeAt<T>(changetype<usize>(bytes), value);
  return bytes;
}

/** Fills a struct or cell from exactly its size in bytes. */
export function fromBytes<T>(bytes: StaticArray<u8>, target: T): T {
  if (tryFromBytes<T>(bytes, target)) return target;
  if (<usize>bytes.length == sizeOf<T>()) refuseBits<T>(changetype<usize>(bytes), sizeOf<T>());
  throw new Error(
    `cannot read ${bytes.length} bytes as ${nameof<T>()}, which takes ${sizeOf<T>()}`,
  );
}

/** False, with `target` left as it was, if the bytes have the wrong length or are not valid. */
export function tryFromBytes<T>(bytes: StaticArray<u8>, target: T): bool {
  if (!isInline<T>()) ERROR("fromBytes fills a struct or a Cell");
  const address = changetype<usize>(bytes);
  if (<usize>bytes.length != sizeOf<T>() || !isValidAt<T>(address)) return false;
  memory.copy(changetype<usize>(target), address, sizeOf<T>());
  return true;
}

@inline
function checkSameSize<From, To>(): void {
  if (sizeOf<From>() != sizeOf<To>()) ERROR("cannot transmute between types of different sizes");
}

@inline
function isPlainNumber<T>(): bool {
  return (isInteger<T>() || isFloat<T>()) && !isBoolean<T>();
}

@inline
function addressOfValue<T>(value: T): usize {
  if (isInline<T>()) {
    return changetype<usize>(value);
  } else {
    store<T>(SCRATCH, value);
    return SCRATCH;
  }
}

@inline
function isAligned<T>(address: usize): bool {
  return (address & (alignOf<T>() - 1)) == 0;
}

function checkAligned<T>(address: usize): void {
  if (isAligned<T>(address)) return;
  throw new Error(
    `cannot view 0x${address.toString(16)} as ${nameof<T>()}: it is not a multiple of ${alignOf<T>()}`,
  );
}

function refuseBits<T>(address: usize, size: usize): void {
  const MAX_SHOWN: usize = 16;
  let shown = "";
  for (let i: usize = 0; i < min(size, MAX_SHOWN); i++)
    shown +=
      " " +
      load<u8>(address + i)
        .toString(16)
        .padStart(2, "0");
  throw new Error(
    `the bytes${shown}${size > MAX_SHOWN ? " …" : ""} are not a valid value of the target type (${nameof<T>()})`,
  );
}

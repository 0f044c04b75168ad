// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// What the library knows of a type at compile time. A class tells it through hidden members:
//
//   __reprC            a @reprC class. The transform gives this field the offset `align - 1`,
//                      because `offsetof` is the one way to a true constant from a type.
//   __size, __align    another class whose bytes lie at its address, such as InlineArray
//   __isValid()        whether those bytes are a value of the type
//   __isPointer        a class that is itself an address, such as CStr
//
// A nullable class is a pointer too.

/** The size of a value in bytes, with tail padding. A compile-time constant. */
@inline
export function sizeOf<T>(): usize {
  if (!isReference<T>()) return sizeof<T>();
  else if (!isInline<T>()) return sizeof<usize>();
  else if (isDefined(changetype<T>(0).__reprC)) return offsetof<T>();
  else return changetype<T>(0).__size;
}

/** The alignment in bytes (not its logarithm, as `alignof` gives). A compile-time constant. */
@inline
export function alignOf<T>(): usize {
  if (!isInline<T>()) return sizeOf<T>();
  else if (isDefined(changetype<T>(0).__reprC)) return offsetof<T>("__reprC") + 1;
  else return changetype<T>(0).__align;
}

/** The offset of a field such as `"origin.y"`. The transform puts a constant in place of the call. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- read by the transform
export function offsetOf<T>(path: string): usize {
  ERROR(
    "offsetOf needs --transform linmem/transform, a @reprC class by name, and a string literal",
  );
  return 0;
}

/** Whether a `T` is the address of its bytes, as a struct is, and not the bytes themselves. */
@inline
export function isInline<T>(): bool {
  if (!isReference<T>()) return false;
  else if (isManaged<T>()) return refuseType();
  else if (isNullable<T>()) return false;
  else if (isDefined(changetype<T>(0).__isPointer)) return false;
  else if (isDefined(changetype<T>(0).__isValid)) return true;
  else return refuseType();
}

@inline
function refuseType(): bool {
  if (isDefined(LINMEM_TRANSFORM)) {
    ERROR("this type has no C layout: use a number, a pointer or a class that is marked @reprC");
  } else {
    ERROR(
      "this type has no C layout: mark the class @reprC, and compile with --transform linmem/transform",
    );
  }
  return false;
}

/** Whether the `Length` of an InlineArray is that of a flexible array member. */
@inline
export function isFlexible<Length>(): bool {
  return isDefined(changetype<Length>(0).__isFlexible);
}

/** The `T` whose bytes are at `address`: a struct in place, anything else by value. */
@inline
@unsafe
export function readAt<T>(address: usize): T {
  if (isInline<T>()) return changetype<T>(address);
  else return load<T>(address);
}

@inline
@unsafe
export function writeAt<T>(address: usize, value: T): void {
  if (isInline<T>()) memory.copy(address, changetype<usize>(value), sizeOf<T>());
  else store<T>(address, value);
}

@inline
@unsafe
export function swapAt<T>(first: usize, second: usize): void {
  const whole = sizeOf<T>() & ~7;
  for (let offset: usize = 0; offset < whole; offset += 8)
    swapWord<u64>(first + offset, second + offset);
  if (sizeOf<T>() & 4) swapWord<u32>(first + whole, second + whole);
  if (sizeOf<T>() & 2) swapWord<u16>(first + (sizeOf<T>() & ~3), second + (sizeOf<T>() & ~3));
  if (sizeOf<T>() & 1) swapWord<u8>(first + (sizeOf<T>() & ~1), second + (sizeOf<T>() & ~1));
}

@inline
function swapWord<Word>(first: usize, second: usize): void {
  const held = load<Word>(first);
  store<Word>(first, load<Word>(second));
  store<Word>(second, held);
}

/** Whether some bit patterns are not a `T`. */
@inline
export function canBeInvalid<T>(): bool {
  if (isBoolean<T>()) return true;
  else return isInline<T>();
}

@inline
@unsafe
export function isValidAt<T>(address: usize): bool {
  if (isBoolean<T>()) return load<u8>(address) <= 1;
  else if (isInline<T>()) return changetype<T>(address).__isValid();
  else return true;
}

@unsafe
export function areValidAt<T>(address: usize, length: usize): bool {
  if (canBeInvalid<T>()) {
    for (let i: usize = 0; i < length; i++) {
      if (!isValidAt<T>(address + i * sizeOf<T>())) return false;
    }
  }
  return true;
}

/** `memory.fill` is a call into the engine, so small values get plain stores. */
@inline
@unsafe
export function zeroValue<T>(address: usize): void {
  if (sizeOf<T>() > 64) {
    memory.fill(address, 0, sizeOf<T>());
  } else {
    if (sizeOf<T>() >= 16) zero16(address);
    if (sizeOf<T>() >= 32) zero16(address + 16);
    if (sizeOf<T>() >= 48) zero16(address + 32);
    if (sizeOf<T>() >= 64) zero16(address + 48);
    if (sizeOf<T>() & 8) store<u64>(address + (sizeOf<T>() & ~15), 0);
    if (sizeOf<T>() & 4) store<u32>(address + (sizeOf<T>() & ~7), 0);
    if (sizeOf<T>() & 2) store<u16>(address + (sizeOf<T>() & ~3), 0);
    if (sizeOf<T>() & 1) store<u8>(address + (sizeOf<T>() & ~1), 0);
  }
}

@inline
function zero16(address: usize): void {
  if (ASC_FEATURE_SIMD) {
    v128.store(address, i64x2.splat(0));
  } else {
    store<u64>(address, 0);
    store<u64>(address, 0, 8);
  }
}

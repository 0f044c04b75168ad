import { refuseIndex } from "./index-error";
import { alignOf, areValidAt, isFlexible, isInline, readAt, sizeOf, writeAt } from "./layout";

/**
 * The `Length` of a flexible array member. It is global because asc looks up a default type
 * argument in the file that uses the type.
 */
@global
@unmanaged
export class __Flexible {
  __isFlexible(): void {}
}

/**
 * A C array inside a `@reprC` class. AssemblyScript has no numbers as type arguments, so the
 * transform fills in `Length` with a class whose size is the length.
 *
 * @example @reprC class Triangle { @array(3) corners: InlineArray<Point2D>; }
 */
@unmanaged
export class InlineArray<T, Length = __Flexible> {
  [key: number]: T;

  /** A compile error for a flexible array, whose length only your program knows. */
  @inline get length(): i32 {
    if (isFlexible<Length>()) ERROR("a flexible array has no length");
    return <i32>offsetof<Length>();
  }

  @inline @operator("[]") get(index: i32): T {
    return readAt<T>(this.checkedAddressOf(index));
  }

  @inline @operator("[]=") set(index: i32, value: T): void {
    writeAt<T>(this.checkedAddressOf(index), value);
  }

  @unsafe @inline @operator("{}") uncheckedGet(index: i32): T {
    return readAt<T>(changetype<usize>(this) + <usize>index * sizeOf<T>());
  }

  @unsafe @inline @operator("{}=") uncheckedSet(index: i32, value: T): void {
    writeAt<T>(changetype<usize>(this) + <usize>index * sizeOf<T>(), value);
  }

  @inline get __size(): usize {
    return offsetof<Length>() * sizeOf<T>();
  }

  @inline get __align(): usize {
    return alignOf<T>();
  }

  __isValid(): bool {
    return areValidAt<T>(changetype<usize>(this), offsetof<Length>());
  }

  @inline private checkedAddressOf(index: i32): usize {
    if (!isFlexible<Length>()) {
      if (<u32>index >= <u32>offsetof<Length>()) refuseIndex(index, <i32>offsetof<Length>());
    }
    return changetype<usize>(this) + <usize>index * sizeOf<T>();
  }
}

/** The bytes of a `@reprC` value, in place. `toBytes` copies those of any value. */
export function bytesOf<T>(value: T): InlineArray<u8, T> {
  if (!isInline<T>() || sizeOf<T>() != offsetof<T>())
    ERROR("bytesOf takes a @reprC class. For other values, use toBytes.");
  return changetype<InlineArray<u8, T>>(value);
}

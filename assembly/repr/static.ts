// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// `memory.data` needs true constants, which `__size` and `__align` are not. A class that has no
// fields to measure, such as Cell, reserves its own bytes in a hidden `__allocStatic()`.

import { alignOf, isInline, sizeOf } from "./layout";

/**
 * A zeroed `T` in the module's static data, like a `static` variable in C. Inlining gives each
 * call in the source its own bytes, and running that call again gives the same ones.
 * @example const calls = allocStatic<Cell<u32>>();
 */
@inline
export function allocStatic<T>(): T {
  if (!isInline<T>()) {
    ERROR("allocStatic takes a @reprC class, a cell or a slice. For a number, use Cell.");
    return unreachable();
  } else if (isDefined(changetype<T>(0).__allocStatic)) {
    return changetype<T>(changetype<T>(0).__allocStatic());
  } else {
    return changetype<T>(reserve<T>());
  }
}

/** Static bytes for a `T`. */
@inline
export function reserve<T>(): usize {
  checkMeasurable<T>();
  return memory.data(constantSize<T>(), constantAlign<T>());
}

/** Static bytes for a u32 and then a `T`, each padded as in a struct. */
@inline
export function reserveTagged<T>(): usize {
  checkMeasurable<T>();
  return memory.data(
    ((constantAlign<T>() + 3) & ~3) + ((constantSize<T>() + 3) & ~3),
    (constantAlign<T>() + 3) & ~3,
  );
}

@inline
function checkMeasurable<T>(): void {
  if (sizeOf<T>() != <usize>constantSize<T>())
    ERROR("allocStatic cannot measure this type: make it a field of a @reprC class");
}

@inline
function constantSize<T>(): i32 {
  if (isInline<T>()) return <i32>offsetof<T>();
  else return <i32>sizeOf<T>();
}

/** The library's own classes with fields, such as Slice, are made of words. */
@inline
function constantAlign<T>(): i32 {
  if (!isInline<T>()) return <i32>alignOf<T>();
  else if (isDefined(changetype<T>(0).__reprC)) return <i32>alignOf<T>();
  else return <i32>sizeof<usize>();
}

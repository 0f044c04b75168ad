import { isInline, readAt, sizeOf, writeAt } from "./layout";

/**
 * C's `T *`. It may be null, and nothing checks what it points at. A pointer to one struct can
 * also be written `Node | null`, which the compiler makes you test.
 */
@unmanaged
@final
export class Pointer<T> {
  [key: number]: T;

  @unsafe @inline static at<T>(address: usize): Pointer<T> {
    return changetype<Pointer<T>>(address);
  }

  @inline static to<T>(target: T): Pointer<T> {
    if (!isInline<T>()) ERROR("only a value that lies in memory, such as a struct, has an address");
    return changetype<Pointer<T>>(target);
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline get isNull(): bool {
    return changetype<usize>(this) == 0;
  }

  @unsafe @inline @operator("[]") get(index: i32): T {
    return readAt<T>(this.address + <usize>index * sizeOf<T>());
  }

  @unsafe @inline @operator("[]=") set(index: i32, value: T): void {
    writeAt<T>(this.address + <usize>index * sizeOf<T>(), value);
  }

  get __isPointer(): bool {
    return true;
  }
}

/**
 * A C function pointer: an index into the function table.
 * @example call_indirect<i32>(handlers.compare.index, a, b)
 */
@unmanaged
@final
export class FunctionPointer {
  /** The index of an AssemblyScript function is its `index` property. */
  @inline static at(index: u32): FunctionPointer {
    return changetype<FunctionPointer>(<usize>index);
  }

  @inline get index(): u32 {
    return <u32>changetype<usize>(this);
  }

  get __isPointer(): bool {
    return true;
  }
}

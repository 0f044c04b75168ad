// @ts-nocheck: TypeScript 7 does not see the methods of asc's numbers. asc checks this file.

import { alignOf, isValidAt, readAt, sizeOf, writeAt, zeroValue } from "./layout";
import { reserve, reserveTagged } from "./static";

/**
 * One value in linear memory. A cell is the address of that value and has no other bytes, so as a
 * parameter it is C's `T *`.
 *
 * @example export function divide(a: i32, b: i32, rest: Cell<i32>): i32 { rest.set(a % b); … }
 */
@unmanaged
@final
export class Cell<T> {
  /** A cell in a heap block of its own, which the collector never frees. */
  constructor(value: T) {
    const address = allocZeroed<Cell<T>>();
    writeAt<T>(address, value);
    return changetype<Cell<T>>(address);
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline get(): T {
    return readAt<T>(this.address);
  }

  @inline set(value: T): void {
    writeAt<T>(this.address, value);
  }

  /** Stores what `change` makes of the value, and returns that. */
  @inline update(change: (value: T) => T): T {
    this.set(change(this.get()));
    return this.get();
  }

  @inline get __size(): usize {
    return sizeOf<T>();
  }

  @inline get __align(): usize {
    return alignOf<T>();
  }

  @inline __allocStatic(): usize {
    return reserve<T>();
  }

  __isValid(): bool {
    return isValidAt<T>(this.address);
  }
}

// A OnceCell has the bytes of the host's `option(T)`, so zeroed memory is an unset cell.
//
//   ┌──────────┬─────────┬───────┬─────────┐
//   │ tag: u32 │ padding │ value │ padding │
//   └──────────┴─────────┴───────┴─────────┘

const enum Tag {
  None,
  Some,
}

/** A cell that can be set once. It is not atomic. */
@unmanaged
@final
export class OnceCell<T> {
  /** An unset cell in a heap block of its own, which the collector never frees. */
  constructor() {
    return changetype<OnceCell<T>>(allocZeroed<OnceCell<T>>());
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline get isSet(): bool {
    return load<u32>(this.address) != Tag.None;
  }

  /** Aborts if the cell is not set. */
  @inline get(): T {
    if (!this.isSet) refuseUnset(this.address);
    return readAt<T>(this.valueAddress);
  }

  /** False, with the first value kept, if the cell is already set. */
  @inline set(value: T): bool {
    if (this.isSet) return false;
    writeAt<T>(this.valueAddress, value);
    store<u32>(this.address, Tag.Some);
    return true;
  }

  @inline get __size(): usize {
    const align = this.__align;
    return align + ((sizeOf<T>() + align - 1) & ~(align - 1));
  }

  @inline get __align(): usize {
    return max<usize>(sizeof<u32>(), alignOf<T>());
  }

  @inline __allocStatic(): usize {
    return reserveTagged<T>();
  }

  __isValid(): bool {
    const tag = load<u32>(this.address);
    return tag == Tag.None || (tag == Tag.Some && isValidAt<T>(this.valueAddress));
  }

  /** The tag and its padding take exactly one unit of the cell's alignment. */
  @inline private get valueAddress(): usize {
    return this.address + this.__align;
  }
}

function allocZeroed<T>(): usize {
  if (alignOf<T>() > 16) ERROR("new aligns to 16: allocate this cell in an Arena");
  const address = heap.alloc(sizeOf<T>());
  zeroValue<T>(address);
  return address;
}

function refuseUnset(address: usize): void {
  throw new Error(
    `cannot get the value of the OnceCell at 0x${address.toString(16)}: it is not set`,
  );
}

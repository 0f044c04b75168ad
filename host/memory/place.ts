import { OwnershipError, ValueError } from "../errors.js";
import type { Placed } from "../layout/infer.js";
import { hex, show } from "../phrases.js";
import type { Place } from "./lease.js";
import { hasTooManyParts } from "./value-count.js";

/** The method that gives an object's place. A symbol, so that no field name is taken. */
export const PLACE = /* @__PURE__ */ Symbol("place");
/** The key under which compilers look for `dispose` where the runtime does not define one. */
export const DISPOSE: typeof Symbol.dispose = /* @__PURE__ */ (() =>
  Symbol.dispose ?? Symbol.for("Symbol.dispose"))() as typeof Symbol.dispose;
/** The property that says where a callback belongs. It has the `memory` of its instance. */
export const CALLBACK_ORIGIN = /* @__PURE__ */ Symbol("callback origin");
export const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** The base of everything that refers to a place in memory. */
export abstract class Reference {
  abstract [PLACE](): Place;

  /**
   * The address, or -1 once the lease has ended. Its key is a string that no field would have: with
   * a symbol, V8 cannot inline the access once it has seen several classes.
   */
  get "linmem:address"(): number {
    const { lease, address } = this[PLACE]();
    return lease.endedBy ? -1 : address;
  }

  /** The plain value, for `console.log`. */
  abstract [INSPECT](): unknown;

  /** WebAssembly would take a view as NaN, and so as the null pointer. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "number")
      throw new ValueError("INVALID_VALUE", "a view is not a number: pass addressOf(view)");
    // A field may be called toString.
    const { toString } = this as { toString: unknown };
    return typeof toString === "function" ? String(toString.call(this)) : "[object Object]";
  }

  [DISPOSE](): void {
    const place = this[PLACE]();
    if (!place.lease.owner?.isWhole(place)) throw notOwned(place.address);
    place.lease.owner.dispose();
  }
}

/**
 * The address of a view, slice, cell or string, to pass to WebAssembly. That of `null` is 0.
 * @example exports.rect_area(addressOf(rect));
 */
export function addressOf(target: Placed | object | null): number {
  if (target === null || target === undefined) return unusualAddressOf(target);
  const address = (target as Reference)["linmem:address"];
  return address >= 0 ? address : unusualAddressOf(target);
}

function unusualAddressOf(target: unknown): number {
  if (target === null) return 0;
  const { lease, address } = placeOf(target);
  lease.open(address);
  return address;
}

export function isReference(value: unknown): value is Reference {
  return typeof value === "object" && value !== null && (value as Reference)[PLACE] !== undefined;
}

export function placeOf(target: unknown): Place {
  if (isReference(target)) return target[PLACE]();
  throw new ValueError(
    "INVALID_VALUE",
    `expected a view, slice, cell or string in linear memory, not ${show(target)}`,
  );
}

/** The bytes of a place, not copied. They are good until the memory next grows. */
export function bytesAt({ lease, address, type, length = 1 }: Place): Uint8Array {
  const size = type.size * length;
  return lease.openTo("read", address, size).u8.subarray(address, address + size);
}

export function notOwned(address: number): OwnershipError {
  return new OwnershipError(
    "NOT_OWNED",
    `cannot release ${hex(address)}: it is not a whole block that this heap owns`,
    { address },
  );
}

/** What `console.log` shows for a place, also when it cannot be read. */
export function inspectPlace({ lease, type, length }: Place, read: () => unknown): unknown {
  if (lease.endedBy) return `<dangling: ${lease.endedBy}>`;
  return hasTooManyParts(type, length) ? `<${type.name}: too many parts to show>` : read();
}

// Questions about the JavaScript values that are read from and written to memory.

import { isReference } from "../place.js";

export type Fields = Record<string, unknown>;

export function mayHoldFields(value: unknown): value is Fields {
  return (
    typeof value === "object" && value !== null && !isReference(value) && !Array.isArray(value)
  );
}

/** An object literal, from this realm or another, and so not an instance of a class. */
export function isLiteral(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether a value gives a field: as its own property, or as a getter of its class. */
export function givesField(value: Fields, name: string): boolean {
  if (Object.hasOwn(value, name)) return true;
  return name in value && !(name in Object.prototype) && !isLiteral(value);
}

/** Whether `given` is, part for part, the value that a codec has read. */
export function isSameValue(read: unknown, given: unknown): boolean {
  if (typeof read !== "object" || read === null) return Object.is(read, given);
  if (Array.isArray(read) || read instanceof Uint8Array) {
    const isAlike = Array.isArray(read) ? Array.isArray(given) : given instanceof Uint8Array;
    const elements = given as ArrayLike<unknown>;
    return (
      isAlike &&
      elements.length === read.length &&
      read.every((element: unknown, index) => isSameValue(element, elements[index]))
    );
  }
  const names = Object.keys(read);
  return (
    mayHoldFields(given) &&
    Object.keys(given).length === names.length &&
    names.every(
      (name) => Object.hasOwn(given, name) && isSameValue((read as Fields)[name], given[name]),
    )
  );
}

/** Whether other bytes read as the same value: it holds text, `true`, a NaN or a variant. */
export function isAmbiguous(read: unknown): boolean {
  if (typeof read === "number") return Number.isNaN(read);
  if (typeof read !== "object") return typeof read !== "bigint" && read !== false;
  if (Array.isArray(read)) return read.some(isAmbiguous);
  if (read instanceof Uint8Array) return false;
  for (const name in read) if (isAmbiguous((read as Fields)[name])) return true;
  return false;
}

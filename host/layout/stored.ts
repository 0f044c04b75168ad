// Checks on JSON from a file, whose declared types are only what it should hold. They are written
// out, and not as a schema, because the `linmem` entry loads them and has no dependencies.

import { show } from "../phrases.js";
import { invalidLayout } from "./limits.js";

export function storedText(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  throw invalidLayout(`${what} is not a string`);
}

export function storedObject<T>(value: T, what: string): T {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw invalidLayout(`${what} is not an object`);
}

export function storedList<T>(value: readonly T[], what: string): readonly T[] {
  const isList: boolean = Array.isArray(value);
  if (isList) return value;
  throw invalidLayout(`${what} are not a list`);
}

export function storedObjects<T>(value: readonly T[], what: string): T[] {
  return storedList(value, what).map((item) => storedObject(item, `one of ${what}`));
}

/** An integer of up to 128 bits, as a decimal string. */
export function storedInteger(value: unknown, what: string): bigint {
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  if (typeof value === "string" && /^-?\d{1,39}$/.test(value)) return BigInt(value);
  throw invalidLayout(`${what} is ${show(value)}, and not an integer`);
}

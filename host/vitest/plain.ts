// Puts plain values in place of views, slices, cells and strings, wherever they are in a test's data.

import { LinmemError } from "../errors.js";
import { isRecord } from "../layout/model.js";
import { codecOf } from "../memory/values/codec.js";
import { PLACE, Reference } from "../memory/place.js";
import { isLiteral } from "../memory/values/plain-values.js";

type Container = Record<PropertyKey, unknown>;

/** What a reference holds now. Throws if it is dangling, or its bytes are no value of its type. */
export function plainValue(reference: Reference): unknown {
  const { lease, address, type, length } = reference[PLACE]();
  // A struct may have a field called toJSON.
  if (length === undefined && isRecord(type))
    return codecOf(type).load(lease.open(address).data, address);
  return (reference as Reference & { toJSON(): unknown }).toJSON();
}

/** To be compared. An instance of a class is left as it is, since a copy has no private fields. */
export function toCompare(value: unknown): unknown {
  return replaced(value, (part) => Array.isArray(part) || isLiteral(part), plainValue);
}

/** To be printed, which must not fail. */
export function toShow(value: unknown): unknown {
  const isContainer = (part: unknown): boolean =>
    Array.isArray(part) || Object.prototype.toString.call(part) === "[object Object]";
  return replaced(value, isContainer, (reference) => {
    try {
      return plainValue(reference);
    } catch (error) {
      if (!(error instanceof LinmemError)) throw error;
      return `<${error.message}>`;
    }
  });
}

/** `root` itself if there is no reference in it, and otherwise a copy, with its cycles. */
function replaced(
  root: unknown,
  isContainer: (value: unknown) => boolean,
  read: (reference: Reference) => unknown,
): unknown {
  const copies = new Map<unknown, unknown>();
  const holders = holdersIn(root, isContainer);
  const copyOf = (value: unknown): unknown => {
    if (value instanceof Reference) return read(value);
    if (!holders.has(value)) return value;
    if (copies.has(value)) return copies.get(value);
    const copy = Array.isArray(value) ? [] : {};
    copies.set(value, Object.setPrototypeOf(copy, Object.getPrototypeOf(value) as object | null));
    for (const key of Reflect.ownKeys(value as Container)) {
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      if ("value" in property) property.value = copyOf(property.value);
      Object.defineProperty(copy, key, property);
    }
    return copy;
  };
  return copyOf(root);
}

/** The containers that lead to a reference. No getter is run to find them. */
function holdersIn(root: unknown, isContainer: (value: unknown) => boolean): Set<unknown> {
  const holders = new Set<unknown>();
  // Both loops also reach what is added while they run.
  const parents = new Map<unknown, unknown[]>([[root, []]]);
  for (const [value] of parents) {
    if (value instanceof Reference) holders.add(value);
    else if (isContainer(value)) {
      for (const part of partsOf(value as Container)) {
        if (typeof part !== "object" || part === null) continue;
        if (!parents.has(part)) parents.set(part, []);
        parents.get(part)!.push(value);
      }
    }
  }
  for (const holder of holders) for (const parent of parents.get(holder)!) holders.add(parent);
  return holders;
}

function partsOf(container: Container): unknown[] {
  if (Array.isArray(container)) return container;
  return Reflect.ownKeys(container).map(
    (key) => Object.getOwnPropertyDescriptor(container, key)?.value as unknown,
  );
}

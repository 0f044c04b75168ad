// What a signature means in a wasm64 module.

import type { AddressSize } from "../heap/address-size.js";
import { invalidLayout } from "../layout/limits.js";
import { isRecord, type Field, type Layout } from "../layout/model.js";
import { displayName, wasm64 } from "../layout/pointers.js";

/** A parameter or result only carries an address, so `cString` and `pointer(T)` serve for both. */
export function asPassed(type: Layout, addressSize: AddressSize): Layout {
  return addressSize === 8 && isNarrowPointer(type) ? wasm64(type) : type;
}

/** A pointer inside a type decides where the rest lies, so it must be declared with its true size. */
export function checkWidePointers(root: Layout): void {
  // The loop also reaches what is added while it runs.
  const types = new Set([asPassed(root, 8)]);
  for (const type of types) {
    for (const part of partsOf(type)) {
      if (isNarrowPointer(part)) {
        throw invalidLayout(
          `the module is wasm64, but ${displayName(type)} has a pointer of 4 bytes: declare that as wasm64(…)`,
        );
      }
      types.add(part);
    }
  }
}

function isNarrowPointer(type: Layout): type is Layout & { kind: "pointer" } {
  return type.kind === "pointer" && type.size === 4;
}

function partsOf(type: Layout): Layout[] {
  const typeOf = (field: Field): Layout => field.type;
  if (isRecord(type)) return type.fields.map(typeOf);
  if (type.kind === "tagged") return type.variants.flatMap(({ fields }) => fields.map(typeOf));
  if (type.kind === "array") return [type.element];
  return type.kind === "pointer" && type.target ? [type.target] : [];
}

// What a typed pointer says of the block that it points to, and how two such claims agree.

import { isRecord, type Layout, type PointerLayout } from "../../layout/model.js";
import { oncePerType } from "../../layout/once-per-type.js";
import { displayName } from "../../layout/pointers.js";
import { i8 } from "../../layout/scalars.js";
import { tailOf } from "./block-type.js";

/** Two compilation units, or two files, give the same type as different objects. */
const keyOf = oncePerType((type) => `${displayName(type)} ${type.size}`);

/** The types that a value starts with, itself among them. A pointer to any of those may be to it. */
const startsOf = oncePerType((type): ReadonlySet<string> => {
  const firstFields = isRecord(type) ? type.fields.filter(({ offset }) => offset === 0) : [];
  const firsts = type.kind === "array" ? [type.element] : firstFields.map((field) => field.type);
  return new Set([keyOf(type), ...firsts.flatMap((first) => [...startsOf(first)])]);
});

/** A class with a table of virtual functions may be the base of any other. */
const isPolymorphic = oncePerType((type): boolean => {
  const [first] = type.kind === "struct" ? type.fields : [];
  return !!first && (first.name.startsWith("_vptr") || isPolymorphic(first.type));
});

/** Anything may be reached through a pointer to bytes. */
export function isBytes(type: Layout): boolean {
  return type.kind === "scalar" && type.size === 1 && type.encoding !== "bool";
}

export function pointeeOf({ to, target }: PointerLayout): Layout | undefined {
  if (to === "string") return i8;
  return target && target.size > 0 && target.kind !== "opaque" ? target : undefined;
}

/** The type that both describe, or undefined if they disagree. */
export function reconcile(known: Layout, claimed: Layout): Layout | undefined {
  if (isBytes(claimed) || startsOf(known).has(keyOf(claimed))) return known;
  return isBytes(known) || startsOf(claimed).has(keyOf(known)) ? claimed : undefined;
}

export class Fitting {
  /** For each struct, the sizes of the larger ones that start with it. */
  readonly #extensions = new Map<string, Set<number>>();

  constructor(types: readonly Layout[]) {
    for (const type of types) {
      if (type.kind !== "struct") continue;
      for (const key of startsOf(type))
        this.#extensions.set(key, (this.#extensions.get(key) ?? new Set()).add(type.size));
    }
  }

  /** Whether a block of this size is surely all of this type, if a pointer to the type leads to it. */
  fits(type: Layout, size: number): boolean {
    if (size === type.size) return true;
    if (size < type.size) return false;
    if (tailOf(type, true)) return true;
    if (size % type.size !== 0) return false;
    // It may as well be one derived value as several of the base.
    return (
      !isRecord(type) || !(isPolymorphic(type) || this.#extensions.get(keyOf(type))?.has(size))
    );
  }
}

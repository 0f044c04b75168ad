// Pointers that say what a function may do with them. In a struct they are ordinary pointers.

import { show } from "../phrases.js";
import { NEVER_DEFINED } from "./declarations.js";
import { invalidLayout } from "./limits.js";
import type { PointerLayout } from "./model.js";
import { cString, pointer, withTraits, type Pointee } from "./pointers.js";
import { opaque } from "./scalars.js";

export interface AccessPointer<Target = unknown> extends PointerLayout<Target, number> {
  readonly access: "const" | "mut";
}

/** Carries the name of a handle's type. It never exists at run time. */
export declare const handleName: unique symbol;

/** The address of a struct that the library keeps to itself. Handles of two types do not mix. */
export type Handle<Name extends string = string> = number & { readonly [handleName]: Name };

export interface HandleLayout<Name extends string = string> extends PointerLayout<
  null,
  Handle<Name>
> {
  readonly [handleName]?: Name;
}

/** `const T *`, or without a type `const void *`. A call copies a typed array or a value in. */
export function constPointer(): AccessPointer<null>;
export function constPointer<Target extends Pointee>(target: Target): AccessPointer<Target>;
export function constPointer(target?: Pointee): AccessPointer {
  return withTraits(pointer(target), { access: "const" }) as AccessPointer;
}

/**
 * `T *`, or without a type `void *`. A call copies a typed array or a value in, and back out.
 * @example bind(heap, exports.fill, [mutPointer(f32), u32])(samples, samples.length);
 */
export function mutPointer(): AccessPointer<null>;
export function mutPointer<Target extends Pointee>(target: Target): AccessPointer<Target>;
export function mutPointer(target?: Pointee): AccessPointer {
  return withTraits(pointer(target), { access: "mut" }) as AccessPointer;
}

/** `char *`. It takes what `cString` takes, and bytes are copied back out. */
export const mutString = /* @__PURE__ */ withTraits(cString, {
  access: "mut",
}) as AccessPointer<string>;

/**
 * A pointer to a struct that is declared and never defined.
 * @example const Db = handle("Db"); // for `typedef struct Db Db;`, this is `Db *`
 */
export function handle<const Name extends string>(name: Name): HandleLayout<Name> {
  if (typeof name !== "string") throw invalidLayout(`handle takes a name, not ${show(name)}`);
  const target = opaque(name, 0, 1, NEVER_DEFINED);
  return mutPointer(target) as PointerLayout as HandleLayout<Name>;
}

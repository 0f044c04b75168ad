// The parameters and result of a function, or of a function's type.

import { MAX_DEPTH } from "../../layout/limits.js";
import type { Layout, Signature } from "../../layout/model.js";
import { withTraits } from "../../layout/pointers.js";
import { Attribute, ParameterTag, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { isRust } from "./leaf-types.js";
import { TYPE_TAGS, adjustedTypeOf, isTypedef, typeOf } from "./type-entries.js";

/** Debug information must be read with these for a function pointer to have a signature. */
export const SIGNATURE_TAGS: ReadonlySet<number> = new Set([
  ...TYPE_TAGS,
  ...Object.values(ParameterTag),
]);

const QUALIFIERS: readonly number[] = [Tag.volatile, Tag.restrict, Tag.atomic, Tag.array];

export function parametersOf(routine: Entry): Entry[] {
  return routine.children.filter(({ tag }) => tag === ParameterTag.formal);
}

/** `int f()` in C says nothing of its parameters, and is taken to have none. */
export function isVariadic(routine: Entry): boolean {
  const isOpen = routine.children.some(({ tag }) => tag === ParameterTag.unspecified);
  return isOpen && (routine.has(Attribute.prototyped) || parametersOf(routine).length > 0);
}

/** `routine` is a subprogram or a subroutine type. Only the first names its parameters. */
export function readSignature(routine: Entry, layoutOf: (type?: Entry) => Layout): Signature {
  const passed = (holder: Entry): Layout => {
    const type = layoutOf(adjustedTypeOf(holder));
    if (type.kind !== "pointer" || type.to === "function") return type;
    return withTraits(type, { access: pointsToConst(typeOf(holder)!) ? "const" : "mut" });
  };
  const parameters = parametersOf(routine);
  return {
    parameters: parameters.map(passed),
    result: typeOf(routine) && passed(routine),
    names: parameters.map(({ name }) => name ?? ""),
    ...(isVariadic(routine) && { variadic: true }),
  };
}

export function pointsToConst(pointer: Entry): boolean {
  if (isRust(pointer)) return /^(\*const |&(?!mut ))/.test(pointer.name ?? "");
  let type = pointer.target(Attribute.type);
  for (let depth = 0; type && depth < MAX_DEPTH; depth++) {
    if (!isTypedef(type) && !QUALIFIERS.includes(type.tag)) return type.tag === Tag.const;
    type = type.target(Attribute.type);
  }
  return false;
}

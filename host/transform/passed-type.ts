// What crosses for a parameter or result. A field embeds a class, and a call passes its address.

import {
  ClassPrototype,
  Enum,
  NamedTypeNode,
  TypeDefinition,
  type Element,
  type TypeNode,
} from "assemblyscript";
import type { Layout } from "../layout/model.js";
import { pointer, withTraits } from "../layout/pointers.js";
import { i32 } from "../layout/scalars.js";
import { SourceError } from "./compiler.js";
import { findDecorator, isReprC } from "./decorators.js";
import type { FieldType } from "./field-type.js";
import type { Survey } from "./survey.js";
import type { TypeReader } from "./type-reader.js";

/** Undefined for `void`. Throws a SourceError, whose message is a clause, for what cannot cross. */
export function passedType(
  node: TypeNode,
  scope: Element,
  survey: Survey,
  types: TypeReader,
): Layout | undefined {
  const refuse = (why: string): SourceError =>
    new SourceError(node, `it passes ${node.range.toString().replace(/\s+/g, " ")}, which ${why}`);
  const managed = (): SourceError => refuse("is managed: call it through asc's own --bindings");
  if (!(node instanceof NamedTypeNode)) throw managed();
  const named = unlessRefused(() => types.resolve(node, scope));
  if (!named) throw refuse("has no C layout: call it through asc's own --bindings");
  const { element, nullable } = named;
  if (element instanceof TypeDefinition && element.name === "void") return undefined;
  const type: FieldType | undefined = unlessRefused(() => types.read(node, scope));
  if (element instanceof Enum) return type?.layout ?? i32;
  if (!(element instanceof ClassPrototype)) {
    if (type?.layout.kind === "scalar") return type.layout;
    throw refuse("is neither a number nor an address");
  }
  if (!isReprC(element) && !findDecorator(element.declaration, "unmanaged")) throw managed();

  const libraryName = survey.libraryName(element);
  if (type?.layout.kind === "pointer") {
    if (type.layout.to === "function") return type.layout;
    // These hold any address, 0 included, whether or not they are declared `| null`.
    return withTraits(type.layout, { access: libraryName === "CStr" ? "const" : "mut" });
  }
  // An unmanaged class that claims no layout is only an address.
  return withTraits(pointer(type?.layout ?? null), {
    access: "mut",
    ...(!nullable && { nonNull: true }),
  });
}

function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    // An alias that is its own type argument overflows the stack here, and asc reports it later.
    if (error instanceof SourceError || error instanceof RangeError) return undefined;
    throw error;
  }
}

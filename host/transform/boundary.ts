// The managed classes whose fields asc's bindings may copy to the host.

import {
  ClassPrototype,
  DeclaredElement,
  FunctionDeclaration,
  TypeName,
  type ClassDeclaration,
  type Node,
} from "assemblyscript";
import { instanceFields } from "./class-reader.js";
import { CommonFlags } from "./compiler.js";
import type { Survey } from "./survey.js";
import { findAll } from "./syntax.js";

export function classesCopiedToHost(survey: Survey): ClassPrototype[] {
  // A set's iterator also visits what is added on the way.
  const reached = new Set(survey.exportsAndImports());
  for (const element of reached) {
    for (const { node } of typedParts(element).flatMap((part) => findAll(part, TypeName))) {
      const named = survey.typeNamed(node, element);
      if (named instanceof DeclaredElement) reached.add(named);
    }
  }
  return [...reached].filter((element) => element instanceof ClassPrototype).filter(isPlain);
}

/** The parts of a declaration that name the types which cross with it. */
function typedParts(element: DeclaredElement): Node[] {
  const { declaration } = element;
  if (declaration instanceof FunctionDeclaration) return [declaration.signature];
  if (!(element instanceof ClassPrototype)) return [declaration];
  return isPlain(element) ? instanceFields(declaration as ClassDeclaration) : [];
}

/** The bindings pin any other object, and give the host a handle to it. */
function isPlain({ declaration }: ClassPrototype): boolean {
  const { members, extendsType } = declaration as ClassDeclaration;
  const opaque = CommonFlags.Constructor | CommonFlags.Private | CommonFlags.Protected;
  return !extendsType && !members.some((member) => member.isAny(opaque));
}

// asc ignores decorators that it does not know, so without linmem/transform a `@reprC` class would
// be an ordinary one, with another layout.

import { ClassPrototype, DiagnosticCode, type Program } from "assemblyscript";
import { isReprC } from "./decorators.js";
import { findMarked } from "./in-arena/marked.js";

/** Reports each `@reprC` class that `isUsed`, once names are bound. */
export function refuseStructs(
  program: Program,
  isUsed: (prototype: ClassPrototype) => boolean,
): void {
  for (const element of program.elementsByDeclaration.values()) {
    if (!(element instanceof ClassPrototype) || !isReprC(element) || !isUsed(element)) continue;
    const message = `${element.name} is marked @reprC: compile with --transform linmem/transform`;
    program.error(DiagnosticCode.User_defined_0, element.identifierNode.range, message);
  }
}

/** Such a function would run on the collector, and its structs would leak. */
export function refuseInArena(program: Program): void {
  for (const { decorator } of findMarked(program)) {
    const message = "@inArena needs --transform linmem/transform";
    program.error(DiagnosticCode.User_defined_0, decorator.range, message);
  }
}

// Finds `@inArena`, and refuses it where it cannot work.

import {
  DeclarationStatement,
  FunctionDeclaration,
  Runtime,
  type DecoratorNode,
  type Program,
} from "assemblyscript";
import { Feature, SourceError } from "../compiler.js";
import { findDecorator } from "../decorators.js";
import { findAll } from "../syntax.js";
import { untestedRefusal } from "../versions.js";

const RELIANCE =
  "relies on the collector's internals, and on a barrier at every store of an object";

export interface Marked {
  readonly declaration: DeclarationStatement;
  readonly decorator: DecoratorNode;
}

export function findMarked({ sources }: Program): Marked[] {
  return sources
    .filter(({ text }) => text.includes("@inArena"))
    .flatMap((source) => findAll(source, DeclarationStatement))
    .flatMap(({ node: declaration }) => {
      const decorator = findDecorator(declaration, "inArena");
      return decorator ? [{ declaration, decorator }] : [];
    });
}

/** Returns the function, which is no longer `@inline`: its locals must go when it returns. */
export function accept({ declaration, decorator }: Marked, program: Program): FunctionDeclaration {
  if (!(declaration instanceof FunctionDeclaration) || !declaration.body)
    throw new SourceError(decorator, "@inArena goes on a function or method that has a body");
  if (decorator.args?.length)
    throw new SourceError(decorator, "@inArena takes no arguments: InArena.limit sets its size");
  const obstacle = obstacleIn(program);
  if (obstacle) throw new SourceError(decorator, `@inArena ${obstacle}`);
  const inline = findDecorator(declaration, "inline");
  declaration.decorators = declaration.decorators!.filter((each) => each !== inline);
  return declaration;
}

function obstacleIn(program: Program): string | undefined {
  const { options, sources } = program;
  // asc takes a runtime of the user's own for the incremental one.
  const hasCollector = sources.some(({ internalPath }) => internalPath === "~lib/rt/itcms");
  if (options.runtime !== Runtime.Incremental || !hasCollector)
    return "needs the incremental runtime, which takes over the objects that escape";
  if (options.isWasm64) return "compiles for wasm32 only";
  if (options.hasFeature(Feature.Threads))
    return "does not work with --enable threads: use a SharedArena there";
  return untestedRefusal(program, RELIANCE);
}

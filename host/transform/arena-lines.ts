// asc gives inlined code the lines of the library, and keeps no trace of the call. So in a build
// that is not optimised, Arena's methods are called, and the checker can show the caller's line.

import type { ClassPrototype, Program } from "assemblyscript";
import { DecoratorFlags } from "./compiler.js";
import { libraryPath } from "./library.js";

export function keepArenaCallsApart(program: Program, baseDir: string): void {
  const { optimizeLevelHint, shrinkLevelHint } = program.options;
  if (optimizeLevelHint > 0 || shrinkLevelHint > 0) return;
  for (const source of program.sources) {
    if (libraryPath(source, baseDir) !== "alloc/arena") continue;
    const arena = program.elementsByName.get(`${source.internalPath}/Arena`) as ClassPrototype;
    for (const method of arena.instanceMembers?.values() ?? [])
      method.decoratorFlags &= ~DecoratorFlags.Inline;
  }
}

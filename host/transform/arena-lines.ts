// asc gives inlined code the lines of the library, and keeps no trace of the call. So in a build
// that is not optimised, Arena's methods are called, and the checker can show the caller's line.

import type { ClassPrototype } from "assemblyscript";
import type { CodeGenerator } from "./code-generator.js";
import { DecoratorFlags } from "./compiler.js";
import { libraryPath } from "./library.js";
import { override } from "./overrides.js";

export function keepArenaCallsApart(compiler: CodeGenerator, baseDir: string): void {
  const { program, diagnostics } = compiler;
  const { optimizeLevelHint, shrinkLevelHint } = program.options;
  if (optimizeLevelHint > 0 || shrinkLevelHint > 0) return;
  const source = program.sources.find((each) => libraryPath(each, baseDir) === "alloc/arena");
  if (!source) return;
  const arena = program.elementsByName.get(`${source.internalPath}/Arena`) as ClassPrototype;
  const methods = [...(arena.instanceMembers?.values() ?? [])].filter(
    ({ decoratorFlags }) => decoratorFlags & DecoratorFlags.Inline,
  );
  for (const method of methods) method.decoratorFlags &= ~DecoratorFlags.Inline;

  // A function is compiled once. One that refuses its type is inlined, and so refuses at every call.
  override(compiler, "compileFunction", (original) => (instance, ...rest) => {
    const before = diagnostics.length;
    const isCompiled = original(instance, ...rest);
    const isOne = methods.some(({ declaration }) => declaration === instance.declaration);
    if (isOne && diagnostics.length > before) instance.decoratorFlags |= DecoratorFlags.Inline;
    return isCompiled;
  });
}

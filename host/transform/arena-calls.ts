// An Arena is a managed object, so asc would store it on the shadow stack at every allocation, and
// give a frame to each function that makes one. The collector cannot run in Arena's inlined
// methods before they have given up, so that store is left out.

import { getSideEffects } from "assemblyscript";
import type { CodeGenerator } from "./code-generator.js";
import { SideEffects } from "./compiler.js";
import { libraryPath } from "./library.js";
import { override } from "./overrides.js";

export function leaveArenasOffStack(compiler: CodeGenerator, baseDir: string): void {
  const source = compiler.program.sources.find(
    (each) => libraryPath(each, baseDir) === "alloc/arena",
  );
  if (!source) return;
  let arena = 0;

  override(compiler, "makeCallInline", (original) => (callee, operands, self, ...rest) => {
    // A call in an argument could let the collector run.
    const isPlain =
      callee.declaration.range.source === source && (operands ?? []).every(makesNoCall);
    arena = isPlain && self ? self : 0;
    return original(callee, operands, self, ...rest);
  });
  override(compiler.module, "local_set", (original) => (index, value, isManaged) => {
    const isArena = value === arena;
    arena = 0;
    return original(index, value, isManaged && !isArena);
  });

  function makesNoCall(operand: number): boolean {
    return (getSideEffects(operand, compiler.module.ref) & SideEffects.Calls) === 0;
  }
}

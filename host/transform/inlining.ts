// asc compiles a function when it first meets a call of it, even in the middle of inlining
// another. If that leads back to the inlined one, it takes this for recursion, and warns. The
// allocators' inlined fast paths do lead back, through the strings of their error messages.

import type { CodeGenerator } from "./code-generator.js";
import { override } from "./overrides.js";

export function inlineAfreshInEachFunction(compiler: CodeGenerator): void {
  override(compiler, "compileFunction", (original) => (...args) => {
    const { inlineStack } = compiler;
    compiler.inlineStack = [];
    const isCompiled = original(...args);
    compiler.inlineStack = inlineStack;
    return isCompiled;
  });
}

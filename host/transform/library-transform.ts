// What each of linmem's transforms does for a program that uses the library.

import { DiagnosticCode, type Program } from "assemblyscript";
import type Binaryen from "assemblyscript/binaryen";
import { leaveArenasOffStack } from "./arena-calls.js";
import { keepArenaCallsApart } from "./arena-lines.js";
import { assume, assumeAtEnd, checkAssumptions } from "./assumptions.js";
import { bindAsAddresses } from "./bindings.js";
import { blameCallers } from "./blame.js";
import { inlineAfreshInEachFunction } from "./inlining.js";
import { onCompile } from "./code-generator.js";
import { Transform, missingConstants } from "./compiler.js";
import { alias } from "./runtime-names.js";
import { isTested, requireSupported, untestedWarning } from "./versions.js";

const served = new WeakSet<Program>();

export abstract class LibraryTransform extends Transform {
  constructor() {
    super();
    const { program, baseDir } = this;
    // The first of a build's transforms does this for all of them.
    if (served.has(program)) return;
    requireSupported(program);
    assume(program, missingConstants.length === 0, `it has no ${missingConstants.join(" or ")}`);
    served.add(program);
    alias(program, "LINMEM_TRANSFORM", "1");

    let isOverridden = false;
    onCompile(program, (compiler) => {
      isOverridden = true;
      const warning = untestedWarning(program);
      if (warning) compiler.warning(DiagnosticCode.User_defined_0, null, warning);
      blameCallers(compiler, baseDir);
      inlineAfreshInEachFunction(compiler);
      if (isTested(program)) leaveArenasOffStack(compiler, baseDir);
      keepArenaCallsApart(compiler, baseDir);
    });
    assumeAtEnd(program, () => isOverridden, "it compiled the program without Compiler#compile()");
    bindAsAddresses(program, baseDir);
  }

  afterCompile(module: Binaryen.Module): void {
    checkAssumptions(this.program);
    this.finish(module);
  }

  /** After compiling, once the compiler is known to have done what the transforms assume. */
  protected abstract finish(module: Binaryen.Module): void;
}

// What each of linmem's transforms does for a program that uses the library.

import type { Program } from "assemblyscript";
import { leaveArenasOffStack } from "./arena-calls.js";
import { keepArenaCallsApart } from "./arena-lines.js";
import { bindAsAddresses } from "./bindings.js";
import { blameCallers } from "./blame.js";
import { inlineAfreshInEachFunction } from "./inlining.js";
import { onCompile } from "./code-generator.js";
import { Transform } from "./compiler.js";
import { alias } from "./runtime-names.js";

const served = new WeakSet<Program>();

export abstract class LibraryTransform extends Transform {
  constructor() {
    super();
    // The first of a build's transforms does this for all of them.
    if (served.has(this.program)) return;
    served.add(this.program);
    alias(this.program, "LINMEM_TRANSFORM", "1");
    onCompile(this.program, (compiler) => {
      blameCallers(compiler, this.baseDir);
      inlineAfreshInEachFunction(compiler);
      leaveArenasOffStack(compiler, this.baseDir);
      keepArenaCallsApart(compiler, this.baseDir);
    });
    bindAsAddresses(this.program, this.baseDir);
  }
}

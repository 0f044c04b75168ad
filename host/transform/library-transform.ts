// What each of linmem's transforms does for a program that uses the library.

import type { Program } from "assemblyscript";
import { bindAsAddresses } from "./bindings.js";
import { Transform } from "./compiler.js";

const served = new WeakSet<Program>();

export abstract class LibraryTransform extends Transform {
  constructor() {
    super();
    // The first of a build's transforms does this for all of them.
    if (served.has(this.program)) return;
    served.add(this.program);
    bindAsAddresses(this.program, this.baseDir);
  }
}

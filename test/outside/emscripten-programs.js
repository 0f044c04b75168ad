// Programs that emcc builds, for the tests that run them through their own JavaScript.

import { join } from "node:path";
import { emcc } from "../support/emcc.js";
import { scratchDirectory } from "../support/scratch.js";

/** It has an overflow on line 7, a use after free on line 9, and a leak from line 10. */
export const FAULTY = `
  #include <stdio.h>
  #include <stdlib.h>
  char *volatile block, *volatile lost;
  int main(void) {
    block = malloc(10);
    block[10] = 1;
    free(block);
    (void)*(volatile char *)block;
    lost = malloc(42);
    lost = NULL;
    puts("done");
  }`;

/** Builds the source, and returns the path of a script that runs `use` with it as `module`. */
export async function scriptFor(compiler, file, source, flags, use = "") {
  const script = `
    const wasmBinary = require("node:fs").readFileSync(__dirname + "/main.wasm");
    require("./main.js")({ wasmBinary }).then((module) => {${use}\n});`;
  const cwd = scratchDirectory({ [file]: source, "use.cjs": script });
  await emcc(cwd, file, flags, compiler);
  return join(cwd, "use.cjs");
}

// Blocks get their types from their sites or headers, and never a wrong one, whichever compiler made the module.

import { testBuild as testClasses } from "../snapshot/classes/test-build.js";
import { testBuild } from "../snapshot/site-types/test-build.js";

const untyped = (reason, ...names) => ({ reason, gives: "a block with no type", names });

const MERGED = untyped("The variable takes the block only where two branches join.", "conditional");
const LOST = "After wasm-opt, DWARF no longer says which variable takes the block.";
const BY_CLANG = { "cases.c": [MERGED], "cases.cpp": [] };
const BY_EMSCRIPTEN = {
  "cases.c": [MERGED, untyped(LOST, "resized")],
  "cases.cpp": [untyped(LOST, "within_a_constructor")],
};
const WITH_TAIL_CALLS = untyped(
  "A tail call takes a function off the stack, so what it did with the block is not known.",
  "member",
  "result",
  "first_member",
  "not_passed_on",
  "namesakes",
);

const WHEN_OPTIMISED = {
  clang: BY_CLANG,
  clang22: BY_CLANG,
  emcc: BY_EMSCRIPTEN,
  emcc4: BY_EMSCRIPTEN,
};

for (const [compiler, pins] of Object.entries(WHEN_OPTIMISED))
  for (const file of ["cases.c", "cases.cpp"]) {
    testBuild(compiler, file, "-O0 -g");
    testBuild(compiler, file, "-O2 -g", pins[file]);
  }

testBuild("clang22", "cases.c", "-O2 -gdwarf-5", [MERGED]);
testBuild("clang", "cases.c", "-O2 -g -mtail-call", [WITH_TAIL_CALLS]);
testBuild("emcc", "cases.c", "-O0 -g -sSAFE_HEAP");

for (const runtime of ["incremental", "minimal"])
  testClasses(`-O3 --runtime ${runtime} --exportRuntime`);
testClasses("--debug --runtime minimal --exportRuntime");
testClasses("--debug --runtime stub --exportRuntime");
testClasses("-O3 --runtime stub");

// Blocks get their types from their sites or headers, and never a wrong one, whichever compiler made the module.

import { testBuild as testClasses } from "../snapshot/classes/test-build.js";
import { testBuild } from "../snapshot/site-types/test-build.js";

const MISSED_WHEN_OPTIMISED = {
  clang: /conditional/,
  clang22: /conditional/,
  emcc: /conditional|resized|within_a_constructor/,
};

for (const [compiler, missed] of Object.entries(MISSED_WHEN_OPTIMISED))
  for (const file of ["cases.c", "cases.cpp"]) {
    testBuild(compiler, file, "-O0 -g");
    testBuild(compiler, file, "-O2 -g", missed);
  }

testBuild("clang22", "cases.c", "-O2 -gdwarf-5", /conditional/);
testBuild("clang", "cases.c", "-O2 -g -mtail-call", /./);
testBuild("emcc", "cases.c", "-O0 -g -sSAFE_HEAP");
testBuild("rustc", "cases.rs", "-Copt-level=0");
testBuild("rustc", "cases.rs", "-O");

for (const runtime of ["incremental", "minimal"])
  testClasses(`-O3 --runtime ${runtime} --exportRuntime`);
testClasses("--debug --runtime minimal --exportRuntime");
testClasses("--debug --runtime stub --exportRuntime");
testClasses("-O3 --runtime stub");

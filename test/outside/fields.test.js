// Findings name their fields, and never a wrong one, whichever compiler made the module.

import { buildOf } from "../check/fields/builds.js";
import { testBuild } from "../check/fields/test-build.js";

for (const compiler of ["clang", "clang22", "emcc"])
  for (const flags of ["-O0 -g", "-O1 -g", "-O3 -g", "-Oz -g"])
    for (const file of ["cases.c", "cases.cpp"]) testBuild(buildOf(compiler, file, flags));

for (const flags of ["-O0 -g", "-O2 -g"])
  for (const file of ["cases.c", "cases.cpp"]) testBuild(buildOf("emcc4", file, flags));

for (const flags of ["-O0 -gdwarf-5", "-O2 -gdwarf-5"])
  testBuild(buildOf("clang22", "cases.c", flags));

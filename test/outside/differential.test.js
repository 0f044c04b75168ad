// C programs by every compiler, level and allocator print the same checked and unchecked, and have
// a finding only where they have a fault. Each build gets a random program of its own.

import { byClang, byEmcc } from "../check/differential/builds.js";
import { testProgram } from "../check/differential/compare.js";
import { FUNCTION_POINTERS, SQUARES } from "../check/differential/fixed-programs.js";
import { busyProgram, tinyProgram } from "../check/differential/random-programs.js";
import { EMSCRIPTENS } from "../support/emcc.js";
import { SEED } from "../support/seed.js";
import { NODES } from "./installed.js";

const byEachClang = (flags, options) =>
  ["clang", "clang22"].flatMap((compiler) => flags.map((each) => byClang(compiler, each, options)));
const byEachMalloc = (flags) =>
  ["dlmalloc", "emmalloc"].flatMap((name) =>
    flags.map((each) => byEmcc("emcc", `${each} -sMALLOC=${name}`)),
  );

const BUSY_BUILDS = [
  ...byEachClang(["-O0 -g", "-O0 -s", "-O1", "-O2 -g", "-O2 -s", "-O3 -s", "-Oz -s"]),
  ...byEachClang(["-O1 -g", "-O2", "-O3 -s", "-Oz -s"], { wasmOpt: true }),
  ...byEachMalloc(["-O0", "-O1 -g", "-O2", "-O2 -g2", "-O3", "-Oz"]),
];
const TINY_BUILDS = [
  ...byEachClang(["-O0 -g", "-O2 -s"]),
  ...byEachClang(["-O2", "-Oz -s"], { wasmOpt: true }),
  ...byEachMalloc(["-O1", "-O2", "-O3"]),
];

const nodes = Object.values(NODES);
/** Well clear of the seeds of the quick slice. */
let seed = SEED + 1000;

for (const build of BUSY_BUILDS)
  testProgram(`busy program ${++seed}`, busyProgram(seed), build, nodes);
for (const build of TINY_BUILDS)
  testProgram(`tiny program ${++seed}`, tinyProgram(seed), build, nodes);

for (const flags of ["-O0", "-O0 -g", "-O2", "-O3", "-O2 -sMALLOC=emmalloc"])
  testProgram(`busy program ${++seed}`, busyProgram(seed), byEmcc("emcc4", flags), nodes);
for (const flags of ["-O0", "-O2"])
  testProgram(`tiny program ${++seed}`, tinyProgram(seed), byEmcc("emcc4", flags), nodes);

for (const compiler of EMSCRIPTENS)
  testProgram("a wrapper of realloc", SQUARES, byEmcc(compiler, "-O2"), nodes);
testProgram("indirect calls", FUNCTION_POINTERS, byClang("clang22", "-g"), nodes);

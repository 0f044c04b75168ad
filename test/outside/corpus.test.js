// The checker's corpus by Emscripten and by Zig.

import { SMALL_ZIG_MEMORY, compileReactor } from "../check/compilers.js";
import {
  C,
  CPP,
  CPP_FLAGS,
  FEATURES,
  OPERATORS,
  OPERATOR_FLAGS,
  joined,
} from "../check/corpus/builds.js";
import { readProgram } from "../check/corpus/cases.js";
import * as known from "../check/corpus/known.js";
import { testBuild } from "../check/corpus/test-build.js";
import { EMSCRIPTENS } from "../support/emcc.js";
import { compileZig } from "../support/zig.js";

/** The cases expect a stack of 64 KiB, a memory that grows, and an exported allocator. */
const SETTINGS = {
  emcc4: ["-sALLOW_MEMORY_GROWTH", "-sMAXIMUM_MEMORY=64MB", "-sEXPORTED_FUNCTIONS=_malloc,_free"],
  zig: ["-fno-sanitize=undefined", "-Wl,--export=malloc,--export=free,-z,stack-size=65536"],
};

function build(compiler, programs, flags, pins) {
  const file = programs[0].file.replace(/^\w+/, "main");
  const args = [...FEATURES, ...flags, ...(SETTINGS[compiler] ?? []), file];
  return {
    name: `${programs.map((each) => each.file).join(", ")} by ${compiler} ${flags.join(" ")}`,
    needs: compiler,
    programs,
    stripped: !flags.includes("-g"),
    compile: async () => ({
      bytes: await compileReactor(compiler, args, { [file]: joined(programs) }),
    }),
    ...pins,
  };
}

testBuild(build("emcc4", C, ["-O0"]));
testBuild(build("emcc4", C, ["-O0", "-g"]));
testBuild(build("emcc4", C, ["-O2"]));
testBuild(build("emcc4", C, ["-O2", "-g"], { misses: known.EMCC4_OPTIMISED }));
testBuild(build("emcc4", [CPP], ["-O0", ...CPP_FLAGS]));
testBuild(build("emcc4", [CPP], ["-O2", ...CPP_FLAGS]));
for (const compiler of EMSCRIPTENS)
  for (const level of ["-O0", "-O2"])
    testBuild(build(compiler, [OPERATORS], [level, ...OPERATOR_FLAGS]));

testBuild(build("zig", C, ["-O0", "-g"], { alarms: known.ZIG_CC_ALARMS }));

const ZIG = readProgram("cases.zig");

/** With the features of the C cases, so that Zig builds its C library only once. */
const WITH_LIBC = ["-lc", "-mexec-model=reactor", "-mcpu=baseline+simd128+atomics+bulk_memory"];

function zig(allocator, mode, pins) {
  const usesMalloc = allocator.endsWith("c_allocator");
  const source = ZIG.source.replace("heap.wasm_allocator", `heap.${allocator}`);
  const flags = [`-O${mode}`, SMALL_ZIG_MEMORY, ...(usesMalloc ? WITH_LIBC : [])];
  const target = usesMalloc ? "wasm32-wasi" : "wasm32-freestanding";
  return {
    name: `Zig's ${allocator} in ${mode}`,
    needs: "zig",
    programs: [{ ...ZIG, file: "main.zig" }],
    stripped: mode === "ReleaseSmall",
    heapChecked: usesMalloc,
    compile: async () => ({ bytes: await compileZig(source, flags, target) }),
    ...pins,
  };
}

testBuild(
  zig("wasm_allocator", "Debug", { misses: known.ZIG_OWN_HEAP, alarms: known.ZIG_DEBUG_ALARMS }),
);
testBuild(zig("wasm_allocator", "ReleaseFast", { misses: known.ZIG_OWN_HEAP }));
testBuild(zig("wasm_allocator", "ReleaseSmall", { misses: known.ZIG_OWN_HEAP }));
testBuild(
  zig("c_allocator", "Debug", { misses: known.ZIG_C_ALLOCATOR, alarms: known.ZIG_DEBUG_ALARMS }),
);
testBuild(zig("raw_c_allocator", "Debug", { alarms: known.ZIG_DEBUG_ALARMS }));

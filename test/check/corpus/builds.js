// The ways in which the corpus is compiled. `compile` gives the module's bytes, and may give
// options for the checker and a function from an export's name to its minified one.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import binaryen from "assemblyscript/binaryen";
import { tryCompile } from "../../support/assemblyscript.js";
import { SMALL_MEMORY, compileC } from "../../support/clang.js";
import { emcc } from "../../support/emcc.js";
import { compileRust } from "../../support/rustc.js";
import { scratchDirectory } from "../../support/scratch.js";
import { readProgram } from "./cases.js";

const C = ["bounds.c", "lifetimes.c", "correct.c"].map(readProgram);
const CPP = readProgram("classes.cpp");
const OPERATORS = readProgram("operators.cpp");
const RUST = readProgram("cases.rs");
const ASSEMBLY = readProgram("assembly/cases.ts");
const ARENAS = readProgram("assembly/arenas.ts");
const RESETS = readProgram("assembly/resets.ts");

const HEADER = readFileSync(new URL("corpus.h", import.meta.url), "utf8");
const FEATURES = ["-msimd128", "-matomics", "-mbulk-memory", "-D_GNU_SOURCE", "-w"];

// The driver runs any wasm-opt on PATH after linking, unless it does not see the level.
const hideLevel = (flag) => (flag === "-O2" ? ["-Xclang", flag] : flag);

function clang(programs, flags) {
  const parts = programs.map(
    ({ file, source }) => `#line 1 "${file}"\n${source.replace('#include "corpus.h"', "")}`,
  );
  return {
    bytes: compileC([HEADER, ...parts].join("\n"), [...FEATURES, ...flags.flatMap(hideLevel)]),
  };
}

/** Optimises a module as Emscripten does for release, which inlines parts of the allocator. */
function minify({ bytes }) {
  const module = binaryen.readBinary(bytes);
  const { MutableGlobals, SIMD128, Atomics, BulkMemory, BulkMemoryOpt, SignExt } =
    binaryen.Features;
  module.setFeatures(MutableGlobals | SIMD128 | Atomics | BulkMemory | BulkMemoryOpt | SignExt);
  module.optimize();
  const short = new Map();
  const exports = Array.from({ length: module.getNumExports() }, (_, index) =>
    binaryen.getExportInfo(module.getExportByIndex(index)),
  );
  for (const { name, kind, value } of exports) {
    if (kind !== binaryen.ExternalFunction) continue;
    short.set(name, `a${short.size}`);
    module.removeExport(name);
    module.addFunctionExport(value, short.get(name));
  }
  const minified = module.emitBinary();
  module.dispose();
  return {
    bytes: minified,
    exportName: (name) => short.get(name) ?? name,
  };
}

async function asc(flags, transforms = [], program = ASSEMBLY) {
  const { bytes, files, messages } = await tryCompile(program.source, {
    flags: ["--sourceMap", "--enable", "simd", ...flags],
    transforms: ["linmem/transform", ...transforms],
  });
  if (!bytes) throw new Error(messages);
  return { bytes, options: { sourceMap: files["main.wasm.map"] } };
}

const STRIPPED = ["-O2", "-Wl,--strip-all"];

const c = (name, flags) => ({ name, needs: "clang", programs: C, compile: () => clang(C, flags) });
const cpp = (level) => ({
  name: `C++ ${level}`,
  needs: "clang",
  programs: [CPP],
  compile: () =>
    clang([CPP], [level, "-g", "-xc++", "-fno-sized-deallocation", "-fno-exceptions", "-fno-rtti"]),
});
const rust = (target, flags) => ({
  name: `Rust ${target} ${flags}`,
  needs: "rustc",
  programs: [{ ...RUST, file: "main.rs" }],
  compile: () => ({ bytes: compileRust(RUST.source, flags, target) }),
});
const assembly = (runtime, transforms = []) => ({
  name: `AssemblyScript ${runtime} ${transforms}`,
  programs: [{ ...ASSEMBLY, file: "main.ts" }],
  compile: () => asc(["--debug", "--runtime", runtime], transforms),
});

const release = (runtime, transforms = []) => ({
  ...assembly(runtime),
  name: `AssemblyScript -O3 ${runtime} ${transforms}`,
  stripped: true,
  compile: () => asc(["-O3", "--runtime", runtime], transforms),
});

const arenas = (program, flags, transforms = []) => ({
  name: `${program.file} ${flags.join(" ")} ${transforms}`,
  programs: [{ ...program, file: "main.ts" }],
  stripped: !flags.includes("--debug"),
  compile: () => asc(flags, transforms, program),
});

const OPERATOR_FLAGS = ["-g", "-std=c++17", "-fsized-deallocation", "-fno-exceptions", "-w"];
const operators = (level) => ({
  name: `libc++ ${level}`,
  needs: "clang",
  programs: [OPERATORS],
  compile: () => clang([OPERATORS], [level, ...OPERATOR_FLAGS, "-xc++", "-lc++", "-lc++abi"]),
});
const emscriptenOperators = (level) => ({
  name: `Emscripten's libc++ ${level}`,
  needs: "emcc",
  programs: [OPERATORS],
  async compile() {
    const cwd = scratchDirectory({ [OPERATORS.file]: OPERATORS.source, "corpus.h": HEADER });
    const linking = ["--no-entry", "-sSTANDALONE_WASM"];
    await emcc(cwd, OPERATORS.file, [level, ...OPERATOR_FLAGS, ...linking]);
    return { bytes: readFileSync(join(cwd, "main.wasm")) };
  },
});

const strippedRust = (flags) => ({
  ...rust("wasm32-unknown-unknown", [...flags, "-Cstrip=symbols"]),
  stripped: true,
  misses: /wrong_size|length_for_capacity|aligned_block/,
});

/** `misses` matches the faults that a build leaves too little of to find exactly. */
export const BUILDS = [
  c("C -O0", ["-O0", "-g", SMALL_MEMORY]),
  c("C -O2", ["-O2", "-g", SMALL_MEMORY]),
  {
    ...c("C with DWARF 5, an imported memory, and only malloc and free given"),
    compile: () => ({
      ...clang(C, ["-O2", "-gdwarf-5", "-Wl,--import-memory"]),
      options: { allocator: { malloc: "malloc", free: "free" } },
    }),
  },
  { ...c("C stripped", [...STRIPPED, SMALL_MEMORY]), stripped: true },
  { ...c("C minified"), stripped: true, compile: () => minify(clang(C, STRIPPED)) },
  cpp("-O0"),
  cpp("-O2"),
  rust("wasm32-unknown-unknown", []),
  rust("wasm32-unknown-unknown", ["--cfg=own_allocator"]),
  rust("wasm32-wasi", []),
  assembly("incremental"),
  assembly("incremental", ["linmem/tracking"]),
  assembly("stub"),
  release("incremental"),
  arenas(ARENAS, ["--debug"]),
  arenas(RESETS, ["--debug", "--runtime", "stub"]),
  operators("-O0"),
];

export const MORE_BUILDS = [
  rust("wasm32-unknown-unknown", ["-O"]),
  assembly("minimal"),
  assembly("minimal", ["linmem/tracking"]),
  release("minimal"),
  arenas(ARENAS, []),
  arenas(ARENAS, ["--debug"], ["linmem/tracking"]),
  arenas(ARENAS, ["--debug", "--runtime", "stub"]),
  arenas(ARENAS, ["-O3", "--use", "LINMEM_CHECK_ARENAS=1"]),
  arenas(RESETS, ["-O3", "--runtime", "stub"]),
  operators("-O2"),
  emscriptenOperators("-O0"),
  emscriptenOperators("-O2"),
  // The tracker reads the size of every block, which makes all of its chunk usable.
  { ...release("incremental", ["linmem/tracking"]), misses: /./ },
  { ...release("stub"), misses: /realloc|free_inside|leak|never_freed/ },
  strippedRust(["-O"]),
  strippedRust(["-O", "-Clto"]),
];

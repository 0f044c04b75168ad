// The ways in which the corpus is compiled. A build has:
//
//   needs       the name of a tool, or a function that says whether the build can be made here
//   compile     gives the module's bytes, and may give options for the checker and a function from
//               an export's name to its minified one
//   stripped    true if the module has no lines, so that the marks of lines are not compared
//   heapChecked false if the report must say that the heap was not checked
//   misses      the pins of the faults that are not found exactly as they are marked
//   alarms      the pins of the twins and correct cases that are not silent

import { readFileSync } from "node:fs";
import { tryCompile } from "../../support/assemblyscript.js";
import { SMALL_MEMORY, compileC } from "../../support/clang.js";
import { compileRust } from "../../support/rustc.js";
import {
  SMALL_ASSEMBLY_MEMORY,
  SMALL_RUST_MEMORY,
  hideLevel,
  throughBinaryen,
} from "../compilers.js";
import { readProgram } from "./cases.js";
import * as known from "./known.js";

export const C = ["bounds.c", "lifetimes.c", "correct.c"].map(readProgram);
export const CPP = readProgram("classes.cpp");
export const OPERATORS = readProgram("operators.cpp");
const RUST = readProgram("cases.rs");
const ASSEMBLY = readProgram("assembly/cases.ts");
const ARENAS = readProgram("assembly/arenas.ts");
const RESETS = readProgram("assembly/resets.ts");

const HEADER = readFileSync(new URL("corpus.h", import.meta.url), "utf8");
export const FEATURES = ["-msimd128", "-matomics", "-mbulk-memory", "-D_GNU_SOURCE", "-w"];
export const CPP_FLAGS = ["-g", "-fno-sized-deallocation", "-fno-exceptions", "-fno-rtti"];
export const OPERATOR_FLAGS = ["-g", "-std=c++17", "-fsized-deallocation", "-fno-exceptions"];

/** The programs as one source file, in which each keeps its own name and lines. */
export function joined(programs) {
  const parts = programs.map(
    ({ file, source }) => `#line 1 "${file}"\n${source.replace('#include "corpus.h"', "")}`,
  );
  return [HEADER, ...parts].join("\n");
}

const clang = (programs, flags) => ({
  bytes: compileC(joined(programs), [...FEATURES, SMALL_MEMORY, ...flags.flatMap(hideLevel)]),
});

/** Optimises a module as Emscripten does for release, which inlines parts of the allocator. */
function minify(module, binaryen) {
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
  return { bytes: module.emitBinary(), short };
}

async function minifiedC() {
  const { bytes, short } = await throughBinaryen(clang(C, STRIPPED).bytes, minify);
  return { bytes, exportName: (name) => short.get(name) ?? name };
}

async function asc(flags, transforms = [], program = ASSEMBLY) {
  const { bytes, files, messages } = await tryCompile(program.source, {
    flags: ["--sourceMap", "--enable", "simd", ...SMALL_ASSEMBLY_MEMORY, ...flags],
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
  compile: () => clang([CPP], [level, "-xc++", ...CPP_FLAGS]),
});
/** A current rustc checks for null itself, unless it optimises or has this flag. */
const NO_ASSERTIONS = "-Cdebug-assertions=off";

const rust = (flags, misses, alarms) => ({
  name: `Rust ${flags.join(" ")}`,
  needs: "rustc",
  programs: [{ ...RUST, file: "main.rs" }],
  stripped: flags.includes("-Cstrip=symbols"),
  compile: () => ({ bytes: compileRust(RUST.source, [...flags, SMALL_RUST_MEMORY]) }),
  misses,
  alarms,
});
const RUST_ON_WASI = {
  ...rust([]),
  name: "Rust on WASI",
  needs: "rustcWasi",
  compile: async () => ({
    bytes: compileRust(RUST.source, [NO_ASSERTIONS, SMALL_RUST_MEMORY], "wasm32-wasi"),
  }),
};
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

const operators = (level) => ({
  name: `libc++ ${level}`,
  needs: "clang",
  programs: [OPERATORS],
  compile: () => clang([OPERATORS], [level, ...OPERATOR_FLAGS, "-xc++", "-lc++", "-lc++abi"]),
});

export const BUILDS = [
  c("C -O0", ["-O0", "-g"]),
  c("C -O2", ["-O2", "-g"]),
  {
    ...c("C with DWARF 5, an imported memory, and only malloc and free given"),
    compile: () => ({
      ...clang(C, ["-O2", "-gdwarf-5", "-Wl,--import-memory"]),
      options: { allocator: { malloc: "malloc", free: "free" } },
    }),
  },
  { ...c("C stripped", STRIPPED), stripped: true },
  { ...c("C minified"), stripped: true, compile: minifiedC },
  cpp("-O0"),
  cpp("-O2"),
  rust([], known.RUST_DEBUG),
  rust(["--cfg=own_allocator", NO_ASSERTIONS]),
  RUST_ON_WASI,
  assembly("incremental"),
  assembly("incremental", ["linmem/tracking"]),
  assembly("stub"),
  release("incremental"),
  arenas(ARENAS, ["--debug"]),
  arenas(RESETS, ["--debug", "--runtime", "stub"]),
  operators("-O0"),
];

export const MORE_BUILDS = [
  rust(["-O"]),
  rust(["--cfg=free_list", NO_ASSERTIONS], known.FREE_LIST),
  rust(["--cfg=free_list", "-O"], known.FREE_LIST_OPTIMISED, known.FREE_LIST_OPTIMISED_ALARMS),
  assembly("minimal"),
  assembly("minimal", ["linmem/tracking"]),
  release("minimal"),
  arenas(ARENAS, []),
  arenas(ARENAS, ["--debug"], ["linmem/tracking"]),
  arenas(ARENAS, ["--debug", "--runtime", "stub"]),
  arenas(ARENAS, ["-O3", "--use", "LINMEM_CHECK_ARENAS=1"]),
  arenas(RESETS, ["-O3", "--runtime", "stub"]),
  operators("-O2"),
  { ...release("incremental", ["linmem/tracking"]), misses: known.TRACKER_RELEASE },
  { ...release("stub"), misses: known.STUB_RELEASE },
  rust(["-O", "-Cstrip=symbols"], known.RUST_STRIPPED),
  rust(["-O", "-Clto", "-Cstrip=symbols"], known.RUST_STRIPPED_LTO),
];

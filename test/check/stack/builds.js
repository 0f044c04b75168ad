// Compiles the stack corpus, to one module for each compiler and level, and natively.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runEmcc } from "../../support/emcc.js";
import { runCompiler } from "../../support/compiler.js";
import { scratchDirectory } from "../../support/scratch.js";
import { pathOf, SOURCES } from "./programs.js";

const CPP_FLAGS = ["-std=c++17", "-fno-exceptions"];

/** A module is instantiated a thousand times, and a small shadow sets off few collections. */
const TINY_MEMORY = `-Wl,--max-memory=${4 << 20}`;

const isCpp = (file) => file.endsWith(".cpp");

/** Compiles each file apart, and returns a function that links them and gives the result's path. */
async function compile(run, files, flags) {
  const cwd = scratchDirectory();
  const compileOne = (file) =>
    run(cwd, [
      ...flags,
      ...(isCpp(file) ? CPP_FLAGS : []),
      "-w",
      "-c",
      pathOf(file),
      "-o",
      `${file}.o`,
    ]);
  await Promise.all(files.map(compileOne));
  return async (output, linking) => {
    await run(cwd, [...files.map((file) => `${file}.o`), ...linking, "-o", output]);
    return join(cwd, output);
  };
}

const runClang = (compiler, target) => (cwd, args) =>
  runCompiler(compiler, [...target, ...args], { cwd });

/**
 * @param compiler `"clang"` or `"clang22"`.
 * @returns The `files` that were compiled, and the module as `bytes` and `stripped`.
 */
export async function byClang(compiler, level) {
  const run = runClang(compiler, ["--target=wasm32-wasi"]);
  const hasLibcxx = await linksCpp(run);
  const files = SOURCES.filter((file) => hasLibcxx || !isCpp(file));
  const link = await compile(run, files, [level, "-g"]);
  // The driver would run any wasm-opt on PATH if it saw the level here.
  const linking = ["-mexec-model=reactor", TINY_MEMORY, ...(hasLibcxx ? LIBCXX : [])];
  return {
    files,
    bytes: readFileSync(await link("main.wasm", linking)),
    stripped: readFileSync(await link("stripped.wasm", [...linking, "-Wl,--strip-all"])),
  };
}

const LIBCXX = ["-lc++", "-lc++abi"];

function linksCpp(run) {
  const cwd = scratchDirectory({ "probe.cpp": "#include <new>\nint main() { delete new int; }" });
  return run(cwd, [...CPP_FLAGS, "probe.cpp", ...LIBCXX, "-o", "probe.wasm"]).then(
    () => true,
    () => false,
  );
}

/** A standalone module, which needs none of Emscripten's JavaScript. */
export async function byEmcc(compiler, level) {
  const link = await compile((cwd, args) => runEmcc(cwd, args, compiler), SOURCES, [level, "-g"]);
  const path = await link("main.wasm", [level, "-g", "--no-entry", "-sDEFAULT_TO_CXX"]);
  return { files: SOURCES, bytes: readFileSync(path) };
}

/** The path of a native program that runs one case under AddressSanitizer. */
export async function withAddressSanitizer() {
  const flags = ["-O0", "-g", "-fsanitize=address"];
  const link = await compile(runClang("asan", []), [...SOURCES, "native-main.c"], flags);
  return link("native", [...flags, "--driver-mode=g++", "-rdynamic", "-ldl"]);
}

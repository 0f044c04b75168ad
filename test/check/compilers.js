// The compiler settings that the checker's corpora share.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { digestOf, recall, store } from "../support/cache.js";
import { SMALL_MEMORY } from "../support/clang.js";
import { runCompiler } from "../support/compiler.js";
import { EMSCRIPTENS, runEmcc } from "../support/emcc.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";

// From Node 22 each checked instance reserves a shadow for its memory's maximum, and a large one
// sets off a full garbage collection. So a module that is instantiated for each case has a small one.
export const SMALL_RUST_MEMORY = `-Clink-arg=--max-memory=${64 << 20}`;
export const SMALL_ASSEMBLY_MEMORY = ["--maximumMemory", "1024"];
export const SMALL_ZIG_MEMORY = `--max-memory=${64 << 20}`;

/** clang runs any wasm-opt on PATH after linking, unless its driver does not see the level. */
export const hideLevel = (flag) => (/^-O[^0]/.test(flag) ? ["-Xclang", flag] : flag);

/**
 * Compiles C or C++ to a module that has no `main`, and needs none of Emscripten's JavaScript.
 * @param compiler The name of a clang, of an Emscripten, or `"zig"` for `zig cc`.
 * @param args The flags and the source files.
 * @param files Files to put in the directory of the build.
 */
export async function compileReactor(compiler, args, files) {
  const cwd = scratchDirectory(files);
  const all = ["-w", ...args, "-o", "main.wasm"];
  const wasi = ["--target=wasm32-wasi", "-mexec-model=reactor", SMALL_MEMORY];
  if (EMSCRIPTENS.includes(compiler)) await runEmcc(cwd, ["--no-entry", ...all], compiler);
  else if (compiler === "zig") await runCompiler("zig", ["cc", ...wasi, ...all], { cwd });
  else await runCompiler(compiler, [...wasi, ...all.flatMap(hideLevel)], { cwd });
  return readFileSync(join(cwd, "main.wasm"));
}

/**
 * What `work(module, binaryen)` returns for a module. That is cached by the text of `work`, which
 * must use nothing from outside itself. Binaryen takes a second or two to load, and only then is it.
 */
export async function throughBinaryen(bytes, work) {
  const manifest = readFileSync(join(ROOT, "node_modules/assemblyscript/package.json"), "utf8");
  const key = [JSON.parse(manifest).dependencies.binaryen, String(work), digestOf(bytes)];
  const cached = recall(key);
  if (cached) return cached;
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const module = binaryen.readBinary(bytes);
  const result = work(module, binaryen);
  module.dispose();
  store(key, result);
  return result;
}

// Compiles and runs the cases of this folder.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CheckedModule } from "linmem/check";
import { recordHistory, takeSnapshot } from "linmem/snapshot";
import { SMALL_RUST_MEMORY, compileReactor } from "../../check/compilers.js";
import { EMSCRIPTENS } from "../../support/emcc.js";
import { compileRust } from "../../support/rustc.js";

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

/** Each case takes a snapshot of the whole memory, which is 16 MiB by default. */
const EMCC_SETTINGS = [
  "-sERROR_ON_UNDEFINED_SYMBOLS=0",
  "-sTOTAL_STACK=64KB",
  "-sINITIAL_MEMORY=1MB",
];

export function casesOf(file) {
  const marks = readFileSync(pathOf(file), "utf8").matchAll(
    /^\/\/ gives (.+)\n(?:CASE\(|.*\n.* fn )(\w+)/gm,
  );
  return [...marks].map(([, types, name]) => ({ name, types: types.split("; ") }));
}

export async function compileCases(compiler, file, flags) {
  if (compiler === "rustc")
    return compileRust(readFileSync(pathOf(file), "utf8"), [...flags, SMALL_RUST_MEMORY]);
  const isEmscripten = EMSCRIPTENS.includes(compiler);
  const sources = file.endsWith(".cpp")
    ? ["-std=c++17", pathOf(file), ...(isEmscripten ? [] : ["-lc++", "-lc++abi"])]
    : [pathOf(file), pathOf("hidden.c")];
  const linking = isEmscripten ? EMCC_SETTINGS : [];
  return compileReactor(compiler, [...flags, "-fno-exceptions", ...linking, ...sources]);
}

/** Gives a function that runs a case in a new instance, and returns its checker and its snapshot. */
export function runnerOf(bytes) {
  const checked = new CheckedModule(bytes);
  const idle = new Proxy({}, { get: () => () => 0 });
  return (name) => {
    const { instance, checker } = checked.instantiateSync({
      env: idle,
      wasi_snapshot_preview1: idle,
    });
    instance.exports._initialize?.();
    recordHistory(checker);
    instance.exports[name](3);
    return { checker, snapshot: takeSnapshot(checker) };
  };
}

/** The live blocks that the history has seen, oldest first. */
export function blocksLeft({ blocks, history }) {
  const addresses = new Set();
  for (const { address, freedAt } of history) addresses[freedAt ? "delete" : "add"](address);
  return [...addresses].map((address) => blocks.around(address));
}

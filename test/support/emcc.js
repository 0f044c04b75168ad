import { delimiter } from "node:path";
import { runCompiler } from "./compiler.js";

const listIn = (name) => process.env[name]?.split(delimiter) ?? [];

/**
 * emcc may run the first wasm-opt on PATH, and with the newer one that npm puts there, its glue does
 * not match a minified module.
 */
const PATH = listIn("PATH")
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

/** Debian's emcc has to be told where its JavaScript dependencies are. */
const ENVIRONMENTS = {
  emcc: { PATH, NODE_PATH: ["/usr/share/nodejs", ...listIn("NODE_PATH")].join(delimiter) },
  emcc4: { PATH },
};

/** The names of the tools that are Emscripten. */
export const EMSCRIPTENS = Object.keys(ENVIRONMENTS);

/**
 * Compiles a file in `cwd` to `main.wasm` and `main.js`, a CommonJS module that exports a factory.
 * Give that the bytes as `wasmBinary`, since an old Emscripten would pass a path to Node's `fetch`.
 */
export function emcc(cwd, source, flags, name) {
  return runEmcc(cwd, [...flags, "-sMODULARIZE", source, "-o", "main.js"], name);
}

export function runEmcc(cwd, args, name = "emcc") {
  return runCompiler(name, args, { cwd, env: ENVIRONMENTS[name] });
}

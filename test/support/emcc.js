import { delimiter } from "node:path";
import { outputOf } from "./processes.js";
import { tool } from "./tools.js";

const listIn = (name) => process.env[name]?.split(delimiter) ?? [];

/**
 * Debian's emcc has to be told where its JavaScript dependencies are. It also runs the first wasm-opt
 * on PATH, and with the newer one that npm puts there, its glue does not match a minified module.
 */
const ENVIRONMENT = {
  NODE_PATH: ["/usr/share/nodejs", ...listIn("NODE_PATH")].join(delimiter),
  PATH: listIn("PATH")
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

/**
 * Compiles a file in `cwd` to `main.wasm` and `main.js`, a CommonJS module that exports a factory.
 * Give that the bytes as `wasmBinary`, since an old Emscripten would pass a path to Node's `fetch`.
 */
export async function emcc(cwd, source, flags) {
  await runEmcc(cwd, [...flags, "-sMODULARIZE", source, "-o", "main.js"]);
}

export function runEmcc(cwd, args) {
  return outputOf([tool("emcc"), ...args], { cwd, env: ENVIRONMENT });
}

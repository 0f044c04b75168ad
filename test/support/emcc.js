import { outputOf } from "./processes.js";
import { EMCC_ENVIRONMENT, tool } from "./tools.js";

/**
 * Compiles a file in `cwd` to `main.wasm` and `main.js`, a CommonJS module that exports a factory.
 * Give that the bytes as `wasmBinary`, since an old Emscripten would pass a path to Node's `fetch`.
 */
export async function emcc(cwd, source, flags) {
  const command = [tool("emcc"), ...flags, "-sMODULARIZE", source, "-o", "main.js"];
  await outputOf(command, { cwd, env: EMCC_ENVIRONMENT });
}

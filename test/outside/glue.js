// Libraries that Emscripten builds, and the Module that its own JavaScript gives for them.

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runEmcc } from "../support/emcc.js";

/** What docs/building.md asks for. 3.1.6 exports the others unasked. */
export const RUNTIME_METHODS = {
  emcc: "addFunction",
  emcc4: "addFunction,HEAPU8,stackSave,stackRestore",
};

/** Builds `main.js` in `cwd`, which must be CommonJS. `start` gives a new Module each time. */
export async function buildLibrary(name, cwd, args, exported) {
  const flags = [
    "-sMODULARIZE",
    "-sALLOW_TABLE_GROWTH",
    "-sALLOW_MEMORY_GROWTH",
    "-sWASM_BIGINT",
    // Each Module would add listeners to the process that runs the tests.
    "-sNODEJS_CATCH_EXIT=0",
    "-sNODEJS_CATCH_REJECTION=0",
    `-sEXPORTED_RUNTIME_METHODS=${RUNTIME_METHODS[name]}`,
    `-sEXPORTED_FUNCTIONS=${["malloc", "free", ...exported].map((each) => `_${each}`)}`,
  ];
  writeFileSync(join(cwd, "flags.txt"), flags.join("\n"));
  await runEmcc(cwd, [...args, "@flags.txt", "-o", "main.js"], name);
  const wasmBinary = readFileSync(join(cwd, "main.wasm"));
  const create = createRequire(import.meta.url)(join(cwd, "main.js"));
  return { bytes: wasmBinary, start: (settings) => create({ wasmBinary, ...settings }) };
}

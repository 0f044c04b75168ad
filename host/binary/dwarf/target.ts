// What a module was compiled for. Nothing records it, so it is told from what was linked in.

import { readExports } from "../exports.js";
import { readImports } from "../imports.js";
import type { WasmFile } from "../sections.js";
import type { DebugInfo } from "./entries.js";
import { isRust } from "./leaf-types.js";
import type { SourceFiles } from "./source-files.js";

const EMSCRIPTEN_NAME = /^(_*emscripten_|stackAlloc$)/;
const EMSCRIPTEN_FILE = /\/emscripten[^/]*\/(system\/lib|cache\/sysroot)\//;
const WASI_FILE =
  /libc-(top|bottom)-half\/|std\/src\/sys\/(pal\/)?wasi|\/wasm(32|64)-wasi\w*\/bits\/|\/wasi-sysroot\//;

export function targetOf(file: WasmFile, { units }: DebugInfo, files: SourceFiles): string {
  const architecture = units.some(({ addressSize }) => addressSize === 8) ? "wasm64" : "wasm32";
  const imports = readImports(file);
  const hasFile = (pattern: RegExp): boolean =>
    units.some((unit) => files.of(unit).some((path) => pattern.test(path)));
  // Emscripten imports from WASI too.
  const names = [...imports, ...readExports(file)].map(({ name }) => name);
  if (names.some((name) => EMSCRIPTEN_NAME.test(name)) || hasFile(EMSCRIPTEN_FILE))
    return `${architecture}-emscripten`;
  if (imports.some(({ module }) => /^wasi[_:]/.test(module)) || hasFile(WASI_FILE))
    return `${architecture}-wasi`;
  return units.some(({ root }) => isRust(root)) ? `${architecture}-unknown-unknown` : architecture;
}

// Between a C name and the export that has it. An Emscripten Module puts `_` before each, and has
// members of its own under plain names such as `run` and `print`.

import type { Exports } from "../heap/allocator.js";

function prefixOf(exports: Exports): string {
  const isEmscripten = ["calledRun", "HEAPU8", "_malloc"].some((key) =>
    Object.hasOwn(exports, key),
  );
  return isEmscripten ? "_" : "";
}

export function exportNamed(exports: Exports, name: string): unknown {
  const prefix = prefixOf(exports);
  const property = Object.getOwnPropertyDescriptor(exports, prefix + name);
  // Emscripten's debug builds abort when a name that was not exported is read.
  return prefix ? property?.value : property && exports[name];
}

export function exportNameOf(exports: Exports, exported: unknown): string | undefined {
  const properties = Object.entries(Object.getOwnPropertyDescriptors(exports));
  const key = properties.find(([, { value }]) => value === exported)?.[0];
  return key?.slice(prefixOf(exports).length);
}

export function howToExport(exports: Exports, name: string): string {
  return prefixOf(exports)
    ? `add _${name} to emcc's -sEXPORTED_FUNCTIONS`
    : `link with -Wl,--export=${name}`;
}

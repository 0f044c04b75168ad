import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runCompilerSync } from "./compiler.js";
import { scratchDirectory } from "./scratch.js";

/** For a module that is instantiated hundreds of times: a small shadow sets off fewer collections. */
export const SMALL_MEMORY = `-Wl,--max-memory=${64 << 20}`;

/** Compiles C to a module with no `main`, which exports every function, and malloc and free. */
export function compileC(source, flags = [], files = {}) {
  const cwd = scratchDirectory({ "main.c": source, ...files });
  const linking = [
    "-nostartfiles",
    "-fvisibility=default",
    "-Wl,--no-entry,--export-dynamic,--export=malloc,--export=free",
  ];
  const args = ["--target=wasm32-wasi", ...linking, ...flags, "main.c", "-o", "main.wasm"];
  runCompilerSync("clang", args, { cwd });
  return readFileSync(join(cwd, "main.wasm"));
}

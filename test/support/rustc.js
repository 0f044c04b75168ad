import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runCompilerSync } from "./compiler.js";
import { scratchDirectory } from "./scratch.js";

/** Compiles Rust to a library module with debug information. */
export function compileRust(source, flags = [], target = "wasm32-unknown-unknown") {
  const cwd = scratchDirectory({ "main.rs": source });
  const library = [`--target=${target}`, "--crate-type=cdylib", "--edition=2021", "-g"];
  const name = target === "wasm32-wasi" ? "rustcWasi" : "rustc";
  runCompilerSync(name, [...library, ...flags, "main.rs", "-o", "main.wasm"], { cwd });
  return readFileSync(join(cwd, "main.wasm"));
}

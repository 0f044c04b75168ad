import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchDirectory } from "./scratch.js";
import { tool } from "./tools.js";

/** Compiles Rust to a library module with debug information. */
export function compileRust(source, flags = [], target = "wasm32-unknown-unknown") {
  const cwd = scratchDirectory({ "main.rs": source });
  const library = [`--target=${target}`, "--crate-type=cdylib", "--edition=2021", "-g"];
  execFileSync(tool("rustc"), [...library, ...flags, "main.rs", "-o", "main.wasm"], {
    cwd,
    stdio: "pipe",
  });
  return readFileSync(join(cwd, "main.wasm"));
}

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runCompiler } from "./compiler.js";
import { scratchDirectory } from "./scratch.js";

/** Compiles Zig to a module with no entry point. By default it is a debug build. */
export async function compileZig(source, flags = [], target = "wasm32-freestanding") {
  const cwd = scratchDirectory({ "main.zig": source });
  const library = ["-target", target, "-fno-entry", "-rdynamic", "-femit-bin=main.wasm"];
  await runCompiler("zig", ["build-exe", "main.zig", ...library, ...flags], { cwd });
  return readFileSync(join(cwd, "main.wasm"));
}

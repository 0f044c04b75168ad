// Compiles Rust for WASI. The rustc that the other tests use may lack that target, so any on PATH
// that has it will do.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { recall, store } from "./cache.js";
import { outputOf } from "./processes.js";
import { scratchDirectory } from "./scratch.js";
import { tool } from "./tools.js";

/** rustc 1.78 gave the target its second name. */
const TARGETS = ["wasm32-wasi", "wasm32-wasip1"];

let found;

/** `{ command, target, version }`, or undefined if no rustc here has a library for WASI. */
export function rustcForWasi() {
  return (found ??= { rustc: search() }).rustc;
}

function search() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((each) => join(each, "rustc"));
  for (const command of [tool("rustc") ?? [], onPath.filter(existsSync)].flat()) {
    const printed = (...args) => spawnSync(command, args, { encoding: "utf8" }).stdout?.trim();
    const sysroot = printed("--print=sysroot");
    const target = TARGETS.find((each) => existsSync(`${sysroot}/lib/rustlib/${each}/lib`));
    if (target) return { command, target, version: printed("--version") };
  }
  return undefined;
}

/** Compiles Rust to a library module with debug information, as `compileRust` does. */
export async function compileRustForWasi(source, flags = []) {
  const { command, target, version } = rustcForWasi();
  const library = [`--target=${target}`, "--crate-type=cdylib", "--edition=2021", "-g"];
  const args = [...library, ...flags, "main.rs", "-o", "main.wasm"];
  const key = [version, args, source];
  const cached = recall(key);
  if (cached) return cached;
  const cwd = scratchDirectory({ "main.rs": source });
  await outputOf([command, ...args], { cwd });
  const bytes = readFileSync(join(cwd, "main.wasm"));
  store(key, bytes);
  return bytes;
}

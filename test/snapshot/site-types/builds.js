// Compiles and runs the cases of this folder.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CheckedModule } from "linmem/check";
import { recordHistory, takeSnapshot } from "linmem/snapshot";
import { runEmcc } from "../../support/emcc.js";
import { outputOf } from "../../support/processes.js";
import { compileRust } from "../../support/rustc.js";
import { scratchDirectory } from "../../support/scratch.js";
import { tool } from "../../support/tools.js";

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

export function casesOf(file) {
  const marks = readFileSync(pathOf(file), "utf8").matchAll(
    /^\/\/ gives (.+)\n(?:CASE\(|.*\n.* fn )(\w+)/gm,
  );
  return [...marks].map(([, types, name]) => ({ name, types: types.split("; ") }));
}

export async function compileCases(compiler, file, flags) {
  if (compiler === "rustc") return compileRust(readFileSync(pathOf(file), "utf8"), flags);
  const cwd = scratchDirectory();
  const isCpp = file.endsWith(".cpp");
  const sources = isCpp ? [file] : [file, "hidden.c"];
  const common = [
    "-w",
    ...(isCpp ? ["-std=c++17"] : []),
    "-fno-exceptions",
    ...sources.map(pathOf),
    "-o",
    "main.wasm",
  ];
  if (compiler === "emcc")
    await runEmcc(cwd, [...flags, "--no-entry", "-sERROR_ON_UNDEFINED_SYMBOLS=0", ...common]);
  else {
    // The driver runs any wasm-opt on PATH after linking, unless it does not see the level.
    const hidden = flags.flatMap((flag) => (/^-O[^0]/.test(flag) ? ["-Xclang", flag] : flag));
    const target = ["--target=wasm32-wasi", "-mexec-model=reactor"];
    const libraries = isCpp ? ["-lc++", "-lc++abi"] : [];
    await outputOf([tool(compiler), ...target, ...hidden, ...common, ...libraries], { cwd });
  }
  return readFileSync(join(cwd, "main.wasm"));
}

/** Gives a function that runs a case in a new instance, and returns its checker and its snapshot. */
export function runnerOf(bytes) {
  const checked = new CheckedModule(bytes);
  const idle = new Proxy({}, { get: () => () => 0 });
  return (name) => {
    const { instance, checker } = checked.instantiateSync({
      env: idle,
      wasi_snapshot_preview1: idle,
    });
    instance.exports._initialize?.();
    recordHistory(checker);
    instance.exports[name](3);
    return { checker, snapshot: takeSnapshot(checker) };
  };
}

/** The live blocks that the history has seen, oldest first. */
export function blocksLeft({ blocks, history }) {
  const addresses = new Set();
  for (const { address, freedAt } of history) addresses[freedAt ? "delete" : "add"](address);
  return [...addresses].map((address) => blocks.around(address));
}

// The three compilers, as judges of emitted code.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readLayouts } from "linmem";
import { project } from "../bindings/project.js";
import { compile } from "../support/assemblyscript.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { typeErrorsIn } from "../support/typescript.js";

/** What clang says against a header, warnings included. */
export function clangComplaints(header, flags = ["--target=wasm32-wasi"]) {
  const cwd = scratchDirectory({ "types.h": header, "main.c": '#include "types.h"\n' });
  // Later versions call that target deprecated, and Debian's libc for 14 has no other name.
  const args = [...flags, "-Wall", "-Wno-gnu", "-Wno-deprecated", "-fsyntax-only", "main.c"];
  const { status, stderr } = spawnSync(tool("clang"), args, { cwd, encoding: "utf8" });
  return status === 0 ? stderr : stderr || `clang ended with status ${status}`;
}

/** What strict TypeScript says against these sources, which are checked in one run. */
export function typeErrors(...sources) {
  const files = Object.fromEntries(sources.map((source, index) => [`types${index}.ts`, source]));
  return typeErrorsIn(project(files), Object.keys(files), {
    noUnusedLocals: true,
    lib: ["es2022"],
  });
}

/** The exports of emitted TypeScript, which has no annotations and so is also JavaScript. */
export async function importDefinitions(source) {
  const directory = project({ "types.js": source });
  return { ...(await import(pathToFileURL(join(directory, "types.js")).href)) };
}

/** The layouts that the transform gives emitted classes. */
export async function compileClasses(source) {
  return readLayouts(await compile({ "main.ts": 'import "./types";', "types.ts": source }));
}

// The three compilers, as judges of emitted code.

import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readLayouts } from "linmem";
import ts from "typescript";
import { compile } from "../support/assemblyscript.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

/** What clang says against a header, warnings included. */
export function clangComplaints(header, flags = ["--target=wasm32-wasi"]) {
  const cwd = scratchDirectory({ "types.h": header, "main.c": '#include "types.h"\n' });
  // Later versions call that target deprecated, and Debian's libc for 14 has no other name.
  const args = [...flags, "-Wall", "-Wno-gnu", "-Wno-deprecated", "-fsyntax-only", "main.c"];
  const { status, stderr } = spawnSync(tool("clang"), args, { cwd, encoding: "utf8" });
  return status === 0 ? stderr : stderr || `clang ended with status ${status}`;
}

/** A project that has linmem installed. */
function project(files) {
  const directory = scratchDirectory({ ...files, "package.json": '{ "type": "module" }' });
  mkdirSync(join(directory, "node_modules"));
  symlinkSync(ROOT, join(directory, "node_modules/linmem"), "junction");
  return directory;
}

/** What strict TypeScript says against these sources, which are checked in one run. */
export function typeErrors(...sources) {
  const files = Object.fromEntries(sources.map((source, index) => [`types${index}.ts`, source]));
  const directory = project(files);
  const paths = Object.keys(files).map((name) => join(directory, name));
  const program = ts.createProgram(paths, {
    strict: true,
    noEmit: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    types: [],
    lib: ["lib.es2022.d.ts"],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  });
  return ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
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

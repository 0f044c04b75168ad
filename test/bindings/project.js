// A user's folder, with linmem installed in it and bindings written by the command.

import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { linmem } from "../support/cli.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { typeErrorsIn, withoutTypes } from "../support/typescript.js";

/** What docs/building.md adds for callbacks. */
export const CALLBACK_FLAGS = [
  "-mmutable-globals",
  "-Wl,--export-table,--growable-table,--export=__stack_pointer",
];

export function project(files = {}) {
  const cwd = scratchDirectory({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/linmem"), "junction");
  return cwd;
}

export function bindings(cwd, args, env) {
  return linmem(["bindings", ...args], { cwd, env: { LINMEM_CLANG: tool("clang"), ...env } });
}

/** Writes `name`.ts and `name`.js, and gives the text of the first. */
export function writeBindings(cwd, args, name = "lib", env = {}) {
  const { status, stderr } = bindings(cwd, [...args, "--out", `${name}.ts`], env);
  if (status !== 0) throw new Error(stderr);
  transpile(cwd, name);
  return readFileSync(join(cwd, `${name}.ts`), "utf8");
}

export function transpile(cwd, name) {
  const text = readFileSync(join(cwd, `${name}.ts`), "utf8");
  writeFileSync(join(cwd, `${name}.js`), withoutTypes(text));
}

export function importBindings(cwd, name = "lib") {
  return import(pathToFileURL(join(cwd, `${name}.js`)).href);
}

/** What the strictest settings find in some files of a project. */
export function typeErrors(cwd, names, settings = {}) {
  return typeErrorsIn(cwd, names, {
    noUnusedLocals: true,
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    verbatimModuleSyntax: true,
    declaration: true,
    ...settings,
  });
}

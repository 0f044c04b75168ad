// A user's folder, with linmem installed in it and bindings written by the command.

import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { linmem } from "../support/cli.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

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
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const text = readFileSync(join(cwd, `${name}.ts`), "utf8");
  writeFileSync(join(cwd, `${name}.js`), ts.transpileModule(text, { compilerOptions }).outputText);
}

export function importBindings(cwd, name = "lib") {
  return import(pathToFileURL(join(cwd, `${name}.js`)).href);
}

/** What the strictest settings find in some files of a project. */
export function typeErrors(cwd, names, settings = {}) {
  const options = {
    strict: true,
    noUnusedLocals: true,
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    verbatimModuleSyntax: true,
    declaration: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
    ...settings,
  };
  const program = ts.createProgram(
    names.map((name) => join(cwd, name)),
    options,
  );
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return `${line?.trim()}\n${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}

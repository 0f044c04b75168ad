// Runs TypeScript in this process, or gives what it said before of the same files.

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { digestOf, recall, store, textAt } from "./cache.js";

const require = createRequire(import.meta.url);
const VERSION = require("typescript/package.json").version;
const OWN_LIBRARY = /[\\/]typescript[\\/]lib[\\/]lib\.[\w.]+$/;

const STRICT = {
  strict: true,
  skipLibCheck: true,
  module: "nodenext",
  target: "es2022",
  types: [],
};

/** Parsing the DOM's declarations takes longer than most checks. */
const parsedLibraries = new Map();

/**
 * What strict TypeScript finds in some files, and in those that they import. Each error is the text
 * of its line, and then its message.
 * @param settings Compiler options, as `tsconfig.json` spells them.
 * @param read Gives the text at a path, in place of the disk.
 */
export function typeErrorsIn(cwd, names, settings = {}, read = textAt) {
  const options = { ...STRICT, ...settings };
  const digestAt = (name) => {
    const text = read(resolve(cwd, name));
    return text === undefined ? null : digestOf(text);
  };
  const key = ["type errors", VERSION, options, names.map((name) => [name, digestAt(name)])];
  // The same files may have been checked beside others, as they are with a planted fault.
  const entries = recall(key) ?? [];
  const known = entries.find(({ seen }) => seen.every(([name, was]) => digestAt(name) === was));
  if (known) return known.errors;

  const seen = new Set();
  const errors = check(cwd, names, options, (path) => {
    seen.add(path.startsWith(`${cwd}/`) ? path.slice(cwd.length + 1) : path);
    return read(path);
  });
  const entry = { errors, seen: [...seen].map((name) => [name, digestAt(name)]) };
  store(key, [entry, ...entries.slice(0, 3)]);
  return errors;
}

/** The JavaScript of a TypeScript module. */
export function withoutTypes(text) {
  const key = ["without types", VERSION, text];
  const known = recall(key);
  if (known !== undefined) return known;
  const compilerOptions = { target: "es2022", module: "es2022" };
  const { outputText } = require("typescript").transpileModule(text, { compilerOptions });
  store(key, outputText);
  return outputText;
}

function check(cwd, names, settings, read) {
  const ts = require("typescript");
  const { options, errors } = ts.convertCompilerOptionsFromJson(settings, cwd);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.readFile = read;
  host.fileExists = (path) => read(path) !== undefined;
  host.getSourceFile = (path, ...rest) => {
    if (!OWN_LIBRARY.test(path)) return getSourceFile(path, ...rest);
    const key = `${options.target} ${path}`;
    if (!parsedLibraries.has(key)) parsedLibraries.set(key, getSourceFile(path, ...rest));
    return parsedLibraries.get(key);
  };
  const paths = names.map((name) => resolve(cwd, name));
  const program = ts.createProgram(paths, options, host);
  return [...errors, ...ts.getPreEmitDiagnostics(program)].map(({ file, start, messageText }) => {
    const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return `${line?.trim()}\n${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}

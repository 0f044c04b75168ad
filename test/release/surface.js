// What a built checkout offers, apart from its TypeScript types, and what it lacks of an earlier one.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import loadWabt from "wabt";
import { maskDecorators } from "../../scripts/mask-decorators.js";

/** Importing these changes the process. */
const NOT_IMPORTED = ["./register", "./page", "./standalone", "./vitest", "./vitest/check"];
const ASSEMBLY_ENTRIES = ["assembly/index.ts", "assembly/exports.ts", "assembly/decorators.d.ts"];

/** Each name, with `{ parameters, result }` where it has a type. `a?` is an optional parameter. */
export async function surfaceOf(root) {
  return { ...(await entriesOf(root)), ...assemblyOf(root), ...(await sandboxOf(root)) };
}

/** One sentence for each name that is gone, or no longer takes or gives what it did. */
export function losses(released, current) {
  return Object.entries(released).flatMap(([name, { parameters = [], result }]) => {
    const now = current[name];
    if (!now) return `${name} is gone`;
    const { parameters: taken = [] } = now;
    const takesAll = parameters.every((type, nth) => [type, `${type}?`].includes(taken[nth]));
    const needsMore = taken.slice(parameters.length).some((type) => !type.endsWith("?"));
    if (!takesAll || needsMore) return `${name} took (${parameters}), and takes (${taken})`;
    return now.result === result ? [] : `${name} gave ${result}, and gives ${now.result}`;
  });
}

export function manifestOf(root) {
  return JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
}

/** For each command, its flags as they are typed: `--json`, or `--emit=x` if it needs a value. */
export function flagsOf(root) {
  const help = (...args) =>
    execFileSync(process.execPath, [join(root, "dist/cli/main.js"), ...args, "--help"], {
      encoding: "utf8",
    });
  const flagsIn = (text) =>
    [...text.matchAll(/^ {2}(-\S+(?: \S+)*)/gm)]
      .flatMap(([, column]) => [...column.matchAll(/(?<!\S)(--?[\w-]+)([ =](?!\[\w+\])[^-\s])?/g)])
      .map(([, flag, value]) => (value ? flag + (flag.startsWith("--") ? "=x" : "x") : flag));
  const commands = [...help().matchAll(/^ {2}(\w+) /gm)].map(([, name]) => name);
  return Object.fromEntries(commands.map((name) => [name, flagsIn(help(name))]));
}

async function entriesOf(root) {
  const { exports, bin } = manifestOf(root);
  const names = Object.keys(bin).map((name) => `the command ${name}`);
  for (const [path, target] of Object.entries(exports)) {
    const specifier = `linmem${path.slice(1)}`;
    names.push(specifier);
    for (const [condition, file] of Object.entries(target.default ? target : { default: target })) {
      if (!file.endsWith(".js") || NOT_IMPORTED.includes(path)) continue;
      const values = Object.keys(await import(pathToFileURL(join(root, file))));
      names.push(...values.map((name) => `${specifier} (${condition}): ${name}`));
    }
  }
  return Object.fromEntries(names.map((name) => [name, {}]));
}

function assemblyOf(root) {
  const options = { noLib: true, types: [] };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => maskDecorators(readFileSync(path, "utf8"));
  const paths = ASSEMBLY_ENTRIES.map((entry) => join(root, entry));
  const program = ts.createProgram(paths, options, host);
  const checker = program.getTypeChecker();
  const declarationsOf = (symbol) =>
    (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations;

  const described = ASSEMBLY_ENTRIES.flatMap((entry, index) => {
    const file = program.getSourceFile(paths[index]);
    const module = checker.getSymbolAtLocation(file);
    const symbols = module ? checker.getExportsOfModule(module) : [...file.locals.values()];
    return symbols
      .filter(({ name }) => !name.startsWith("__"))
      .flatMap((symbol) =>
        declarationsOf(symbol).flatMap((node) => describe(`${entry}: ${symbol.name}`, node)),
      );
  });
  return Object.fromEntries(described);
}

function describe(name, node) {
  const flags = ts.getCombinedModifierFlags(node);
  // A member whose name starts with two underscores is for the transform.
  if (flags & ts.ModifierFlags.NonPublicAccessibilityModifier || /[#.]__/.test(name)) return [];
  const parameters = node.parameters?.map(
    ({ type, initializer, questionToken }) =>
      type.getText() + (initializer || questionToken ? "?" : ""),
  );
  const members = (node.members ?? []).flatMap((member) => {
    const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
    const key = member.name?.getText() ?? (ts.isConstructorDeclaration(member) ? "new" : "[]");
    return describe(
      `${name}${isStatic ? "." : "#"}${key}${ts.isSetAccessor(member) ? "=" : ""}`,
      member,
    );
  });
  const generic = node.typeParameters
    ? `<${node.typeParameters.map(({ name }) => name.text)}>`
    : "";
  return [[name + generic, { parameters, result: node.type?.getText() }], ...members];
}

async function sandboxOf(root) {
  const bytes = new Uint8Array(readFileSync(join(root, "dist/sandbox/sandbox.wasm")));
  const text = (await loadWabt()).readWasm(bytes, {}).toText({});
  const typeOf = (index) => {
    const line = new RegExp(`^ {2}\\(func \\(;${index};\\).*`, "m").exec(text)[0];
    const [, parameters = ""] = /\(param ([^)]*)\)/.exec(line) ?? [];
    return {
      parameters: parameters.match(/\S+/g) ?? [],
      result: /\(result (.*?)\)/.exec(line)?.[1],
    };
  };
  return Object.fromEntries(
    [...text.matchAll(/^ {2}\(export "(.*)" \((\w+) (\d+)\)/gm)].map(([, name, kind, index]) => [
      `the sandbox's ${kind} ${name}`,
      kind === "func" ? typeOf(index) : {},
    ]),
  );
}

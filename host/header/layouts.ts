// The structs, unions and enums of headers, from the debug information of an empty program.

import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Attribute } from "../binary/dwarf/constants.js";
import { DebugInfo, type Entry } from "../binary/dwarf/entries.js";
import { readLineHeader } from "../binary/dwarf/line-header.js";
import { TYPE_TAGS } from "../binary/dwarf/type-entries.js";
import { toLayouts, type Layouts } from "../binary/layouts.js";
import { WasmFile } from "../binary/sections.js";
import { ModuleError } from "../errors.js";
import { DEBUG_INFO, withCompiler } from "./compiler.js";
import type { HeaderOptions } from "./options.js";
import { exactTypes } from "./questions.js";

export function readHeaderLayouts(
  paths: readonly string[],
  options: HeaderOptions,
): Promise<{ target: string; layouts: Layouts }> {
  return withCompiler(paths, options, async (compiler) => {
    const dependencies = join(compiler.directory, "headers.d");
    const { object, target } = await compiler.open([
      DEBUG_INFO,
      "-fno-eliminate-unused-debug-types",
      "-MMD",
      "-MF",
      dependencies,
    ]);
    const info = new DebugInfo(new WasmFile(object), TYPE_TAGS);
    const included = prerequisites(await readFile(dependencies, "utf8"));
    const isOwn = declaredIn(info, new Set([...compiler.headers, ...included]));
    const roots = [...info.entries.values()].filter(isOwn);
    const types = (await exactTypes(compiler, info, roots)).byName(isOwn);
    if (types.size > 0) return { target, layouts: toLayouts(types) };
    const subject = compiler.headers.length > 1 ? "the headers define" : "the header defines";
    throw new ModuleError("NO_LAYOUTS", `${subject} no struct, union or enum`);
  });
}

/** `rule` is the compiler's list of the files that are not the system's, in Make's syntax. */
function prerequisites(rule: string): string[] {
  const words = rule.match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.map((word) => resolve(word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$")));
}

function declaredIn(info: DebugInfo, paths: ReadonlySet<string>): (entry: Entry) => boolean {
  const verdicts = new Map(
    info.units.map((unit) => [
      unit,
      (readLineHeader(unit)?.files ?? []).map((file) => paths.has(resolve(file))),
    ]),
  );
  return (entry) => verdicts.get(entry.unit)![entry.number(Attribute.file) ?? -1] ?? false;
}

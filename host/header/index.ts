// linmem/header: layouts from a C header, as your compiler sees it. It needs Node.

import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Attribute } from "../binary/dwarf/constants.js";
import { DebugInfo, type Entry } from "../binary/dwarf/entries.js";
import { readLineHeader } from "../binary/dwarf/line-header.js";
import { TYPE_TAGS } from "../binary/dwarf/type-entries.js";
import { DwarfTypes } from "../binary/dwarf/types.js";
import { toLayouts, type Layouts } from "../binary/layouts.js";
import { WasmFile } from "../binary/sections.js";
import { ModuleError } from "../errors.js";
import { HeaderCompiler, type HeaderOptions } from "./compiler.js";
import { prepareQuestions } from "./questions.js";

export type { HeaderOptions };

/** Without a definition in the file, a compiler may emit no debug information at all. */
const ANCHOR = "char linmem_anchor;";

/**
 * The structs, unions and enums of a header, and of those it includes that are not the system's.
 * @example const { z_stream } = await readHeader("zlib.h", { define: ["Z_SOLO"] });
 */
export async function readHeader(path: string, options: HeaderOptions = {}): Promise<Layouts> {
  const directory = await mkdtemp(join(tmpdir(), "linmem-"));
  try {
    const compiler = new HeaderCompiler(resolve(path), directory, options);
    const dependencies = join(directory, "types.d");
    const object = await compiler.compile(ANCHOR, [
      // Earlier versions leave out `_Atomic`, and the alignment of a typedef.
      "-gdwarf-5",
      "-fno-eliminate-unused-debug-types",
      "-MMD",
      "-MF",
      dependencies,
    ]);
    const info = new DebugInfo(new WasmFile(object), TYPE_TAGS);
    const isOwn = ownFiles(info, await readFile(dependencies, "utf8"));

    const questions = prepareQuestions(info, new DwarfTypes(info));
    // If the questions do not compile, the types are still good, and say that they are inferred.
    const reply = await compiler.compile(questions.source, []).catch(() => undefined);
    const types = new DwarfTypes(info, reply && questions.answers(reply)).byName(isOwn);
    if (types.size === 0)
      throw new ModuleError("NO_LAYOUTS", "the header defines no struct, union or enum");
    return toLayouts(types);
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}

/** `rule` is the compiler's list of the files that are not the system's, in Make's syntax. */
function ownFiles(info: DebugInfo, rule: string): (entry: Entry) => boolean {
  const words = rule.match(/(?:\\[ #]|\S)+/g) ?? [];
  const own = new Set(
    words.map((word) => resolve(word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"))),
  );
  const files = new Map(info.units.map((unit) => [unit, readLineHeader(unit)?.files ?? []]));
  return (entry) =>
    own.has(resolve(files.get(entry.unit)![entry.number(Attribute.file) ?? -1] ?? ""));
}

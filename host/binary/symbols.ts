// Names and source lines for a module's code. Nothing is read until it is asked for, and debug
// information that is corrupt only costs the frames their lines.

import { ModuleError, attempt } from "../errors.js";
import { demangle } from "./demangle/index.js";
import { DwarfLocations } from "./dwarf/locations.js";
import { readImports } from "./imports.js";
import { readNames } from "./names.js";
import type { WasmFile } from "./sections.js";
import { sourceFrame, type SourceFrame } from "./source-frame.js";
import { SourceMap } from "./source-map.js";

export type { SourceFrame } from "./source-frame.js";
export { sourceMapUrl } from "./source-map.js";

const FUNCTION_EXPORT = 0;
/** What clang renames C's `main` to, by its parameters. */
const MAIN_ALIASES = ["__original_main", "__main_argc_argv"];

interface Functions {
  /** From the name section. */
  readonly names: ReadonlyMap<number, string>;
  /** From the exports and imports, which may be minified. */
  readonly outerNames: Map<number, string>;
  /** Where each body is in the file. */
  readonly starts: Map<number, number>;
}

export class Symbols {
  readonly #functions = once(() => readFunctions(this.file));
  readonly #dwarf = once(() => new DwarfLocations(this.file));
  readonly #map = once(() => SourceMap.read(this.file, this.sourceMap));
  readonly #frames = new Map<number, SourceFrame[]>();

  /** @param sourceMap The module's source map, as JSON text. */
  constructor(
    private readonly file: WasmFile,
    private readonly sourceMap?: string,
  ) {}

  /** The demangled name from the name section, or else that of the export or import. */
  functionName(index: number): string | undefined {
    const { names, outerNames } = this.#functions();
    const name = names.get(index) ?? outerNames.get(index);
    return name && demangle(name);
  }

  /** Where an instruction came from: the innermost inlined call first, and its function last. */
  framesAt(functionIndex: number, fileOffset: number): SourceFrame[] {
    const start = this.#functions().starts.get(functionIndex);
    if (start === undefined || fileOffset < start)
      return [sourceFrame({ function: this.functionName(functionIndex) })];
    let frames = this.#frames.get(fileOffset);
    if (!frames)
      this.#frames.set(fileOffset, (frames = this.#locate(functionIndex, fileOffset, start)));
    return [...frames];
  }

  #locate(index: number, offset: number, functionStart: number): SourceFrame[] {
    const frames = this.#dwarf().framesAt(offset - this.file.section("code")!.contentStart);
    const outer = frames.pop() ?? {};
    const place =
      frames.length > 0 || outer.line ? undefined : this.#map()?.placeAt(offset, functionStart);
    const named = this.#functions().names.get(index);
    const prefersDwarf = named === undefined || MAIN_ALIASES.includes(named);
    const name = (prefersDwarf ? outer.function : undefined) ?? this.functionName(index);
    return [...frames, sourceFrame({ ...outer, ...place, function: name })];
  }
}

function readFunctions(file: WasmFile): Functions {
  const outerNames = new Map<number, string>();
  const starts = new Map<number, number>();
  attempt(ModuleError, () => {
    const imported = readImports(file).filter(({ kind }) => kind === "function");
    imported.forEach(({ name }, index) => outerNames.set(index, name));
    file.items("export", (reader) => {
      const [name, kind, index] = [reader.name(), reader.u8(), reader.uleb()];
      if (kind === FUNCTION_EXPORT && !outerNames.has(index)) outerNames.set(index, name);
    });
    file.items("code", (reader, index) =>
      starts.set(imported.length + index, reader.skip(reader.uleb())),
    );
  });
  return { names: readNames(file).functions, outerNames, starts };
}

function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

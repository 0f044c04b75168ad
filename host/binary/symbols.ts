// Names and source lines for a module's code. Nothing is read until it is asked for, and debug
// information that is corrupt only costs the frames their lines.

import { ModuleError, attempt } from "../errors.js";
import { readBodies } from "./bodies.js";
import { demangle } from "./demangle/index.js";
import { DwarfLocations } from "./dwarf/locations.js";
import type { Range } from "./dwarf/ranges.js";
import { readExports } from "./exports.js";
import { readImports } from "./imports.js";
import { readNames } from "./names.js";
import type { WasmFile } from "./sections.js";
import { sourceFrame, type SourceFrame } from "./source-frame.js";
import { SourceMap } from "./source-map.js";

export type { SourceFrame } from "./source-frame.js";
export { sourceMapUrl } from "./source-map.js";

/** What clang renames C's `main` to, by its parameters. */
const MAIN_ALIASES = ["__original_main", "__main_argc_argv"];

interface Functions {
  /** From the name section. */
  readonly names: ReadonlyMap<number, string>;
  /** From the exports and imports, which may be minified. */
  readonly outerNames: Map<number, string>;
  /** Where each body is in the file. */
  readonly bodies: Map<number, Range>;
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

  /**
   * The demangled name from the name section, DWARF or the source map, or else that of the export
   * or import. Each source is indexed once, so this can be asked of every function.
   */
  functionName(index: number): string | undefined {
    const { names, outerNames } = this.#functions();
    const name = names.get(index) ?? this.#debugName(index) ?? outerNames.get(index);
    return name && demangle(name);
  }

  /** Where an instruction came from: the innermost inlined call first, and its function last. */
  framesAt(functionIndex: number, fileOffset: number): SourceFrame[] {
    const body = this.#functions().bodies.get(functionIndex);
    if (!body || fileOffset < body.start)
      return [sourceFrame({ function: this.functionName(functionIndex) })];
    let frames = this.#frames.get(fileOffset);
    if (!frames)
      this.#frames.set(fileOffset, (frames = this.#locate(functionIndex, fileOffset, body)));
    return [...frames];
  }

  /** The text of a frame's file, if the source map holds it. */
  sourceText(file: string): string | undefined {
    return this.#map()?.textOf(file);
  }

  #debugName(index: number): string | undefined {
    const body = this.#functions().bodies.get(index);
    if (!body) return undefined;
    return this.#dwarf().functionOf(this.#inCode(body)) ?? this.#map()?.functionIn(body);
  }

  #locate(index: number, offset: number, body: Range): SourceFrame[] {
    const frames = this.#dwarfFrames(offset, body);
    const outer = frames.pop() ?? {};
    const named = this.#functions().names.get(index);
    const prefersDwarf = named === undefined || MAIN_ALIASES.includes(named);
    const name = (prefersDwarf ? outer.function : undefined) ?? this.functionName(index);
    const map = frames.length > 0 || outer.line ? undefined : this.#map();
    const place = map?.placeAt(offset, body.start);
    // A source map has the line of an inlined call's code, but not that of the call.
    if (place?.function && place.function !== map?.functionIn(body))
      return [place, sourceFrame({ function: name })];
    return [...frames, sourceFrame({ ...outer, ...place, function: name })];
  }

  #dwarfFrames(offset: number, body: Range): SourceFrame[] {
    const inCode = this.#inCode(body);
    const address = inCode.start + (offset - body.start);
    return this.#dwarf().isStale(address, inCode) ? [] : this.#dwarf().framesAt(address);
  }

  /** DWARF counts from the contents of the code section, and not from the start of the file. */
  #inCode({ start, end }: Range): Range {
    const { contentStart } = this.file.section("code")!;
    return { start: start - contentStart, end: end - contentStart };
  }
}

function readFunctions(file: WasmFile): Functions {
  const outerNames = new Map<number, string>();
  let bodies = new Map<number, Range>();
  attempt(ModuleError, () => {
    const imported = readImports(file).filter(({ kind }) => kind === "function");
    imported.forEach(({ name }, index) => outerNames.set(index, name));
    for (const { name, kind, index } of readExports(file))
      if (kind === "function" && !outerNames.has(index)) outerNames.set(index, name);
    bodies = readBodies(file);
  });
  return { names: readNames(file).functions, outerNames, bodies };
}

function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

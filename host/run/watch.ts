// Checks each module that one thread instantiates, and knows what was found in them all.

import { readImports } from "../binary/imports.js";
import { WasmFile } from "../binary/sections.js";
import { FINDING_KINDS } from "../check/model.js";
import type { CheckOptions, Checker, Coverage, Finding } from "../check/model.js";
import { CheckError } from "../errors.js";
import { recordHistory } from "../snapshot/recording.js";
import { ModuleNames, type Origin } from "./names.js";
import type { Source } from "./patch.js";
import { Substitute, reasonOf } from "./substitute.js";
import { Watchlist, type Capacity } from "./watchlist.js";

/** The runtime's bundled libraries, such as Node's HTTP parser and its CommonJS lexer. */
const RUNTIME_LIBRARY = /^(?:node:internal\/deps\/|ext:)([^/]+)/;

/** Hears each of these once, as soon as it is known. */
export interface Listener {
  coverage(coverage: Coverage): void;
  finding(finding: Finding): void;
  notice(text: string): void;
}

/** How each module is to be checked. A process finds that on its disk, and a page on its server. */
export interface Lookup {
  readonly options: CheckOptions;
  readonly wantsProfile: boolean;
  readonly wantsHistory: boolean;
  /** What the user knows the naming of an allocator as. */
  readonly allocatorOption: string;
  originOf(file: WasmFile, source: Source): Origin;
  allocatorOf(file: WasmFile, name: string): CheckOptions["allocator"];
  sourceMapOf(file: WasmFile, origin: Origin, source: Source): string | undefined;
}

export class Watch {
  readonly list: Watchlist;
  /** The runtime's libraries whose modules were left alone. */
  readonly skipped = new Set<string>();
  private readonly names = new ModuleNames();
  private readonly said = new Set<string>();

  constructor(
    private readonly lookup: Lookup,
    private readonly listener: Listener,
    capacity: Capacity,
  ) {
    this.list = new Watchlist(lookup.wantsProfile, capacity);
  }

  /** Whatever goes wrong here, the program is left its own module. */
  substitute(module: WebAssembly.Module, source?: Source): Substitute | undefined {
    if (!source) return this.skipUnseen(module);
    const library = RUNTIME_LIBRARY.exec(source.callers[0]?.file ?? "")?.[1];
    if (library) {
      this.skipped.add(library);
      return undefined;
    }
    let name: string | undefined;
    try {
      const file = new WasmFile(source.bytes);
      if (!hasMemory(file)) return undefined;
      const origin = this.lookup.originOf(file, source);
      name = this.names.nameOf(file.bytes, origin);
      const sourceMap = this.lookup.sourceMapOf(file, origin, source);
      return this.rewrite(file, { name, sourceMap, compileOptions: source.compileOptions });
    } catch (error) {
      return this.skip(
        name ?? this.names.nameOf(source.bytes, { name: "a module" }),
        reasonOf(error),
      );
    }
  }

  private rewrite(file: WasmFile, own: CheckOptions & { name: string }): Substitute {
    const { name } = own;
    const allocator = this.lookup.allocatorOf(file, name);
    const options: CheckOptions = {
      ...this.lookup.options,
      ...own,
      onStart: (checker) => this.started(name, checker),
      onFinding: (finding) => this.found(finding),
    };
    const onFailure = (error: unknown): void => this.skip(name, reasonOf(error));
    try {
      return new Substitute(file.bytes, { ...options, allocator }, onFailure);
    } catch (error) {
      // The allocator may have been named for another of the program's modules.
      if (!(allocator && error instanceof CheckError && error.code === "INVALID_OPTION"))
        throw error;
      this.notice(`${this.lookup.allocatorOption} is ignored for ${name}: ${error.message}`);
      return new Substitute(file.bytes, options, onFailure);
    }
  }

  private started(name: string, checker: Checker): void {
    if (this.lookup.wantsHistory) recordHistory(checker);
    // The others are those whose memory it shares, and they have been announced.
    const coverage = checker.modules.at(-1)!;
    this.list.add(name, checker);
    if (this.isNews(JSON.stringify(coverage))) this.listener.coverage(coverage);
  }

  private found(finding: Finding): void {
    if (this.list.addFinding(finding)) this.listener.finding(finding);
  }

  private skipUnseen(module: WebAssembly.Module): undefined {
    const parts = [...WebAssembly.Module.imports(module), ...WebAssembly.Module.exports(module)];
    if (!parts.some(({ kind }) => kind === "memory")) return undefined;
    // Its imports and exports are all that there is to tell it by.
    const outline = new TextEncoder().encode(JSON.stringify(parts));
    const name = this.names.nameOf(outline, { name: "a module" });
    return this.skip(name, "it was compiled in another thread, or before linmem was loaded");
  }

  private skip(module: string, reason: string): undefined {
    this.notice(`${module} runs unchecked: ${reason}`);
    const unchecked = [{ kinds: FINDING_KINDS, reason }];
    this.list.addUnchecked({ module, allocator: [], checked: [], unchecked });
  }

  private notice(text: string): void {
    if (this.isNews(text)) this.listener.notice(text);
  }

  private isNews(text: string): boolean {
    if (this.said.has(text)) return false;
    this.said.add(text);
    return true;
  }
}

function hasMemory(file: WasmFile): boolean {
  const defined = file.section("memory");
  if (defined && file.bytes[defined.contentStart] !== 0) return true;
  return readImports(file).some(({ kind }) => kind === "memory");
}

// Checks each module that one thread instantiates, and knows what was found in them all.

import { basename } from "node:path";
import { readImports } from "../binary/imports.js";
import { WasmFile } from "../binary/sections.js";
import { FINDING_KINDS } from "../check/model.js";
import type { CheckOptions, Checker, Coverage, Finding } from "../check/model.js";
import { CheckError } from "../errors.js";
import { recordHistory } from "../snapshot/index.js";
import { allocatorFor, type NamedAllocator } from "./allocator-flag.js";
import { ModuleNames } from "./names.js";
import { originOf, type Origin } from "./origin.js";
import type { Source } from "./patch.js";
import { wantsProfile, type CheckSettings } from "./settings.js";
import { findSourceMap, sourceMapNames } from "./source-map.js";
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

export class Watch {
  readonly list: Watchlist;
  /** The runtime's libraries whose modules were left alone. */
  readonly skipped = new Set<string>();
  private readonly names = new ModuleNames();
  private readonly said = new Set<string>();
  private readonly usedAllocators = new Set<NamedAllocator | undefined>();
  private usedSourceMap = false;

  constructor(
    private readonly settings: CheckSettings,
    private readonly listener: Listener,
    capacity: Capacity,
  ) {
    this.list = new Watchlist(wantsProfile(settings), capacity);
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
      const origin = originOf(file, source, this.settings.allocators);
      name = this.names.nameOf(file.bytes, origin);
      return this.rewrite(file, origin, { name, compileOptions: source.compileOptions });
    } catch (error) {
      return this.skip(
        name ?? this.names.nameOf(source.bytes, { name: "a module" }),
        reasonOf(error),
      );
    }
  }

  /** A sentence for each option that was meant for a module that never came. */
  unusedOptions(): string[] {
    const { sourceMap, allocators } = this.settings;
    const unused = allocators
      .filter((each) => each.module !== undefined && !this.usedAllocators.has(each))
      .map(({ module }) => `--allocator for ${module} was not used: no such module was loaded`);
    if (sourceMap && !this.usedSourceMap)
      unused.push(`${sourceMap.path} was not used: no module's map has that name`);
    return unused;
  }

  private rewrite(
    file: WasmFile,
    origin: Origin,
    own: CheckOptions & { name: string },
  ): Substitute {
    const { name } = own;
    const given = allocatorFor(this.settings.allocators, name, file.bytes);
    this.usedAllocators.add(given);
    const options: CheckOptions = {
      ...this.settings.options,
      ...own,
      sourceMap: this.sourceMapOf(file, origin),
      onStart: (checker) => this.started(name, checker),
      onFinding: (finding) => this.found(finding),
    };
    const onFailure = (error: unknown): void => this.skip(name, reasonOf(error));
    try {
      return new Substitute(file.bytes, { ...options, allocator: given?.names }, onFailure);
    } catch (error) {
      // The allocator may have been named for another of the program's modules.
      if (!(given && error instanceof CheckError && error.code === "INVALID_OPTION")) throw error;
      this.notice(`--allocator is ignored for ${name}: ${error.message}`);
      return new Substitute(file.bytes, options, onFailure);
    }
  }

  private sourceMapOf(file: WasmFile, { name, path }: Origin): string | undefined {
    const given = this.settings.sourceMap;
    const isGiven = (each: string): boolean => basename(each) === basename(given!.path);
    if (!given || !sourceMapNames(file, name).some(isGiven))
      return path === undefined ? undefined : findSourceMap(file, path);
    this.usedSourceMap = true;
    return given.text;
  }

  private started(name: string, checker: Checker): void {
    if (this.settings.snapshot) recordHistory(checker);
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
    const name = this.names.nameOf(Buffer.from(JSON.stringify(parts)), { name: "a module" });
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

// What the disk and the flags of a run say about each of its modules.

import { basename } from "node:path";
import type { WasmFile } from "../binary/sections.js";
import { allocatorFor, type AllocatorNames, type NamedAllocator } from "./allocator-flag.js";
import type { Origin } from "./names.js";
import { originOf } from "./origin.js";
import type { Source } from "./patch.js";
import { wantsProfile, type CheckSettings } from "./settings.js";
import { findSourceMap, sourceMapNames } from "./source-map.js";
import type { Lookup } from "./watch.js";

export class DiskLookup implements Lookup {
  readonly allocatorOption = "--allocator";
  readonly options: Lookup["options"];
  readonly wantsProfile: boolean;
  readonly wantsHistory: boolean;
  private readonly usedAllocators = new Set<NamedAllocator | undefined>();
  private usedSourceMap = false;

  constructor(private readonly settings: CheckSettings) {
    this.options = settings.options;
    this.wantsProfile = wantsProfile(settings);
    this.wantsHistory = settings.files.snapshot !== undefined;
  }

  originOf(file: WasmFile, source: Source): Origin {
    return originOf(file, source, this.settings.allocators);
  }

  allocatorOf(file: WasmFile, name: string): AllocatorNames | undefined {
    const given = allocatorFor(this.settings.allocators, name, file.bytes);
    this.usedAllocators.add(given);
    return given?.names;
  }

  sourceMapOf(file: WasmFile, { name, path }: Origin): string | undefined {
    const given = this.settings.sourceMap;
    const isGiven = (each: string): boolean => basename(each) === basename(given!.path);
    if (!given || !sourceMapNames(file, name).some(isGiven))
      return path === undefined ? undefined : findSourceMap(file, path);
    this.usedSourceMap = true;
    return given.text;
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
}

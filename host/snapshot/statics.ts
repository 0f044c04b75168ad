// What a module's file says of its memory: where its data and stack are, its types and variables.

import { INFO_SECTION } from "../binary/dwarf/entries.js";
import { readVariables, type ModuleTypes } from "../binary/dwarf/variables.js";
import { decodeLayouts } from "../binary/layout-section.js";
import type { WasmFile } from "../binary/sections.js";
import { planStack, type StackPlan } from "../check/analysis/stack.js";
import type { Outline } from "../check/decode/outline.js";
import type { Program } from "../check/decode/program.js";
import { quirksOf } from "../check/toolchains/index.js";
import { LinmemError, attempt } from "../errors.js";
import type { Layout } from "../layout/model.js";
import type { SnapshotBlock } from "./block-list.js";
import { STATIC, type MemoryRegion } from "./model.js";

/** A part of a snapshot. */
export interface Contents {
  readonly regions?: readonly MemoryRegion[];
  readonly blocks?: readonly SnapshotBlock[];
  readonly types?: readonly Layout[];
  readonly notes?: readonly string[];
}

interface Reading {
  readonly contents: Contents;
  readonly dwarf?: ModuleTypes;
}

const readings = new WeakMap<WasmFile, Reading>();

/** Damaged debug information is noted, and does not cost the rest of the snapshot. */
export function typesAndVariables(file: WasmFile): Contents {
  return readingOf(file).contents;
}

/** The source of those types, if that is DWARF. */
export function dwarfTypesOf(file: WasmFile): ModuleTypes | undefined {
  return readingOf(file).dwarf;
}

function readingOf(file: WasmFile): Reading {
  if (!readings.has(file)) {
    const read = attempt(LinmemError, () => readTypes(file));
    readings.set(
      file,
      read.ok
        ? read.value
        : { contents: { notes: [`The types could not be read: ${read.error.message}.`] } },
    );
  }
  return readings.get(file)!;
}

function readTypes(file: WasmFile): Reading {
  const recorded = decodeLayouts(file);
  if (recorded || !file.custom(INFO_SECTION)) return { contents: { types: recorded ?? [] } };
  const dwarf = readVariables(file);
  const blocks = dwarf.variables.map(({ name, address, type }) => {
    return { address, size: type.size, allocator: STATIC, name, type: type.name, layout: type };
  });
  return { dwarf, contents: { types: dwarf.types, blocks: blocks.filter(({ size }) => size > 0) } };
}

export function linkedRegionsOf(program: Program): MemoryRegion[] {
  return linkedRegions(program.outline, planStack(program, quirksOf(program)));
}

/** The regions that the linker placed. A stack that the host places is left out. */
export function linkedRegions(outline: Outline, stack: StackPlan | undefined): MemoryRegion[] {
  const { data, globals } = outline;
  const top = stack && globals[stack.pointer]!.initial;
  const low = stack?.low ?? 0;
  const regions: MemoryRegion[] = [];
  if (data) {
    // Zeroed variables are in no segment. They come after the others, and so before the stack.
    const stated = globals[outline.globalNamed(/^__data_end$/) ?? -1]?.initial ?? 0;
    const size = Math.max(data.end, stated, low) - data.start;
    regions.push({ kind: "static", address: data.start, size });
  }
  if (top !== undefined && top > low)
    regions.push({ kind: "stack", address: low, size: top - low });
  return regions;
}

// The layouts that linmem/transform stores in a module: see docs/layout-section.md.

import type { Layout } from "../layout/model.js";
import { fromTable, toTable } from "../layout/table.js";
import { decodeSection, encodeSection } from "./json-section.js";
import type { WasmFile } from "./sections.js";

export const LAYOUT_SECTION = "linmem.layouts";
const VERSION = 1;

export function encodeLayouts(layouts: readonly Layout[]): Uint8Array {
  return encodeSection(VERSION, toTable(layouts));
}

export function decodeLayouts(file: WasmFile): Layout[] | undefined {
  return decodeSection(file, LAYOUT_SECTION, VERSION, fromTable);
}

/** The file in which `linmem/transform` writes its code, as a source map names it. */
export const GENERATED_SOURCE = "linmem-generated";

// What linmem/transform stores in a module: see docs/layout-section.md.

import type { Layout } from "../layout/model.js";
import { storedList, storedObjects } from "../layout/stored.js";
import { fromTable, toTable, type TypeTable } from "../layout/table.js";
import { decodeSection, encodeSection } from "./json-section.js";
import {
  loadExport,
  storeExport,
  typesIn,
  type RecordedExport,
  type StoredExport,
} from "./recorded-exports.js";
import type { WasmFile } from "./sections.js";

export const LAYOUT_SECTION = "linmem.layouts";
const VERSION = 1;

export interface Recorded {
  readonly layouts: readonly Layout[];
  /** Undefined in a module from before exports were recorded. */
  readonly exports: readonly RecordedExport[] | undefined;
}

export function encodeLayouts(
  layouts: readonly Layout[],
  exports?: readonly RecordedExport[],
): Uint8Array {
  const all = [...layouts, ...(exports ?? []).flatMap(typesIn)];
  const { roots, types } = toTable(all);
  const positions = new Map(all.map((type, index) => [type, roots[index]!]));
  return encodeSection(VERSION, {
    roots: roots.slice(0, layouts.length),
    types,
    exports: exports?.map((each) => storeExport(each, (type) => positions.get(type)!)),
  });
}

export function decodeLayouts(file: WasmFile): Layout[] | undefined {
  return decodeSection(file, LAYOUT_SECTION, VERSION, fromTable);
}

export function decodeRecorded(file: WasmFile): Recorded | undefined {
  return decodeSection(file, LAYOUT_SECTION, VERSION, loadRecorded);
}

function loadRecorded({
  roots,
  types,
  exports,
}: TypeTable & { exports?: StoredExport[] }): Recorded {
  // In one call, so that an export and a root share one object for a type.
  const positions = storedList(types, "the types").keys();
  const loaded = fromTable({ types, roots: [...storedList(roots, "the roots"), ...positions] });
  const byPosition = loaded.slice(roots.length);
  return {
    layouts: loaded.slice(0, roots.length),
    exports:
      exports === undefined
        ? undefined
        : storedObjects(exports, "the exports").flatMap(
            (each) => loadExport(each, byPosition) ?? [],
          ),
  };
}

/** The file in which `linmem/transform` writes its code, as a source map names it. */
export const GENERATED_SOURCE = "linmem-generated";

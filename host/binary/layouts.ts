// The layouts that a module describes, wherever it keeps them.

import { ModuleError } from "../errors.js";
import type { Layout } from "../layout/model.js";
import { DebugInfo, INFO_SECTION, splitDwarf } from "./dwarf/entries.js";
import { TYPE_TAGS } from "./dwarf/type-entries.js";
import { DwarfTypes } from "./dwarf/types.js";
import { decodeLayouts } from "./layout-section.js";
import type { WasmFile } from "./sections.js";

/** Structs, unions and enums by name. A type with a typedef is there under both names. */
export type Layouts = Readonly<Record<string, Layout>>;

const HOW_TO_BUILD =
  "build it with -g (clang, emcc), debug = true (Cargo) or --transform linmem/transform (asc), and do not strip it";

export function layoutsOf(file: WasmFile): Layouts {
  const recorded = decodeLayouts(file);
  if (recorded) return toLayouts(recorded.map((type) => [type.name, type]));
  const problem = whyNoDebugInfo(file);
  if (problem !== undefined) throw new ModuleError("NO_LAYOUTS", problem);
  const info = new DebugInfo(file, TYPE_TAGS);
  const types = new DwarfTypes(info).byName();
  if (types.size > 0) return toLayouts(types);
  if (info.isSplit) throw splitDwarf();
  throw new ModuleError(
    "NO_LAYOUTS",
    `the module's debug information has no struct, union or enum: ${HOW_TO_BUILD}`,
  );
}

/** Undefined if the module has DWARF of its own. */
export function whyNoDebugInfo(file: WasmFile): string | undefined {
  if (file.custom("external_debug_info"))
    return "the module's debug information is in a separate file: name that file in its place";
  if (!file.custom(INFO_SECTION)) return `the module has no debug information: ${HOW_TO_BUILD}`;
  return undefined;
}

/** Without a prototype, so that a type may be called `constructor`. */
export function toLayouts(types: Iterable<readonly [string, Layout]>): Layouts {
  return Object.setPrototypeOf(Object.fromEntries(types), null) as Layouts;
}

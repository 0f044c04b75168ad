// All that a built module offers its callers, wherever it keeps the description.

import { ModuleError } from "../errors.js";
import type { Declarations } from "../layout/declarations.js";
import { dwarfDeclarations } from "./dwarf/declarations.js";
import { decodeRecorded } from "./layout-section.js";
import { whyNoDebugInfo } from "./layouts.js";
import { recordedDeclarations } from "./recorded-declarations.js";
import type { WasmFile } from "./sections.js";

export interface DeclarationOptions {
  /** Also give the external functions that DWARF defines and the module does not export. */
  readonly unexported?: boolean;
}

export function declarationsOf(file: WasmFile, options: DeclarationOptions = {}): Declarations {
  const recorded = decodeRecorded(file);
  if (recorded) return recordedDeclarations(file, recorded);
  const problem = whyNoDebugInfo(file);
  if (problem === undefined) return dwarfDeclarations(file, options.unexported ?? false);
  throw new ModuleError(
    "NO_LAYOUTS",
    `${problem}. Or name its C header, which works against a stripped module`,
  );
}

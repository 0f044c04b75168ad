// Where a command gets a library's declarations from: headers, or one module.

import { declarationsOf } from "../binary/declarations.js";
import { WasmFile } from "../binary/sections.js";
import type { Declarations } from "../layout/declarations.js";
import { InputError } from "../shell/command.js";
import { blamingFile, readModule } from "../shell/files.js";
import { isHeader, readHeaderDeclarations } from "./type-source.js";

export async function readDeclared(
  paths: readonly string[],
  given: Parameters<typeof isHeader>[1],
): Promise<Declarations> {
  const module = paths.find((path) => !isHeader(path, given));
  if (module === undefined) return readHeaderDeclarations(paths, given);
  if (paths.length > 1)
    throw new InputError(`give headers or one module, and not ${module} with others`);
  const bytes = readModule(module);
  return blamingFile(module, () => declarationsOf(new WasmFile(bytes)));
}

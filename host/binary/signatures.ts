// The parameter types of exported functions, which JavaScript cannot ask an instance for.

import { readImports, readValueType } from "./imports.js";
import type { WasmFile } from "./sections.js";

const FUNCTION_TYPE = 0x60;
const FUNCTION_EXPORT = 0;

/** For each exported function, the codes of its parameters' types. */
export function exportedParameters(file: WasmFile): Map<string, readonly number[]> {
  const types = file.items("type", (reader) => {
    if (reader.u8() !== FUNCTION_TYPE) throw reader.fail("has a type that is not a function's");
    const parameters = reader.vector(() => readValueType(reader));
    reader.vector(() => readValueType(reader));
    return parameters;
  });
  const typeIndices = [
    ...readImports(file).flatMap((each) => (each.kind === "function" ? [each.typeIndex] : [])),
    ...file.items("function", (reader) => reader.uleb()),
  ];
  const exported = new Map<string, readonly number[]>();
  file.items("export", (reader) => {
    const [name, kind, index] = [reader.name(), reader.u8(), reader.uleb()];
    if (kind === FUNCTION_EXPORT) exported.set(name, types[typeIndices[index] ?? -1] ?? []);
  });
  return exported;
}

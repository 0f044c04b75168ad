// The WebAssembly types of functions, which JavaScript cannot ask an instance for.

import { readExports } from "./exports.js";
import { readImports, readValueType } from "./imports.js";
import type { WasmFile } from "./sections.js";

const FUNCTION_TYPE = 0x60;

/** Types are given by their codes. */
export interface FunctionType {
  readonly parameters: readonly number[];
  readonly results: readonly number[];
}

/** By the function's index. */
export function readFunctionTypes(file: WasmFile): (FunctionType | undefined)[] {
  const types = file.items("type", (reader) => {
    if (reader.u8() !== FUNCTION_TYPE) throw reader.fail("has a type that is not a function's");
    const parameters = reader.vector(() => readValueType(reader));
    return { parameters, results: reader.vector(() => readValueType(reader)) };
  });
  return [
    ...readImports(file).flatMap((each) => (each.kind === "function" ? [each.typeIndex] : [])),
    ...file.items("function", (reader) => reader.uleb()),
  ].map((index) => types[index]);
}

/** For each exported function, the codes of its parameters' types. */
export function exportedParameters(file: WasmFile): Map<string, readonly number[]> {
  const types = readFunctionTypes(file);
  const functions = readExports(file).filter(({ kind }) => kind === "function");
  return new Map(functions.map(({ name, index }) => [name, types[index]?.parameters ?? []]));
}

// Holds a signature against an export's WebAssembly type. JavaScript cannot read that type, but
// the engine compares it when the function is imported, so a module of one import asks the question.

import { LayoutError } from "../errors.js";
import type { ScalarLayout } from "../layout/model.js";
import { count } from "../phrases.js";

const TYPE_CODES = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c };
const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const TYPE_SECTION = 1;
const IMPORT_SECTION = 2;
const FUNCTION_TYPE = 0x60;
/** An empty module name, an empty field name, and a function of type 0. */
const THE_IMPORT = [0, 0, 0, 0];

export type WasmType = keyof typeof TYPE_CODES;

/** The WebAssembly values that carry a scalar. */
export function wasmTypesOf({ encoding, size }: ScalarLayout): WasmType[] {
  if (encoding === "float") return [size === 4 ? "f32" : "f64"];
  return size === 16 ? ["i64", "i64"] : [size === 8 ? "i64" : "i32"];
}

/** Without `results`, the export may return anything. A JavaScript wrapper has every type. */
export function checkWasmType(
  exported: CallableFunction,
  parameters: readonly WasmType[],
  results?: readonly WasmType[],
): void {
  const anyResults: WasmType[][] = [[], ["i32"], ["i64"], ["f32"], ["f64"]];
  if (results && hasType(exported, parameters, results)) return;
  const actual = anyResults.find((each) => hasType(exported, parameters, each));
  if (actual && !results) return;

  const signature = `(${parameters.join(", ")})${results ? ` -> ${results[0] ?? "nothing"}` : ""}`;
  const difference = actual
    ? `returns ${actual[0] ?? "nothing"}`
    : exported.length === parameters.length
      ? "takes other types"
      : `takes ${count(exported.length, "number")}`;
  throw new LayoutError(
    "INVALID_LAYOUT",
    `by the C ABI this signature is ${signature}, but the export ${difference}`,
    { signature, exportParameters: exported.length },
  );
}

function hasType(
  exported: CallableFunction,
  parameters: readonly WasmType[],
  results: readonly WasmType[],
): boolean {
  const encode = (types: readonly WasmType[]): number[] =>
    counted(types.map((type) => TYPE_CODES[type]));
  const section = (id: number, onlyEntry: number[]): number[] => [
    id,
    ...counted([1, ...onlyEntry]),
  ];
  const bytes = Uint8Array.from([
    ...PREAMBLE,
    ...section(TYPE_SECTION, [FUNCTION_TYPE, ...encode(parameters), ...encode(results)]),
    ...section(IMPORT_SECTION, THE_IMPORT),
  ]);
  try {
    new WebAssembly.Instance(new WebAssembly.Module(bytes), { "": { "": exported } });
    return true;
  } catch (error) {
    if (error instanceof WebAssembly.LinkError) return false;
    throw error;
  }
}

/** The bytes after their count, as two bytes of LEB128: engines allow 1,000 parameters at most. */
function counted(bytes: number[]): number[] {
  return [0x80 | (bytes.length & 0x7f), bytes.length >> 7, ...bytes];
}

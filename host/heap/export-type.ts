// The WebAssembly type of an export. JavaScript cannot read that type, but the engine compares it
// when the function is imported, so a module of one import asks the question.

const TYPE_CODES = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c };
const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const TYPE_SECTION = 1;
const IMPORT_SECTION = 2;
const EXPORT_SECTION = 7;
const FUNCTION_TYPE = 0x60;
/** An empty module name, an empty field name, and a function of type 0. */
const THE_IMPORT = [0, 0, 0, 0];
/** An empty name, and function 0. */
const THE_EXPORT = [0, 0, 0];

export type WasmType = keyof typeof TYPE_CODES;

/** All that a C function can return. */
export const ANY_RESULTS: readonly WasmType[][] = [[], ["i32"], ["i64"], ["f32"], ["f64"]];

/** A JavaScript function has every type. */
export function hasType(
  exported: CallableFunction,
  parameters: readonly WasmType[],
  results: readonly WasmType[],
): boolean {
  try {
    asExport(exported, parameters, results);
    return true;
  } catch (error) {
    if (error instanceof WebAssembly.LinkError) return false;
    throw error;
  }
}

/** The function as a WebAssembly one of this type. */
export function asExport(
  action: CallableFunction,
  parameters: readonly WasmType[],
  results: readonly WasmType[],
): CallableFunction {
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
    ...section(EXPORT_SECTION, THE_EXPORT),
  ]);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), {
    "": { "": action },
  });
  return exports[""] as CallableFunction;
}

/** The bytes after their count, as two bytes of LEB128: engines allow 1,000 parameters at most. */
function counted(bytes: number[]): number[] {
  return [0x80 | (bytes.length & 0x7f), bytes.length >> 7, ...bytes];
}

// Holds a signature against an export's WebAssembly type.

import { LayoutError } from "../errors.js";
import { isAssertingWrapper, withoutAbort } from "../heap/asserting-exports.js";
import { ANY_RESULTS, hasType, type WasmType } from "../heap/export-type.js";
import type { Heap } from "../heap/heap.js";
import type { ScalarLayout } from "../layout/model.js";
import { count } from "../phrases.js";

/** The WebAssembly values that carry a scalar. */
export function wasmTypesOf({ encoding, size }: ScalarLayout): WasmType[] {
  if (encoding === "float") return [size === 4 ? "f32" : "f64"];
  return size === 16 ? ["i64", "i64"] : [size === 8 ? "i64" : "i32"];
}

/** The numbers that a call passes. Without `results`, the export may return anything. */
export interface CallType {
  readonly parameters: readonly WasmType[];
  readonly results?: readonly WasmType[];
}

export function fitsWasmType(
  exported: CallableFunction,
  { parameters, results }: CallType,
): boolean {
  return (results ? [results] : ANY_RESULTS).some((each) => hasType(exported, parameters, each));
}

export function checkWasmType(exported: CallableFunction, type: CallType): void {
  if (fitsWasmType(exported, type)) return;
  const { parameters, results } = type;
  const actual = ANY_RESULTS.find((each) => hasType(exported, parameters, each));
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

/** A wrapper hides its export's type. Emscripten's says when it is given too many numbers. */
export function checkingCount<A, R>(
  { exports }: Heap,
  exported: (...numbers: A[]) => R,
  name: string,
): (...numbers: A[]) => R {
  if (!isAssertingWrapper(exported)) return exported;
  return withoutAbort(exports, exported, ({ expected }, { length }) => {
    const message = `by the C ABI ${name} is given ${count(length, "number")}, but the export takes ${expected}`;
    throw new LayoutError("INVALID_LAYOUT", message, { exportParameters: expected });
  });
}

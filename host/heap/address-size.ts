// Addresses and sizes are numbers throughout linmem, and bigints at the edge of a wasm64 module.

import { ANY_RESULTS, hasType, type WasmType } from "./export-type.js";

export type AddressSize = 4 | 8;

type NumberFunction<R> = (...numbers: number[]) => R;

const takesBigints = /* @__PURE__ */ new WeakMap<CallableFunction, boolean>();

/** What a `malloc` shows of its module. A JavaScript wrapper shows nothing. */
export function addressSizeOf(malloc: CallableFunction): AddressSize | undefined {
  if (!isExport(malloc)) return undefined;
  return takesOnlyI64(malloc, [["i64"]]) ? 8 : 4;
}

/** A function of addresses and sizes as one that takes numbers, even if it is a wasm64 export. */
export function takingNumbers<R>(action: NumberFunction<R>): NumberFunction<R> {
  if (!takesBigints.has(action))
    takesBigints.set(action, isExport(action) && takesOnlyI64(action, ANY_RESULTS));
  if (!takesBigints.get(action)) return action;
  const wide = action as unknown as (...bigints: bigint[]) => R;
  return (...numbers) => wide(...numbers.map(BigInt));
}

/** The engine names an export after its index. */
function isExport({ name }: CallableFunction): boolean {
  return /^\d+$/.test(name);
}

function takesOnlyI64(exported: CallableFunction, results: readonly WasmType[][]): boolean {
  const parameters = Array.from({ length: exported.length }, (): WasmType => "i64");
  try {
    return results.some((each) => hasType(exported, parameters, each));
  } catch (error) {
    // Some hosts compile no module at run time. A wasm32 heap works there without asking.
    if (error instanceof WebAssembly.CompileError) return false;
    throw error;
  }
}

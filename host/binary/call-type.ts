// Holds a signature against a function's WebAssembly type, by the C ABI.

import { LayoutError } from "../errors.js";
import { passingOf } from "../layout/abi.js";
import type { Layout, Signature } from "../layout/model.js";
import { ValueType } from "./imports.js";
import type { FunctionType } from "./signatures.js";

/** True also where linmem cannot tell how one of its types is passed. */
export function fitsType(
  { parameters, result }: Signature,
  actual: FunctionType,
  addressSize: number,
): boolean {
  const address = addressSize === 8 ? ValueType.i64 : ValueType.i32;
  try {
    const taken = parameters.flatMap((type) => carriersOf(type) ?? [address]);
    const given = result ? carriersOf(result) : [];
    if (given && given.length <= 1)
      return isSame(taken, actual.parameters) && isSame(given, actual.results);
    return isSame([address, ...taken], actual.parameters) && actual.results.length === 0;
  } catch (error) {
    if (error instanceof LayoutError) return true;
    throw error;
  }
}

/** Undefined for a type that goes by address. */
function carriersOf(type: Layout): number[] | undefined {
  const passing = passingOf(type);
  if (passing.how !== "direct") return passing.how === "ignored" ? [] : undefined;
  const { encoding, size } = passing.scalar;
  if (encoding === "float") return [size === 4 ? ValueType.f32 : ValueType.f64];
  if (size === 16) return [ValueType.i64, ValueType.i64];
  return [size === 8 ? ValueType.i64 : ValueType.i32];
}

function isSame(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((code, index) => code === b[index]);
}

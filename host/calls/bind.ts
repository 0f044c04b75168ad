import { ValueError } from "../errors.js";
import type { AddressSize } from "../heap/address-size.js";
import { Heap } from "../heap/heap.js";
import { checkLayout, invalidLayout } from "../layout/limits.js";
import { dataOf } from "../memory/any-bytes.js";
import { bytesIn } from "../memory/scratch.js";
import { count, show } from "../phrases.js";
import {
  Call,
  lifting,
  lowering,
  type Lifting,
  type Lowering,
  type WasmNumber,
} from "./marshal.js";
import type { Arguments, Parameter, Result, Results } from "./signature.js";
import { checkWasmType, fitsWasmType, type CallType } from "./wasm-type.js";
import { checkWidePointers } from "./wasm64.js";

/**
 * Gives an export its C signature. Strings, structs by value and out-parameters are copied in and
 * out, and the copies are freed whether the call returns or throws.
 * @example
 * const area = bind(heap, exports.rect_area, [Rect], f64);
 * area({ width: 3, height: 4 }); // 12
 */
export function bind<const Ps extends readonly Parameter[], R extends Result = undefined>(
  heap: Heap,
  exported: unknown,
  parameters: Ps,
  result?: R,
): (...args: Arguments<Ps>) => Results<Ps, R> {
  checkSignature(heap, exported, parameters, result);
  const run = exported as (...numbers: WasmNumber[]) => WasmNumber;
  const { addressSize, argumentCount, steps, prepare } = fittingMarshalling(
    heap,
    run,
    parameters,
    result,
  );

  return (...args: unknown[]) => {
    if (args.length !== argumentCount) {
      const message = `the function takes ${count(argumentCount, "argument")}, not ${args.length}`;
      throw new ValueError("INVALID_VALUE", message, {
        expected: argumentCount,
        given: args.length,
      });
    }
    const values = args.map((value) => safeFromGrowth(heap, value));
    const call = new Call(heap, addressSize);
    try {
      const lift = prepare(call);
      for (const { lower, position } of steps)
        lower(call, position === undefined ? undefined : values[position]);
      const value = lift(run(...call.numbers));
      const outs = call.outs.map((read) => read());
      return (outs.length === 0 ? value : result ? [value, ...outs] : outs) as Results<Ps, R>;
    } finally {
      call.release();
    }
  };
}

/** How the values of one signature travel. */
interface Marshalling extends CallType {
  readonly addressSize: AddressSize;
  readonly argumentCount: number;
  /** `position` is that of the caller's argument, where the parameter takes one. */
  readonly steps: readonly (Lowering & { readonly position: number | undefined })[];
  readonly prepare: Lifting["prepare"];
}

/** The allocator says whether the module is wasm64. If it cannot, the export's own type does. */
function fittingMarshalling(
  heap: Heap,
  exported: CallableFunction,
  parameters: readonly Parameter[],
  result: Result,
): Marshalling {
  const fits = (size: AddressSize): boolean =>
    fitsWasmType(exported, marshalling(parameters, result, size));
  const addressSize = heap.ledger.addressSize ?? (fits(4) || !fits(8) ? 4 : 8);
  if (addressSize === 8) {
    for (const each of [...parameters, result])
      if (each && each.kind !== "ownedString")
        checkWidePointers(each.kind === "out" ? each.type : each);
  }
  const chosen = marshalling(parameters, result, addressSize);
  checkWasmType(exported, chosen);
  return chosen;
}

function marshalling(
  parameters: readonly Parameter[],
  result: Result,
  addressSize: AddressSize,
): Marshalling {
  let argumentCount = 0;
  const steps = parameters.map((parameter) => {
    const position = parameter.kind === "out" && !parameter.reads ? undefined : argumentCount++;
    return { position, ...lowering(parameter, `argument ${argumentCount}`, addressSize) };
  });
  const { prepare, types, results } = lifting(result, addressSize);
  const numbers = [...types, ...steps.flatMap((step) => step.types)];
  return { addressSize, argumentCount, steps, prepare, parameters: numbers, results };
}

/** Making room for one argument may grow the memory, which empties a typed array over it. */
function safeFromGrowth(heap: Heap, value: unknown): unknown {
  if (!ArrayBuffer.isView(value) || value.buffer !== heap.memory.buffer) return value;
  if (!("length" in value)) return bytesIn(dataOf(value), 0, value.byteLength).slice();
  // Not the value's own `slice`: that of a Node.js Buffer does not copy.
  return Uint8Array.prototype.slice.call(value);
}

function checkSignature(
  heap: unknown,
  exported: unknown,
  parameters: readonly Parameter[],
  result: Result,
): void {
  if (!(heap instanceof Heap))
    throw invalidLayout(`bind takes the heap from attach first, not ${show(heap)}`);
  if (typeof exported !== "function")
    throw invalidLayout(`bind takes an exported function, not ${show(exported)}: is it exported?`);
  if (!Array.isArray(parameters))
    throw invalidLayout(`bind takes the parameters as an array, not ${show(parameters)}`);
  (parameters as readonly Parameter[]).forEach(
    (parameter, index) =>
      parameter?.kind === "out" || checkLayout(parameter, `parameter ${index + 1}`),
  );
  if (result !== undefined && result?.kind !== "ownedString") checkLayout(result, "the result");
}
